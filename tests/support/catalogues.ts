import { readFileSync } from "node:fs";
import { compileMessageOrThrow } from "@lingui/message-utils/compileMessage";
import { PO_FORMAT } from "~/hosts/node/catalogues";
import { createI18n } from "~/languages/i18n";

/** Each English sentence of a catalogue, with its translation. */
export async function readCatalogue(locale, folder = "app/languages") {
  const text = readFileSync(`${folder}/${locale}.po`, "utf8");
  const entries = Object.entries(await PO_FORMAT.parse(text, { locale, sourceLocale: "en" }));
  return entries.map(([english, { translation }]) => [english, translation]);
}

const toGreek = (text) =>
  text.replace(/[a-z]/gi, (letter) => String.fromCharCode(0x3b1 + (letter.charCodeAt(0) % 24)));

function disguise(tokens) {
  return tokens.map((token) => {
    if (typeof token === "string") return toGreek(token);
    const [name, type, forms] = token;
    if (!forms) return token;
    const each = ([key, form]) => [key, Array.isArray(form) ? disguise(form) : form];
    return [name, type, Object.fromEntries(Object.entries(forms).map(each))];
  });
}

/** A pseudo-language with no Latin letter, even in its dates. So any that a page has is English. */
export async function pseudoLanguage() {
  const sentences = (await readCatalogue("en")).map(([english]) => [
    english,
    disguise(compileMessageOrThrow(english)),
  ]);
  return createI18n("el", Object.fromEntries(sentences));
}
