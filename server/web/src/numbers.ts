// Numbers as people of one locale read and type them.

const formats = new Map<string, Intl.NumberFormat>();

function format(locale: string, options: Intl.NumberFormatOptions) {
  const key = locale + JSON.stringify(options);
  const found = formats.get(key) ?? new Intl.NumberFormat(locale, { numberingSystem: "latn", ...options });
  formats.set(key, found);
  return found;
}

/** Four significant digits, and every whole one. */
export function formatAmount(locale: string, value: number, unit = "") {
  const digits = format(locale, Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }).format(value);
  return unit ? `${digits}\u00a0${unit}` : digits;
}

/** As it would be typed: nothing between the thousands. */
export function formatTyped(locale: string, value: number) {
  return format(locale, { useGrouping: false, maximumSignificantDigits: 7 }).format(value);
}

/**
 * Reads an amount, or gives undefined. Some keypads offer only the other decimal mark,
 * so that is taken too, wherever it cannot be a mark between thousands.
 */
export function parseAmount(locale: string, typed: string): number | undefined {
  const parts = format(locale, {}).formatToParts(1234567.8);
  const [group, decimal] = ["group", "decimal"].map((type) => parts.find((part) => part.type === type)?.value);
  const other = decimal === "," ? "." : ",";
  const text = typed
    .normalize("NFKC")
    .trim()
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "");

  if (new RegExp(`^[1-9]\\d{0,2}([${other}]\\d{3})+([${decimal}]\\d*)?$`).test(text)) {
    // French has no dots in its numbers, so 1.200 could mean either thing there.
    return group === other ? Number(text.replaceAll(other, "").replace(",", ".")) : undefined;
  }
  return /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : undefined;
}

/** The date where the device is, as "2026-01-05". */
export function localDate(time = new Date()) {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function addDays(date: string, days: number) {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}

export function formatDate(
  locale: string,
  date: string,
  options: Intl.DateTimeFormatOptions = { weekday: "long", day: "numeric", month: "long" },
) {
  return new Date(date).toLocaleDateString(locale, { ...options, timeZone: "UTC" });
}
