// Whose language a request is answered in. Nothing here looks at an account but that of the session
// or of a working link, so the language of an answer tells a stranger nothing.

import { AcceptLanguage } from "@remix-run/headers";
import { CATALOGUES } from "~/languages/catalogues.server";
import type { I18n, Words } from "~/languages/i18n";
import { ENGLISH } from "~/languages/i18n";
import type { Language } from "~/languages/names";
import { KNOWN_LANGUAGES, languageOfTag } from "~/languages/names";
import { latestCookie, writeCookie } from "~/platform/http/cookies";
import { config, context, requestContext } from "~/platform/runtime/context";
import { isSharedComputer } from "./http/known-browser";

const YEAR_SECONDS = 365 * 24 * 3600;
const MAX_HEADER_LENGTH = 500;
/** Marks a choice that belongs to whoever is signed in on a shared computer. */
const WHILE_SIGNED_IN = "session";

/** What was chosen in this browser. Its scope is `WHILE_SIGNED_IN`, or the mark of the link where it was chosen. */
function readChoice(): { chosen?: string; scope?: string } {
  const [chosen, scope] = latestCookie("language")?.split(".") ?? [];
  return { chosen, scope };
}

/** The languages that `Accept-Language` asks for, the most wanted first. */
function acceptedLanguages(header = ""): (Language | undefined)[] {
  const wanted = [...new AcceptLanguage(header.slice(0, MAX_HEADER_LENGTH))];
  return wanted.map(([tag, weight]) =>
    weight > 0 ? languageOfTag(tag, KNOWN_LANGUAGES) : undefined,
  );
}

/** What the owner of this page's link chose with the switch on it. */
export function languageChosenAtLink(): Language | undefined {
  const [{ chosen = "", scope }, { link }] = [readChoice(), requestContext()];
  return link && scope === link.mark ? languageOfTag(chosen, config().LANGUAGES) : undefined;
}

/** For the frame and for error pages, which are translated whatever page they stand around. */
export function requestI18n(): I18n {
  const { request } = context();
  if (!request || !hasChoiceOfLanguage()) return i18nFor();
  // The answer now depends on who asked, so no shared cache may keep it.
  request.session ??= "read";
  const { signedIn, link, header } = request;
  const { chosen, scope } = readChoice();
  const isAnothers = scope === WHILE_SIGNED_IN && (!signedIn || link);
  return i18nFor(
    languageChosenAtLink() ?? (link ?? signedIn)?.language,
    isAnothers ? undefined : chosen,
    ...acceptedLanguages(header("accept-language")),
  );
}

/** The language of this request. In a job or a command, it is the first of `LANGUAGES`. */
export function getLanguage(): Language {
  return requestI18n().language;
}

/** For the words of this request's own page, which are English unless its route says `isTranslated`. */
export function getI18n(): I18n {
  return context().request?.isTranslated ? requestI18n() : ENGLISH;
}

/** Keeps what a visitor chose with the switch. On a shared computer it soon lapses, in case they walk away. */
export function rememberLanguage(chosen: string): void {
  if (!hasChoiceOfLanguage() || i18nFor(chosen).language !== chosen) return;
  const seconds = isSharedComputer() ? config().SHARED_IDLE_SECONDS : YEAR_SECONDS;
  writeCookie("language", [chosen, requestContext().link?.mark ?? []].flat().join("."), seconds);
}

/** For a sign-in. On a shared computer the choice becomes this person's alone, and the last person's is dropped. */
export function claimChosenLanguage(isShared: boolean): void {
  const { chosen, scope } = readChoice();
  if (!chosen) return;
  if (scope === WHILE_SIGNED_IN) writeCookie("language", "", 0);
  else if (isShared)
    writeCookie("language", `${i18nFor(chosen).language}.${WHILE_SIGNED_IN}`, undefined);
}

/** For a confirmation of ours that may follow any page, translated or not. */
export function inReadersLanguage(words: Words): { message: string; language: Language } {
  const { t, language } = requestI18n();
  return { message: t(words), language };
}
export const hasChoiceOfLanguage = (): boolean => config().LANGUAGES.length > 1;

/** The first of these that `LANGUAGES` offers, or else its default. */
export function i18nFor(...wanted: (string | null | undefined)[]): I18n {
  const offered = config().LANGUAGES;
  const [language] = wanted.flatMap((each) => offered.filter((one) => one === each));
  return CATALOGUES.get(language ?? offered[0] ?? "en") ?? ENGLISH;
}
