// On a shared computer, a page that nobody is using warns, and then leaves the screen.

import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "react-router";
import { useI18n } from "~/languages/provider";
import { leaveIdlePage, trackTyping } from "./leave-idle-page";

const SIGNS_OF_USE = ["keydown", "input", "pointerdown", "click", "wheel"];
const MAX_WARNING_SECONDS = 60;
const TICK_MS = 250;

/** Returns the seconds that are left, once they are few. Use in any tab counts for all of them. */
function useIdleCountdown(seconds: number): number | undefined {
  const [left, setLeft] = useState<number>();
  useEffect(() => {
    const [tabs, watching] = [new BroadcastChannel("gatehouse-use"), new AbortController()];
    let [usedAt, reportedAt] = [Date.now(), Date.now()];
    const hasRunOut = () => Date.now() - usedAt >= seconds * 1000;
    // Time can run out while a computer sleeps, and the touch that wakes it must not count.
    const noteUse = () => {
      if (!hasRunOut()) usedAt = Date.now();
    };
    for (const type of SIGNS_OF_USE)
      addEventListener(type, noteUse, { capture: true, passive: true, signal: watching.signal });
    tabs.onmessage = ({ data }) => {
      if (data > usedAt) usedAt = reportedAt = data;
    };
    tabs.postMessage(usedAt);
    const typedForms = trackTyping(watching.signal);

    const timer = setInterval(() => {
      const remaining = Math.ceil(seconds - (Date.now() - usedAt) / 1000);
      setLeft(remaining <= Math.min(MAX_WARNING_SECONDS, seconds / 2) ? remaining : undefined);
      if (hasRunOut()) {
        clearInterval(timer);
        void leaveIdlePage(typedForms());
      } else if (usedAt > reportedAt && Date.now() - reportedAt > seconds * 50) {
        // Typing sends nothing by itself, so the server is told that the session is in use.
        reportedAt = Date.now();
        tabs.postMessage(usedAt);
        fetch("/auth/check").catch(() => {});
      }
    }, TICK_MS);
    return () => {
      clearInterval(timer);
      watching.abort();
      tabs.close();
    };
  }, [seconds]);
  return left;
}

/** Without scripts nothing can tell whether someone is there, so the page is only hidden. Its button still sends what was typed. */
function IdleCover({ seconds, lang }: { seconds: number; lang?: string }): ReactNode {
  const [i18n, { pathname, search }] = [useI18n(), useLocation()];
  return (
    <>
      <noscript>
        <style>{`body { animation: hide 0s ${seconds}s forwards } .idle-cover, main button.primary { animation: show 0s ${seconds}s forwards }`}</style>
      </noscript>
      <p className="notice warning idle-warning idle-cover" lang={lang}>
        {i18n.t(
          "This is a shared computer, so the page has been hidden. To keep what you typed, press its button.",
        )}{" "}
        <a href={pathname + search}>{i18n.t("Open the page again")}</a>
      </p>
    </>
  );
}

export function IdleWarning({ seconds, lang }: { seconds: number; lang?: string }): ReactNode {
  const i18n = useI18n();
  const left = useIdleCountdown(seconds);
  if (left === undefined) return <IdleCover seconds={seconds} lang={lang} />;
  return (
    <div className="notice warning idle-warning" lang={lang}>
      <p role="alert">
        <strong>{i18n.t("Are you still there?")}</strong>{" "}
        {i18n.t("This is a shared computer, so you are about to be signed out.")}
      </p>
      <p role="timer" className="hint">
        {i18n.t(
          "{seconds, plural, one {# second} other {# seconds}} left. What you have typed will be kept.",
          { seconds: Math.max(left, 0) },
        )}
      </p>
      {/* Any press counts as use, so this needs no handler. */}
      <button type="button" className="button primary">
        {i18n.t("Stay signed in")}
      </button>
    </div>
  );
}
