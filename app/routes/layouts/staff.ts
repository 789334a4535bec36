import { actOncePerForm } from "~/forms/second-press.server";
import type { Route } from "./+types/staff";
import { isPublic, limitBody, requireRouteAccess, requireSignIn } from "./policy.server";

const actOnce = actOncePerForm(isPublic);

// What every staff route goes through, in this order, before its own loader or action.
export const middleware: Route.MiddlewareFunction[] = [
  async (args, next) => {
    await requireSignIn(args);
    await requireRouteAccess(args);
    await limitBody(args);
    return actOnce(args, next);
  },
];
