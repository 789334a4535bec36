import type { ReactNode } from "react";
import { useLocation, useMatches } from "react-router";
import { withParams } from "~/forms/query";
import { useFrame } from "./frame";
import { LanguageSwitch } from "./language-switch";

const ACTION = "/auth/language";

/** The language switch of a page that has none in its own form. An error page has no data to reload, so it is loaded afresh. */
export function FrameFooter({ isErrorPage }: { isErrorPage?: boolean }): ReactNode {
  const { pathname, search } = useLocation();
  const hasOwn = useMatches().some(({ handle }) => Object(handle).hasLanguageSwitch);
  if (!useFrame().viewer?.languages || (hasOwn && !isErrorPage)) return null;
  return (
    <footer className="page narrow">
      <form method="post" action={ACTION}>
        <input
          type="hidden"
          name="redirectTo"
          value={pathname + withParams(new URLSearchParams(search), { lang: undefined })}
        />
        <LanguageSwitch action={ACTION} reloads={isErrorPage} />
      </form>
    </footer>
  );
}
