import assert from "node:assert/strict";
import { test } from "node:test";
import { formatTyped, parseAmount } from "./numbers";
import { formatLocation, parseLocation } from "./route/places";

const TYPED: Record<string, [string, number | undefined][]> = {
  en: [
    ["1,200", 1200],
    ["1,200.5", 1200.5],
    ["1.200", 1.2],
    ["2,5", 2.5],
    ["0,125", 0.125],
    [".5", 0.5],
    ["1 200", 1200],
    ["１２", 12],
    ["1.200,5", undefined],
  ],
  de: [
    ["1.200", 1200],
    ["1.200,5", 1200.5],
    ["1,200", 1.2],
    ["2.5", 2.5],
    ["1.234.567", 1234567],
    ["1,200.5", undefined],
  ],
  fr: [
    ["1 200,5", 1200.5],
    ["1\u202f200", 1200],
    ["2.5", 2.5],
    ["1,200", 1.2],
    ["1.200", undefined],
  ],
  es: [
    ["1.200", 1200],
    ["2,5", 2.5],
  ],
  "es-MX": [
    ["1,200", 1200],
    ["1.200", 1.2],
  ],
  "de-CH": [
    ["1’200.5", 1200.5],
    ["1'200", 1200],
  ],
};

for (const [locale, cases] of Object.entries(TYPED)) {
  test(`reads amounts as typed in ${locale}`, () => {
    for (const [typed, value] of cases) assert.equal(parseAmount(locale, typed), value, typed);
    for (const typed of ["", "-1", "1e3", "12 kg", "1 2", "1,2,3", "Infinity", "0x10"])
      assert.equal(parseAmount(locale, typed), undefined, typed);
    for (const value of [0, 0.125, 1.125, 1125, 12345.5]) assert.equal(parseAmount(locale, formatTyped(locale, value)), value);
  });
}

test("reads a position, but not half of one", () => {
  for (const typed of ["52.09, 5.11", "52.09,5.11", "52,09 5,11", "52,09; 5,11", "52,09, 5,11"])
    assert.equal(formatLocation(parseLocation(typed)), "52.09, 5.11", typed);
  for (const typed of ["52,09", "52.09", "152.09, 5.11", "Main Street 5"]) assert.equal(parseLocation(typed), undefined, typed);
});
