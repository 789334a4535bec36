import type { Route } from "./+types/private";
import { limitedBody, signedInOnly } from "./policy.server";

export const middleware: Route.MiddlewareFunction[] = [signedInOnly, limitedBody];
