const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether any of the texts holds what was typed, whatever the case and accents. */
export function matches(typed: string, ...texts: string[]) {
  return texts.some((text) => plain(text).includes(plain(typed.trim())));
}
