// Runs while the app is built, outside it, so there is no `~` here.
import { layout, type RouteConfig, type RouteConfigEntry } from "@react-router/dev/routes";
import { FRAME_ID, HOME_FILE, layoutId, NOT_FOUND_ID, type Place } from "./areas";

interface Claim extends Place {
  routes: RouteConfigEntry[];
}

const NOT_FOUND_FILE = "routes/not-found.tsx";
/** These routes are public, and give way to a module's route at the same path. */
const FALLBACK_FILES = [NOT_FOUND_FILE, "routes/robots.ts"];
const SERVED_AS_FILES = /^\/(assets(\/|$)|favicon\.svg$)/;

const moduleFiles = import.meta.glob<{ default?: RouteConfig; site?: RouteConfig }>(
  "../../modules/*/routes.ts",
  { eager: true },
);

/** Each path that these routes match, normalised so that clashing paths are equal. */
function pathsOf(routes: RouteConfigEntry[], parents = [""]): string[] {
  return routes.flatMap(({ path, index, children = [] }) => {
    const segments = (path ?? "").toLowerCase().split("/").filter(Boolean);
    const paths = segments.reduce(
      (starts, segment) => [
        ...starts.map(
          (start) => `${start}/${segment.replace(/^:.*/, ":param").replace(/\?$/, "")}`,
        ),
        ...(segment.endsWith("?") ? starts : []),
      ],
      path?.startsWith("/") ? [""] : parents,
    );
    const own = path !== undefined || index ? paths.map((each) => each || "/") : [];
    return [...own, ...pathsOf(children, paths)];
  });
}

/**
 * Makes a child's absolute path relative. The router matches both alike, but in a request's `pattern`
 * it would repeat the parent's part of an absolute one.
 */
export function withRelativePaths(routes: RouteConfigEntry[], parent = ""): RouteConfigEntry[] {
  return routes.map((route) => {
    const isBelow = parent !== "" && route.path?.startsWith(`${parent}/`);
    const path = (isBelow && route.path?.slice(parent.length + 1)) || route.path;
    const whole = `${parent}/${path ?? ""}`.replace(/\/+/g, "/").replace(/\/$/, "");
    const children = route.children && withRelativePaths(route.children, whole);
    return { ...route, ...(path && { path }), ...(children && { children }) };
  });
}

function refuseClashes(claims: Claim[]): void {
  const nameOf = ({ area, module }: Place) =>
    module ? `app/modules/${module}${area === "site" ? "'s site" : ""}` : "Gatehouse";
  const owners = new Map<string, string>();
  for (const claim of claims) {
    for (const path of new Set(pathsOf(claim.routes))) {
      const owner = claim.module && SERVED_AS_FILES.test(path) ? "Gatehouse" : owners.get(path);
      if (owner)
        throw new Error(
          `${nameOf(claim)} claims ${path}, which belongs to ${owner}. Give it another path.`,
        );
      owners.set(path, nameOf(claim));
    }
  }
}

/** Where a site has its own "not found" page, ours still answers below the paths that only staff pages use. */
function staffNotFound(claims: Claim[]): RouteConfigEntry[] {
  const pathsIn = (area: Place["area"]) =>
    claims.flatMap((claim) => (claim.area === area ? pathsOf(claim.routes) : []));
  const firstSegments = (area: Place["area"]) =>
    pathsIn(area).map((path) => path.split("/")[1] ?? "");
  if (!pathsIn("site").includes("/*")) return [];
  return [...new Set(firstSegments("staff"))]
    .filter(
      (segment) =>
        /^[\w-]+$/.test(segment) &&
        !firstSegments("site").includes(segment) &&
        !pathsIn("staff").includes(`/${segment}/*`),
    )
    .map((segment) => ({
      id: `${NOT_FOUND_ID}${segment}`,
      file: NOT_FOUND_FILE,
      path: `${segment}/*`,
    }));
}

async function claimsOf([file, routes]: [string, (typeof moduleFiles)[string]]): Promise<Claim[]> {
  const module = file.split("/").at(-2);
  return [
    { area: "staff", module, routes: (await routes.default) ?? [] },
    { area: "site", module, routes: (await routes.site) ?? [] },
  ];
}

/** Adds the modules' routes. Staff routes go inside the frame and are private; a site's do neither. */
export async function withModules(
  own: RouteConfigEntry[],
  files = moduleFiles,
): Promise<RouteConfigEntry[]> {
  const modules = (await Promise.all(Object.entries(files).map(claimsOf))).flat();
  const hasSiteAtRoot = modules.some(
    ({ area, routes }) => area === "site" && pathsOf(routes).includes("/"),
  );
  const ours = own
    .filter(({ file }) => !FALLBACK_FILES.includes(file))
    .map((route) =>
      hasSiteAtRoot && route.file === HOME_FILE ? { file: HOME_FILE, path: "staff" } : route,
    );
  const claims: Claim[] = [
    { area: "staff", routes: ours },
    ...modules.filter(({ routes }) => routes.length > 0),
  ];
  refuseClashes(claims);

  const taken = claims.flatMap(({ routes }) => pathsOf(routes));
  const fallbacks = own.filter(
    (route) => FALLBACK_FILES.includes(route.file) && !taken.includes(`/${route.path}`),
  );
  const under = (file: string, area: Place["area"]) =>
    claims
      .filter((claim) => claim.area === area)
      .map((claim) => layout(file, { id: layoutId(claim) }, withRelativePaths(claim.routes)));
  return [
    layout("routes/layouts/frame.tsx", { id: FRAME_ID }, [
      ...under("routes/layouts/staff.ts", "staff"),
      ...fallbacks,
      ...staffNotFound(claims),
    ]),
    ...under("routes/layouts/site.tsx", "site"),
  ];
}
