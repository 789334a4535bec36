import type { Messages } from "@lingui/core";
import { config } from "~/platform/runtime/context";
import { createI18n, ENGLISH, type I18n } from "./i18n";
import { KNOWN_LANGUAGES, type Language } from "./names";

const files = import.meta.glob<Messages>("./*.po", { import: "default", eager: true });

/** None of these ever changes its language, so requests can share them. */
export const CATALOGUES: Map<Language, I18n> = new Map(
  KNOWN_LANGUAGES.map((language) => [language, createI18n(language, files[`./${language}.po`])]),
);

export const hasChoiceOfLanguage = (): boolean => config().LANGUAGES.length > 1;

/** The first of these that `LANGUAGES` offers, or else its default. */
export function i18nFor(...wanted: (string | null | undefined)[]): I18n {
  const offered = config().LANGUAGES;
  const [language] = wanted.flatMap((each) => offered.filter((one) => one === each));
  return CATALOGUES.get(language ?? offered[0] ?? "en") ?? ENGLISH;
}
