import { fold } from "~/text";

const HONORIFIC = /^(mr|mrs|ms|miss|mx|dr|prof|herr|frau|m(me|lle)|sra|dhr|mevr)$/;

/** A name's words without case, accents or honorifics. "Bell, Ida" gives Ida first. */
export function wordsOf(name: string): string[] {
  const [surname, ...rest] = fold(name).split(/,(?!\s*[js]r\b)/);
  return [...rest, surname]
    .join(" ")
    .replaceAll("'", "")
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word && !HONORIFIC.test(word));
}

/** Two spellings of a name, one that ignores spacing and one that ignores word order. Names that share either agree. */
export function nameKeys(name: string): string[] {
  const words = wordsOf(name);
  return words.length > 0 ? [words.join(""), words.sort().join(" ")] : [name].filter(Boolean);
}
