import { useEffect } from "react";

const NOBODY = "nobody";

/** Blank first, since the reload may take a while. */
function startAfresh(): void {
  document.body.hidden = true;
  location.reload();
}

/**
 * Keeps one person's pages from the next: those that Back brings out of memory, and those open in
 * other tabs. A session that merely ends says nothing, so its owner's typing stays.
 */
export function useOnePersonOnly(
  personId: string | undefined,
  isSignOut: boolean | undefined,
): void {
  useEffect(() => {
    const tabs = new BroadcastChannel("gatehouse");
    if (personId || isSignOut) tabs.postMessage(personId ?? NOBODY);
    tabs.onmessage = ({ data }) => personId && data !== personId && startAfresh();
    const onShow = (event: PageTransitionEvent) => event.persisted && startAfresh();
    addEventListener("pageshow", onShow);
    return () => {
      tabs.close();
      removeEventListener("pageshow", onShow);
    };
  }, [personId, isSignOut]);
}
