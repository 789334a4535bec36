/** Letters that Unicode does not split into a base and an accent. */
const PLAIN: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  ł: "l",
  ı: "i",
  ς: "σ",
  "’": "'",
  "‘": "'",
  ʼ: "'",
};
const NOT_ASCII = /\P{ASCII}/u;
const UNSPLIT = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g");

/** Drops case and accents. Done here and not in SQL, where it would depend on the server's locale. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(UNSPLIT, (letter) => PLAIN[letter] ?? letter);
}

// Pasted text is tidied here, for forms, searches and files alike.

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Not the joiners and direction marks, which some names need inside them. */
const NEVER_MEANT = /[\u00ad\u200b\u2060\ufeff\u202a-\u202c]/g;
const PADDING =
  /^[\s\u200e\u200f\u202d\u2066-\u2069]+|(?<![\s\u200e\u200f\u2069])[\s\u200e\u200f\u2069]+$/g;

/** Drops the padding and the invisible characters that come along when text is pasted. */
export function tidy(text: string): string {
  return text
    .replace(NEVER_MEANT, "")
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(PADDING, "");
}

/** For what is matched or dialled, where no invisible character is ever meant. */
export function tidyStrictly(text: string): string {
  return tidy(text.replace(INVISIBLE, ""));
}

/** A domain as mail servers spell it: `hundezüchter.example` is `xn--hundezchter-yhb.example`. */
export function asciiDomain(domain: string): string {
  const isInternational = NOT_ASCII.test(domain) && /^[\p{L}\p{M}\p{N}.。-]+$/u.test(domain);
  try {
    return isInternational ? new URL(`http://${domain}`).hostname : domain;
  } catch {
    return domain;
  }
}

/** The one spelling of an address. It takes `mailto:` and `Name <address>` too. */
export function tidyEmail(text: string): string {
  if (/^[a-z\d._+-]+@[a-z\d.-]+$/.test(text)) return text;
  return tidyStrictly(text)
    .replace(/[‘’ʼ´]/g, "'")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^[^<>\p{Cc}]*<([^<>]*)>$/u, "$1")
    .replace(/^mailto:/, "")
    .replace(/(?<=@)[^@]+$/, asciiDomain);
}

export function looksLikeEmail(text: string): boolean {
  return text.length < 400 && /[^\s@]@[^\s@]+\.[^\s@]/.test(text);
}

/** Folds, and keeps only letters and digits. */
export function squash(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}]/gu, "");
}

/** The same for two staff numbers that differ only in case, spacing or leading zeros. */
export function numberKey(number: string | null | undefined): string {
  return fold(number ?? "")
    .replace(/\s/g, "")
    .replace(/^0+/, "");
}

/** `staffNumber` is `staff_number` in a file or a flag. */
export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** Cuts text to `max` characters, and shows that it was cut. */
export function shorten(text: string, max: number): string {
  return text.length > max ? `${text.slice(0, max).replace(/\p{Cs}$/u, "")}…` : text;
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export const countPeople = (count: number): string => countOf(count, "person", "people");

/** "Ann, Bob and Cy", with semicolons if a name has a comma. Past `max` names, the rest are counted. */
export function listOf(names: string[], max: number): string {
  const rest = names.length > max ? [countOf(names.length - max, "more", "more")] : [];
  const items = [...names.slice(0, max), ...rest];
  if (items.length > 1 && names.some((name) => name.includes(",")))
    return `${items.slice(0, -1).join("; ")}; and ${items.at(-1)}`;
  return new Intl.ListFormat("en-GB").format(items);
}

/** Undefined for text that is not JSON. */
export function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$(-+.?[-^{-}]/g, "\\$&");
}

/** A copy of a JSON value with each text in it changed, the keys of its objects included. */
export function mapTexts<T>(value: T, change: (text: string) => string): T {
  if (typeof value === "string") return change(value) as T;
  if (Array.isArray(value)) return value.map((each) => mapTexts(each, change)) as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, each]) => [change(key), mapTexts(each, change)]);
  return Object.fromEntries(entries);
}
