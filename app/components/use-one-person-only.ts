import { useEffect } from "react";

const NOBODY = "nobody";

/** Hides the page at once, since the reload may take a while. */
function startAfresh(): void {
  document.body.hidden = true;
  location.reload();
}

function emptyPasswords(): void {
  for (const input of document.querySelectorAll<HTMLInputElement>(".password input"))
    input.value = "";
}

/**
 * Reloads the page if Back restores it from memory, or if another tab signs out or signs in as
 * someone else. A session that merely expires reloads nothing, so its owner's typing stays. A
 * page that is nobody's only loses its passwords.
 */
export function useOnePersonOnly(
  personId: string | undefined,
  isSignOut: boolean | undefined,
): void {
  useEffect(() => {
    const tabs = new BroadcastChannel("gatehouse");
    if (personId || isSignOut) tabs.postMessage(personId ?? NOBODY);
    tabs.onmessage = ({ data }) => {
      if (!personId) emptyPasswords();
      else if (data !== personId) startAfresh();
    };
    const onShow = (event: PageTransitionEvent) => event.persisted && startAfresh();
    addEventListener("pageshow", onShow);
    return () => {
      tabs.close();
      removeEventListener("pageshow", onShow);
    };
  }, [personId, isSignOut]);
}
