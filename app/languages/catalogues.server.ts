import type { Messages } from "@lingui/core";
import { createI18n, type I18n } from "./i18n";
import { KNOWN_LANGUAGES, type Language } from "./names";

const files = import.meta.glob<Messages>("./*.po", { import: "default", eager: true });

/** None of these ever changes its language, so requests can share them. */
export const CATALOGUES: Map<Language, I18n> = new Map(
  KNOWN_LANGUAGES.map((language) => [language, createI18n(language, files[`./${language}.po`])]),
);
