interface Props {
  /** Each part's colour, as a class, and its size. */
  parts: Record<string, number>;
  whole: number;
}

/** A picture of figures that stand beside it as text, so screen readers pass over it. */
export function Bar({ parts, whole }: Props) {
  return (
    <span class="bar" aria-hidden="true">
      {Object.entries(parts).map(([kind, size]) => (
        <span key={kind} class={kind} style={{ width: `${whole > 0 ? (100 * size) / whole : 0}%` }} />
      ))}
    </span>
  );
}
