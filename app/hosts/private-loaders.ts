import type { LoaderFunctionArgs, ServerBuild } from "react-router";
import { requireSessionFor } from "~/auth/guards/require";
import { isPublic, requireAccess } from "~/routes/layouts/access.server";
import { showingResult } from "~/routes/layouts/after-post.server";
import { layoutId } from "~/routes/layouts/areas";
import {
  addressableRoutes,
  type BuiltRoute,
  lineOf,
  patternOf,
  withEachRoute,
} from "./server-build";

/** A layout has no address of its own, so it is public only if every route inside it is. */
function needsSession(build: ServerBuild, route: BuiltRoute): boolean {
  // Outside the frame are the sites. Directly in it are only the public fallbacks, such as the 404.
  const isStaffRoute = lineOf(build, route).some(({ id }) =>
    id.startsWith(layoutId({ area: "staff" })),
  );
  if (!isStaffRoute) return false;
  const pages = addressableRoutes(build);
  const decisive = pages.includes(route)
    ? [route]
    : pages.filter((page) => lineOf(build, page).includes(route));
  return decisive.some((page) => !isPublic(patternOf(build, page)));
}

/**
 * Makes each private loader check its caller itself. The middleware goes by the deepest route that
 * matched and by the request's method. So a public child would otherwise run its private parents'
 * loaders for anyone, and a post would show a page to someone who may only post to it.
 */
export function withPrivateLoaders(build: ServerBuild): ServerBuild {
  return withEachRoute(build, (route) => {
    const { loader, action, default: page } = route.module;
    if (!needsSession(build, route)) return {};
    const pattern = patternOf(build, route);
    const canBeRefused =
      page && lineOf(build, route).some((each) => each.module.loader && needsSession(build, each));
    return {
      loader:
        loader &&
        (async (args: LoaderFunctionArgs) => {
          await requireSessionFor(pattern);
          await requireAccess(args.pattern, "get");
          return loader(args);
        }),
      action:
        action && page ? (args) => showingResult(args, action, Boolean(canBeRefused)) : action,
    };
  });
}
