/** A finger that bounces must not act on two stops. */
export function once(action: () => unknown) {
  return (event: MouseEvent) => (event.detail > 1 ? event.preventDefault() : action());
}
