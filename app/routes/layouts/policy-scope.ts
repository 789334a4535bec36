// A document keeps its content security policy, and its scripts, through every client navigation.
// So going to a page that must not share them has to load a new document.
import { type Context, createContext, use, useEffect, useState } from "react";
import { useLocation, useMatches } from "react-router";
import { isTranslated, placeOf } from "./areas";

export interface PolicyScope {
  /** Modules with sources, such as scripts, that only their own pages get. */
  modulesWithOwnSources: string[];
  /** This document's route has set a policy of its own. */
  hasOwnPolicy: boolean;
}

/** The server provides it. The browser reads back what the server wrote on `<html>`. */
export const PolicyScopeContext: Context<PolicyScope> = createContext(
  JSON.parse(
    globalThis.document?.documentElement.dataset.policyScope ?? '{"modulesWithOwnSources":[]}',
  ),
);

/** Reloads, and returns true, once the router has moved to a page that needs another policy. */
export function useNeedsNewDocument(): boolean {
  const { modulesWithOwnSources, hasOwnPolicy } = use(PolicyScopeContext);
  const matches = useMatches();
  const { area, module = "" } = placeOf(matches.map(({ id }) => id));
  const { pathname } = useLocation();
  const policy = [
    area,
    modulesWithOwnSources.includes(module) && module,
    hasOwnPolicy && pathname,
    // A site's language comes with its document.
    area === "site" && isTranslated(matches),
  ].join();
  const [documentPolicy] = useState(policy);
  useEffect(() => {
    if (policy !== documentPolicy) location.reload();
  }, [policy, documentPolicy]);
  return policy !== documentPolicy;
}
