import { posix } from "node:path";
import { UNSAFE_withComponentProps, UNSAFE_withErrorBoundaryProps } from "react-router";
import * as entry from "~/entry.server";
import * as root from "~/root";
import appRoutes from "~/routes";
import { withRelativePaths } from "~/routes/layouts/with-modules";
import config from "../../react-router.config";
import moduleRoutes from "./module/routes";

const modules = import.meta.glob(["/app/**/*.{ts,tsx}", "/tests/support/module/*"]);
const load = (file) => modules[posix.join("/app", file)]();

function flatten(routes, parent = { id: "root", pattern: "" }) {
  return routes.flatMap(({ children = [], file, ...route }) => {
    const flat = {
      id: file.replace(/\.tsx?$/, ""),
      ...route,
      parentId: parent.id,
      pattern: posix.join("/", parent.pattern, route.path ?? ""),
      isLeaf: children.length === 0,
      file,
    };
    return [flat, ...flatten(children, flat)];
  });
}

const withModule = async (route) => ({ ...route, module: await load(route.file) });
const own = await Promise.all(flatten(await appRoutes).map(withModule));
const added = await Promise.all(
  flatten(withRelativePaths(moduleRoutes), { id: "staff:", pattern: "" }).map(withModule),
);

/** The app's pages and endpoints, straight from app/routes.ts and the modules. */
export const routeTable = own.filter((route) => route.isLeaf);

/** React Router's Vite plugin wraps components like this, to hand them their props. */
const withProps = ({ module, ...route }) => ({
  ...route,
  module: {
    ...module,
    ...(module.default && { default: UNSAFE_withComponentProps(module.default) }),
    ...(module.ErrorBoundary && {
      ErrorBoundary: UNSAFE_withErrorBoundaryProps(module.ErrorBoundary),
    }),
  },
});

const routes = [{ id: "root", path: "", module: root }, ...own, ...added].map(withProps);

const inManifest = ({ module, ...route }) => ({
  ...route,
  module: "/none.js",
  hasLoader: "loader" in module,
  hasAction: "action" in module,
  hasErrorBoundary: "ErrorBoundary" in module,
});

/**
 * What Vite would build, less the browser's bundle, and with the fixture module added. It runs in
 * the test's own process, so coverage sees it. The Playwright tests run the real build.
 */
export const build = {
  entry: { module: entry },
  routes: Object.fromEntries(routes.map((route) => [route.id, route])),
  assets: {
    entry: { module: "/none.js", imports: [] },
    routes: Object.fromEntries(routes.map((route) => [route.id, inManifest(route)])),
    url: "/none.js",
    version: "test",
  },
  future: config.future,
  routeDiscovery: config.routeDiscovery,
  basename: "/",
  publicPath: "/",
  prerender: [],
  ssr: true,
};
