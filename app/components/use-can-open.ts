import { useCallback } from "react";
import { matchRoutes, resolvePath, useLocation } from "react-router";
import { useFrame } from "./frame";

/** Says whether `access` lets this person open an address, or post to it. It is for showing a link or a button, and guards nothing. */
export function useCanOpen(): (to: string, method?: "get" | "post") => boolean {
  const [rights, { pathname }] = [useFrame().viewer?.rights, useLocation()];
  return useCallback(
    (to, method = "get") => {
      if (/^(\w+:|\/\/)/.test(to)) return true;
      if (!rights) return false;
      const routes = rights.map(([path, get, post]) => ({ path, handle: { get, post } }));
      const [match] = matchRoutes(routes, resolvePath(to, pathname)) ?? [];
      return match?.route.handle[method] ?? true;
    },
    [rights, pathname],
  );
}
