import { posix } from "node:path";
import { UNSAFE_withComponentProps, UNSAFE_withErrorBoundaryProps } from "react-router";
import * as entry from "~/entry.server";
import * as root from "~/root";
import appRoutes from "~/routes";
import config from "../../react-router.config";
import moduleRoutes from "./module/routes";

const modules = import.meta.glob(["/app/routes/**/*.{ts,tsx}", "/tests/support/module/*"], {
  eager: true,
});

function flatten(routes, parent = { id: "root", pattern: "" }) {
  return routes.flatMap(({ children = [], file, ...route }) => {
    const flat = {
      id: file.replace(/\.tsx?$/, ""),
      ...route,
      parentId: parent.id,
      pattern: posix.join("/", parent.pattern, route.path ?? ""),
      isLeaf: children.length === 0,
      module: modules[posix.join("/app", file)],
    };
    return [flat, ...flatten(children, flat)];
  });
}

/** The app's own pages and endpoints, straight from app/routes.ts. */
export const routeTable = flatten(appRoutes).filter((route) => route.isLeaf);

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

const routes = [
  { id: "root", path: "", module: root },
  ...flatten([...appRoutes, ...moduleRoutes]),
].map(withProps);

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
