import { idempotentFormPosts } from "~/forms/second-press.server";
import { normalizeRoutePattern } from "~/platform/http/local-path";
import type { Route } from "./+types/staff";
import { isPublic } from "./access.server";
import { limitBody, requireRouteAccess, requireSignIn } from "./policy.server";

const actOnce = idempotentFormPosts(isPublic);

// What every staff route goes through, in this order, before its own loader or action.
export const middleware: Route.MiddlewareFunction[] = [
  async (args, next) => {
    await requireSignIn(args);
    await requireRouteAccess(args);
    await limitBody(args);
    // A sign-in form has a stricter rule of its own, in routes/login/single-use.server.ts.
    return normalizeRoutePattern(args.pattern) === "/login" ? next() : actOnce(args, next);
  },
];
