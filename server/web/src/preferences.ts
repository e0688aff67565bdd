// Small things that outlive a reload. A browser may have no storage to give; they then
// last for as long as the page stays open.

type Key = "token" | "language" | "route" | "draft" | "day" | "plan" | `key.${string}`;

const unsaved = new Map<Key, unknown>();

export function recall(key: Key): unknown {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(`restock.${key}`) ?? "null");
  } catch {
    return null;
  }
}

export function recallText(key: Key) {
  const value = recall(key);
  return typeof value === "string" ? value : "";
}

/** Keeps a text. An empty one forgets the key. */
export function keep(key: Key, text: string) {
  try {
    if (text) localStorage.setItem(`restock.${key}`, JSON.stringify(text));
    else localStorage.removeItem(`restock.${key}`);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
}
