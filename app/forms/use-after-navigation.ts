import { useLayoutEffect, useRef } from "react";
import { useLocation } from "react-router";

/**
 * Calls `effect` each time that a post, or any other navigation, has ended on this page. It goes by
 * the location, since React may never render the "submitting" state of a post that is answered quickly.
 */
export function useAfterNavigation(effect: () => void): void {
  const { key } = useLocation();
  const last = useRef(key);
  useLayoutEffect(() => {
    if (last.current !== key) effect();
    last.current = key;
  });
}
