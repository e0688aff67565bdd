// The driver's language, and its way of writing numbers.

import { computed, signal } from "@preact/signals";
import { formatAmount } from "../../numbers";
import { keep, recallText } from "../../preferences";
import { type Place, DEPOT } from "../../route/places";
import { de } from "./de";
import { type Words, en } from "./en";
import { es } from "./es";
import { fr } from "./fr";

export const LANGUAGES: Record<string, Words> = { en, de, fr, es };

const languageOf = (tag: string) => tag.split("-")[0];

export const language = signal([recallText("language"), ...navigator.languages].map(languageOf).find((code) => code in LANGUAGES) ?? "en");
export const words = computed(() => LANGUAGES[language.value]);
/** The phone's own region counts: Mexico writes 2.5 where Spain writes 2,5. */
export const locale = computed(
  () => navigator.languages.find((tag) => languageOf(tag) === language.value)?.split("@")[0] ?? language.value,
);

export function chooseLanguage(code: string) {
  keep("language", code);
  language.value = code;
}

export function amount(value: number, unit = "") {
  return formatAmount(locale.value, value, unit);
}

export function nameOf({ id, name }: Place) {
  return name || (id === DEPOT ? words.value.depot : /^\d+$/.test(id) ? words.value.stop(id) : id);
}
