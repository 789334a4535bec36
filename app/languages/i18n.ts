// A sentence stands in the code in English, and is its own key in the catalogues. Lingui's extractor
// finds each call of `i18n.t`, and each string that has an `i18n` comment before it.
import { type Messages, setupI18n } from "@lingui/core";
import english from "./en.po";
import type { Language } from "./names";

/** Something to say, before it is known in which language: an English sentence, or a function that words one. */
export type Words = string | ((i18n: I18n) => string);

export interface I18n {
  language: Language;
  /** Translates, and fills in `{name}` from `values`. Text that has no translation stays English. */
  t(words: Words, values?: Record<string, string | number>): string;
  /** The `lang` attribute for what `t` makes of this text: "en" if it stays English in another language. */
  langOf(text: string): "en" | undefined;
}

/** Lingui decodes escapes such as `\x0a` after it has filled in the values, so each backslash is escaped first. */
const asText = ([name, value]: [string, string | number]) => [
  name,
  typeof value === "string" ? value.replaceAll("\\", "\\x5c") : value,
];

export function createI18n(language: Language, translations: Messages = {}): I18n {
  const messages = { ...english, ...translations };
  const lingui = setupI18n({ locale: language, messages: { [language]: messages } });
  const i18n: I18n = {
    language,
    t(words, values = {}) {
      if (typeof words !== "string") return words(i18n);
      // A module's sentence that has not been extracted is in no catalogue.
      if (!Object.hasOwn(messages, words))
        return words.replace(/{(\w+)}/g, (slot, name) =>
          Object.hasOwn(values, name) ? `${values[name]}` : slot,
        );
      return lingui.t(words, Object.fromEntries(Object.entries(values).map(asText)));
    },
    langOf: (text) => (language === "en" || Object.hasOwn(translations, text) ? undefined : "en"),
  };
  return i18n;
}

export const ENGLISH: I18n = createI18n("en");
