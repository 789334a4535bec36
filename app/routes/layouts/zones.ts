// A document keeps its security policy, and its scripts, through every client navigation. So pages
// that must not share those are in different zones, and going from one to another loads a document.
import { type Context, createContext, use, useEffect, useState } from "react";
import { useLocation, useMatches } from "react-router";
import { placeOf } from "./areas";

export interface Zones {
  /** Modules with sources, such as scripts, that only their own pages get. */
  apart: string[];
  /** This document's route has set a policy of its own. */
  hasOwnPolicy: boolean;
}

/** The server provides it. The browser reads back what the server wrote on `<html>`. */
export const ZonesContext: Context<Zones> = createContext(
  JSON.parse(globalThis.document?.documentElement.dataset.zones ?? '{"apart":[]}'),
);

/** True when the router has left this document's zone, and a new document is on its way. */
export function useHasLeftZone(): boolean {
  const { apart, hasOwnPolicy } = use(ZonesContext);
  const { area, module = "" } = placeOf(useMatches().map(({ id }) => id));
  const { pathname } = useLocation();
  const zone = [area, apart.includes(module) && module, hasOwnPolicy && pathname].join();
  const [documentZone] = useState(zone);
  useEffect(() => {
    if (zone !== documentZone) location.reload();
  }, [zone, documentZone]);
  return zone !== documentZone;
}
