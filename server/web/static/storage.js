// What outlives a reload. A browser may have no storage to give, or no room in it;
// the page then works on for as long as it stays open.

/** @typedef {"token" | "day" | "plan"} Key */

/**
 * @param {Key} key
 * @returns {unknown} What was kept, or null.
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`restock.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {Key} key
 * @param {unknown} value Null forgets the key.
 * @returns {boolean} Whether it was kept.
 */
export function keep(key, value) {
  try {
    if (value === null) localStorage.removeItem(`restock.${key}`);
    else localStorage.setItem(`restock.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
