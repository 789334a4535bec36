import { getCurrentUser, hasRole } from "~/auth.server";
import { redirectWithFlash } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";

/** Confirms on `page`, unless admins have just taken that page away from themselves. */
export async function confirmChange(page: string, message: string): Promise<Response> {
  const user = await getCurrentUser();
  if (!user) return redirectWithFlash("/login", message);
  return redirectWithFlash(hasRole(user, "admin") ? page : homePath(), message);
}
