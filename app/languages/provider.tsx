import type { Messages } from "@lingui/core";
import { type Context, createContext, type ReactNode, use } from "react";
import { createI18n, ENGLISH, type I18n } from "~/languages/i18n";
import type { Language } from "~/languages/names";

/** The request's language. On the server, `entry.server.tsx` provides it. */
export const RequestI18nContext: Context<I18n> = createContext(ENGLISH);
/** The language of the part of the page that is being rendered. */
const I18nContext = createContext(ENGLISH);

/** The language of this request. */
export function useLanguage(): Language {
  return use(RequestI18nContext).language;
}

/** For the words of a page. They are English unless its route's `handle` has `isTranslated`. */
export function useI18n(): I18n {
  return use(I18nContext);
}

/** The `lang` attribute for English that stands among another language. */
export function useEnglishLang(): "en" | undefined {
  return useI18n().language === "en" ? undefined : "en";
}

const files: Record<string, () => Promise<Messages>> = import.meta.env.SSR
  ? {}
  : import.meta.glob<Messages>(["./*.po", "!**/en.po"], { import: "default" });
const loads = new Map<Language, Promise<I18n>>();

/** Without its catalogue, the page stays as the server wrote it, or is loaded afresh in the new language. */
function doWithout(language: Language): Promise<never> {
  if (document.documentElement.lang !== language) location.reload();
  return new Promise(() => {});
}

function loadCatalogue(language: Language): Promise<I18n> {
  const fetchIt = async () => files[`./${language}.po`]?.().catch(() => doWithout(language));
  const load = loads.get(language) ?? fetchIt().then((found) => createI18n(language, found));
  loads.set(language, load);
  return load;
}

/** In a browser, this waits for the one catalogue that it needs. */
export function LanguageProvider({
  language,
  children,
}: {
  language: Language;
  children: ReactNode;
}): ReactNode {
  const served = use(RequestI18nContext);
  const i18n = served.language === language ? served : use(loadCatalogue(language));
  return (
    <RequestI18nContext value={i18n}>
      <I18nContext value={i18n}>{children}</I18nContext>
    </RequestI18nContext>
  );
}

/** Keeps our components English on a page whose own words are. */
export function PageLanguage({
  isTranslated,
  children,
}: {
  isTranslated: boolean;
  children: ReactNode;
}): ReactNode {
  const i18n = use(RequestI18nContext);
  return <I18nContext value={isTranslated ? i18n : ENGLISH}>{children}</I18nContext>;
}

/** Stands for an element in a sentence that is given to `Sentence`. No stored text can hold this character. */
export const SLOT = "\0";

/** A translated sentence, with `children` in the place of its `SLOT`. */
export function Sentence({ text, children }: { text: string; children: ReactNode }): ReactNode {
  const [before, after] = text.split(SLOT);
  return (
    <>
      {before}
      {children}
      {after}
    </>
  );
}
