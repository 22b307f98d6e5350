// The page's newest parts, by name, and the places that show them.
let parts = {};
let page;
const places = new Set();

export const partOf = (name) => parts[name];
export const everyPart = () => Object.values(parts);

// A part that waits stays as it stood, dimmed.
export function show(newest, ofPage = page) {
  const stood = ofPage === page ? parts : {};
  const kept = ([name, part]) => [name, part.later && stood[name] ? { ...stood[name], later: true } : part];
  [parts, page] = [Object.fromEntries(Object.entries(newest).map(kept)), ofPage];
  for (const place of places) place();
}

export const dimAll = () => show(Object.fromEntries(Object.keys(parts).map((name) => [name, { later: true }])));

// Calls `place` now and whenever parts come. Returns the way to stop.
export function follow(place) {
  places.add(place);
  place();
  return () => places.delete(place);
}
