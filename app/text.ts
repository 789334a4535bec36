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
};
const UNSPLIT = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g");

/** Drops case and accents. Done here and not in SQL, where it would depend on the server's locale. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(UNSPLIT, (letter) => PLAIN[letter] ?? letter);
}

/** Drops the padding and the invisible characters that come along when text is pasted. */
export function tidy(text: string): string {
  return text
    .replace(/[\u200b\ufeff\u202a-\u202c]/g, "")
    .replaceAll("\u00a0", " ")
    .trim();
}

/** Folds, and keeps only letters and digits. */
export function squash(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}]/gu, "");
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
