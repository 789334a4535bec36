import { createContext, type ReactNode, use, useMemo } from "react";
import { useNavigation } from "react-router";
import type { User } from "~/auth.server";
import { ErrorSummary } from "~/forms/error-summary";
import { type PageState, PageStateContext } from "~/forms/page-state";
import { useFailedPost } from "~/forms/unsent";
import { PageLanguage, useEnglishLang, useI18n } from "~/languages/provider";
import type { Accent } from "~/platform/accent";
import type { Flash } from "~/platform/http/flash";
import { IdleWarning } from "./idle-warning";
import { type FrameViewer, Masthead } from "./masthead";
import { useOnePersonOnly } from "./use-one-person-only";

export interface FrameState {
  /** Unknown on some error pages, such as when the database is down. */
  viewer?: FrameViewer;
  flash?: Flash;
  /** What the flash leaves for the reader to check. */
  points?: string[];
  /** For the flash's link. */
  qrCode?: string;
  forms?: PageState;
}

const FrameContext = createContext<FrameState>({});

export function useFrame(): FrameState {
  return use(FrameContext);
}

/** Who is signed in, or null. It is for what a page shows, and guards nothing. */
export function useUser(): Pick<User, "id" | "name" | "email" | "roles"> | null {
  const person = useFrame().viewer?.person;
  return useMemo(() => {
    if (!person || person.mustChangePassword) return null;
    const { id, name, email, roles } = person;
    return { id, name, email, roles };
  }, [person]);
}

/** The path of the home page. On error pages that do not know it, the sign-in page leads there. */
export function useHome(): string {
  return useFrame().viewer?.home ?? "/login";
}

/** Replaces the colours in `styles/tokens.css` that are the business's own. */
function accentRules({ light, dark }: Accent): string {
  return `:root { --accent: ${light}; --mark: ${light}; --focus: var(--accent) }
    @media screen and (prefers-color-scheme: dark) { :root { --accent: ${dark}; --on-accent: #121513 } }`;
}

/**
 * Says that a post did not get through. It is in the frame, so that pages without `Page` have it
 * too.
 */
function Unsent({ lang }: { lang?: string }): ReactNode {
  const [unsent, i18n] = [useFailedPost(), useI18n()];
  const problems = useMemo(
    () => (unsent ? [{ message: i18n.t(unsent.message) }] : []),
    [unsent, i18n],
  );
  return (
    unsent && (
      <div className="page unsent" lang={lang}>
        <ErrorSummary problems={problems} />
      </div>
    )
  );
}

interface Props extends FrameState {
  /** The page inside has words in every language. Any other is marked as English. */
  isTranslated: boolean;
  children: ReactNode;
  footer: ReactNode;
}

export function Frame({ children, footer, isTranslated, ...state }: Props): ReactNode {
  const i18n = useI18n();
  const { viewer, flash, forms = {} } = state;
  const person = viewer?.person;
  const english = useEnglishLang();
  const [pageLang, frameLang] = isTranslated || !english ? [] : [english, i18n.language];
  useOnePersonOnly(person?.id, flash?.isSignOut);
  return (
    <FrameContext value={state}>
      <meta name="color-scheme" content="light dark" />
      {/* This beats a proxy's header. Under no-referrer, our own forms would look foreign. */}
      <meta name="referrer" content="same-origin" />
      <meta name="robots" content="noindex" />
      <link rel="icon" href={viewer?.logo ?? "/favicon.svg"} />
      {viewer?.accent && <style>{accentRules(viewer.accent)}</style>}
      <a href="#main" className="skip-link">
        {i18n.t("Skip to content")}
      </a>
      {useNavigation().state !== "idle" && (
        <div className="progress" role="progressbar" aria-label={i18n.t("Loading")} />
      )}
      <Masthead viewer={viewer} />
      <main id="main" lang={pageLang}>
        {person?.idleSeconds && <IdleWarning seconds={person.idleSeconds} lang={frameLang} />}
        <Unsent lang={frameLang} />
        <PageLanguage isTranslated={isTranslated}>
          <PageStateContext value={forms}>{children}</PageStateContext>
        </PageLanguage>
      </main>
      {footer}
    </FrameContext>
  );
}
