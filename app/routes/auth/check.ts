import { checkAccess } from "~/auth.server";
import type { Route } from "./+types/check";

/** Hosts answer the exact path themselves, ahead of the router. This takes its other spellings. */
export async function loader({ url }: Route.LoaderArgs): Promise<Response> {
  const { body, ...init } = await checkAccess(url.searchParams);
  return new Response(body, init);
}
