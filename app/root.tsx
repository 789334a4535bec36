import { type ReactNode, use, useState } from "react";
import { Links, Meta, Outlet, Scripts, ScrollRestoration, useRouteLoaderData } from "react-router";
import type { FrameState } from "~/components/frame";
import { RenderedFormsContext } from "~/forms/form-name";
import type { Language } from "~/languages/names";
import { LanguageProvider, useI18n, useLanguage } from "~/languages/provider";
import { FRAME_ID } from "~/routes/layouts/areas";
import { PolicyScopeContext, useNeedsNewDocument } from "~/routes/layouts/policy-scope";

// The root has no loader, so that errors stop at the frame's or a site's boundary.

/** What the server wrote. It is undefined on the server. */
const DOCUMENT_LANGUAGE = globalThis.document?.documentElement.dataset.language as
  | Language
  | undefined;

export function Layout({ children }: { children: ReactNode }): ReactNode {
  const served = useLanguage();
  // The frame brings a new language when someone changes theirs. Sites and some error pages have no frame data.
  const language =
    useRouteLoaderData<FrameState>(FRAME_ID)?.viewer?.language ?? DOCUMENT_LANGUAGE ?? served;
  return (
    <html
      lang={language}
      data-language={language === "en" ? undefined : language}
      data-policy-scope={JSON.stringify(use(PolicyScopeContext))}
    >
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <Meta />
        {/* Browsers blank a nonce once it is parsed, which would upset hydration. Links need none. */}
        <Links nonce="" />
      </head>
      <body>
        <LanguageProvider language={language}>{children}</LanguageProvider>
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}

export default function App(): ReactNode {
  const [renderedForms] = useState(() => new Map());
  if (useNeedsNewDocument()) return null;
  return (
    <RenderedFormsContext value={renderedForms}>
      <Outlet />
    </RenderedFormsContext>
  );
}

/** For a failure outside any page, such as an address that no route can match. */
export function ErrorBoundary(): ReactNode {
  const i18n = useI18n();
  return (
    <main>
      <title>{i18n.t("Something went wrong")}</title>
      <h1>{i18n.t("Something went wrong")}</h1>
    </main>
  );
}
