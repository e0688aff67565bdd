// Strings reach the document only as text nodes, so a name can never be markup.

/** @typedef {Node | string | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== false));
  return node;
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return node;
}

/**
 * Replaces what an element holds; with no children, empties it.
 * @param {string} id
 * @param {Child[]} children
 */
export function fill(id, ...children) {
  find(id, HTMLElement).replaceChildren(...children.filter((child) => child !== false));
}

/**
 * @param {string} id
 * @param {boolean} visible
 */
export function show(id, visible) {
  find(id, HTMLElement).hidden = !visible;
}

/**
 * @param {string} id
 * @param {() => void} handler
 */
export function onSubmit(id, handler) {
  find(id, HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    handler();
  });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
