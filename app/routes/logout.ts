import { redirect } from "react-router";
import { signOut } from "~/auth.server";
import { redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";

/** Only a post signs out: a link or an image could be planted. */
export function loader(): Response {
  return redirect(homePath());
}

export async function action(): Promise<Response> {
  await signOut();
  return redirectWith("/login", { message: "You have signed out.", isSignOut: true });
}
