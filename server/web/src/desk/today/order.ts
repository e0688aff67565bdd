/**
 * The chosen stops in order. Those that were on the list keep their order, which a driver
 * may have changed. Each of the others goes after the stop that it follows in the route.
 */
export function withChosen(listed: string[], route: string[], chosen: Set<string>) {
  const stops = listed.filter((id) => chosen.has(id));
  let at = 0;
  for (const id of route.filter((id) => chosen.has(id))) {
    if (!stops.includes(id)) stops.splice(at, 0, id);
    at = stops.indexOf(id) + 1;
  }
  return stops;
}
