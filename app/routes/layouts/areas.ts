// Each module's routes sit under a layout whose id says whose they are, and in which area.

export interface Place {
  area: "staff" | "site";
  /** Undefined for Gatehouse's own pages, and for routes added to app/routes.ts. */
  module?: string;
}

export const FRAME_ID = "frame";
/** Starts the id of each route that keeps our "not found" page for a staff path. */
export const NOT_FOUND_ID = "not-found:";
export const HOME_FILE = "routes/home.tsx";

export const layoutId = ({ area, module = "" }: Place): string => `${area}:${module}`;

/** Where the route with these ancestors is. */
export function placeOf(routeIds: string[]): Place {
  const [, area, module] = routeIds.map((id) => /^(staff|site):(.*)$/.exec(id)).find(Boolean) ?? [];
  return { area: area === "site" ? "site" : "staff", module: module || undefined };
}

/** Whether a page has words in every language, given its route and that route's ancestors. */
export const isTranslated = (routes: { handle?: unknown }[]): boolean =>
  routes.some(({ handle }) => Object(handle).isTranslated === true);
