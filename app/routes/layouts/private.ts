import type { Route } from "./+types/private";
import { limitedBody, onePress, signedInOnly } from "./policy.server";

export const middleware: Route.MiddlewareFunction[] = [signedInOnly, limitedBody, onePress];
