import type { LoaderFunctionArgs, ServerBuild } from "react-router";
import { requireSessionFor } from "~/auth/guards/require";
import { isPublic, requireAccess } from "~/routes/layouts/access.server";
import { showingResult } from "~/routes/layouts/after-post.server";
import { layoutId } from "~/routes/layouts/areas";
import {
  addressableRoutes,
  type BuiltRoute,
  patternOf,
  routeWithAncestors,
  withEachRoute,
} from "./server-build";

/** A layout has no address of its own, so it is public only if every route inside it is. */
function needsSession(build: ServerBuild, route: BuiltRoute): boolean {
  // Routes outside the staff frame belong to public sites. The frame's direct children are the public
  // fallbacks, such as the 404.
  const isStaffRoute = routeWithAncestors(build, route).some(({ id }) =>
    id.startsWith(layoutId({ area: "staff" })),
  );
  if (!isStaffRoute) return false;
  const pages = addressableRoutes(build);
  const decisive = pages.includes(route)
    ? [route]
    : pages.filter((page) => routeWithAncestors(build, page).includes(route));
  return decisive.some((page) => !isPublic(patternOf(build, page)));
}

/**
 * Makes each private loader check access itself. The middleware goes by the deepest matching route
 * and by the request's method. Without this, a public child would run its private parents' loaders
 * for anyone, and a post would show a page to someone who may only post to it.
 */
export function withPrivateLoaders(build: ServerBuild): ServerBuild {
  return withEachRoute(build, (route) => {
    const { loader, action, default: page } = route.module;
    if (!needsSession(build, route)) return {};
    const pattern = patternOf(build, route);
    const canBeRefused =
      page &&
      routeWithAncestors(build, route).some(
        (each) => each.module.loader && needsSession(build, each),
      );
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
