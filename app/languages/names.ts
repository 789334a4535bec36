// Lingui's config loads this file outside the app, so there is no `~` here.
import { squash } from "../text";

/** Each language in its own name. To add one, add a line here and run `npm run i18n:extract`. */
export const LANGUAGE_NAMES = {
  en: "English",
  es: "Español",
  fr: "Français",
  de: "Deutsch",
} as const;

export type Language = keyof typeof LANGUAGE_NAMES;

export const KNOWN_LANGUAGES = Object.keys(LANGUAGE_NAMES) as Language[];

/** For `Intl`. Our English is British. */
export const localeOf = (language: Language): string => (language === "en" ? "en-GB" : language);

/** The language of a tag such as `es` or `es-MX`, if it is among these. */
export function languageOfTag(tag: string, among: readonly Language[]): Language | undefined {
  const wanted = `${tag.trim().toLowerCase().replaceAll("_", "-")}-`;
  const matches = among.filter((language) => wanted.startsWith(`${language.toLowerCase()}-`));
  return matches.sort((a, b) => b.length - a.length)[0];
}

let byName: Map<string, Language> | undefined;

/** The language that a person means by a tag, or by its name in any of ours: "Spanish (Mexico)", "espagnol". */
export function findLanguage(text: string): Language | undefined {
  const isTag = /^[a-z]{2,3}([-_][a-z\d]{2,4})*$/i.test(text.trim());
  if (isTag) return languageOfTag(text, KNOWN_LANGUAGES);
  byName ??= new Map(
    KNOWN_LANGUAGES.flatMap((speaker) => {
      const names = new Intl.DisplayNames(speaker, { type: "language" });
      return KNOWN_LANGUAGES.map((each) => [squash(names.of(each) ?? each), each] as const);
    }),
  );
  return byName.get(squash(text.replace(/\([^()]*\)\s*$/, "")));
}
