// A page is in the language of the person that it is for, or else in the one that the browser remembers
// or asks for. Nothing here looks at an account but that of the session
// or of a working link, so the language of an answer tells a stranger nothing.

import { AcceptLanguage } from "@remix-run/headers";
import { CATALOGUES } from "~/languages/catalogues.server";
import { ENGLISH, type I18n, type Words } from "~/languages/i18n";
import { KNOWN_LANGUAGES, type Language, languageOfTag } from "~/languages/names";
import { latestCookie, writeCookie } from "~/platform/http/cookies";
import { config, context, requestContext } from "~/platform/runtime/context";
import { isSharedComputer } from "./http/known-browser";

const YEAR_SECONDS = 365 * 24 * 3600;
const MAX_HEADER_LENGTH = 500;
/** On a shared computer, this suffix on the language cookie limits it to the session in which it was set. */
const WHILE_SIGNED_IN = ".session";

function rememberedLanguage(): string | undefined {
  const cookie = latestCookie("language");
  return requestContext().signedIn ? cookie?.replace(WHILE_SIGNED_IN, "") : cookie;
}

/** The languages that `Accept-Language` asks for, the most wanted first. */
function acceptedLanguages(header = ""): (Language | undefined)[] {
  const wanted = [...new AcceptLanguage(header.slice(0, MAX_HEADER_LENGTH))];
  return wanted.map(([tag, weight]) =>
    weight > 0 ? languageOfTag(tag, KNOWN_LANGUAGES) : undefined,
  );
}

/** The translator for the staff frame and error pages, which are translated even around a page that is not. */
export function requestI18n(): I18n {
  const { request } = context();
  if (!request || !hasChoiceOfLanguage()) return i18nFor();
  // The response now depends on who asked, so no shared cache may keep it.
  request.session ??= "read";
  const { signedIn, linkOwner, header } = request;
  return i18nFor(
    (linkOwner ?? signedIn)?.language,
    rememberedLanguage(),
    ...acceptedLanguages(header("accept-language")),
  );
}

/** The language of this request. In a job or a command, it is the first of `LANGUAGES`. */
export function getLanguage(): Language {
  return requestI18n().language;
}

/** The translator for the current page's own words. It is English unless the page's route has `isTranslated`. */
export function getI18n(): I18n {
  return context().request?.isTranslated ? requestI18n() : ENGLISH;
}

/** Has the browser keep a language for a year. On a shared computer it ends with the session, or soon if there is none. */
export function rememberLanguage(
  language: string | null | undefined,
  isSignedIn = !!requestContext().signedIn,
): void {
  if (!language || i18nFor(language).language !== language) return;
  const isShared = isSharedComputer();
  const value = isShared && isSignedIn ? language + WHILE_SIGNED_IN : language;
  const seconds = !isShared ? YEAR_SECONDS : isSignedIn ? undefined : config().SHARED_IDLE_SECONDS;
  if (hasChoiceOfLanguage() && value !== latestCookie("language"))
    writeCookie("language", value, seconds);
}

/** At a sign-in, drops a language that was the last session's, and ties a visitor's choice to this one. */
export function passLanguageToSession(own: string | undefined): void {
  const remembered = latestCookie("language");
  if (remembered?.endsWith(WHILE_SIGNED_IN)) writeCookie("language", "", 0);
  rememberLanguage(own ?? remembered, true);
}

/** The page's language, if this is someone asking for their own mail on a translated page. */
export function languageAskedIn(userId: string): Language | undefined {
  const { isTranslated, signedIn } = context().request ?? {};
  return isTranslated && (signedIn?.id ?? userId) === userId ? getLanguage() : undefined;
}

/** Translates one of Gatehouse's own flash messages, which may be shown after any page, translated or not. */
export function inReadersLanguage(words: Words): { message: string; language: Language } {
  const { t, language } = requestI18n();
  return { message: t(words), language };
}

export const hasChoiceOfLanguage = (): boolean => config().LANGUAGES.length > 1;

/** Returns the translator for the first of these languages that `LANGUAGES` offers, or else for its default. */
export function i18nFor(...wanted: (string | null | undefined)[]): I18n {
  const offered = config().LANGUAGES;
  const [language] = wanted.flatMap((each) => offered.filter((one) => one === each));
  return CATALOGUES.get(language ?? offered[0] ?? "en") ?? ENGLISH;
}
