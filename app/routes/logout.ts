import { redirect } from "react-router";
import { expireSession, getViewer, signOut } from "~/auth.server";
import { keepDraft } from "~/forms/drafts.server";
import { readForm } from "~/forms/read-form.server";
import { redirectWith } from "~/platform/http/flash";
import { homePath, localPath } from "~/platform/http/local-path";
import { rememberLanguage } from "~/platform/language";
import { requestContext } from "~/platform/runtime/context";
import type { Route } from "./+types/logout";

/** Only a post signs out: a link or an image could be planted. */
export function loader(): Response {
  return redirect(homePath());
}

export async function action({ request, url }: Route.ActionArgs): Promise<Response> {
  const idlePage = url.searchParams.get("idle");
  if (idlePage === null) {
    await getViewer();
    rememberLanguage(requestContext().signedIn?.language);
    await signOut();
    return redirectWith("/login", { news: "signed-out", isSignOut: true });
  }
  // An idle page on a shared computer is leaving, and sends along a form that was typed in.
  await keepDraft(new URL(localPath(idlePage), url), await readForm(request));
  await expireSession();
  return new Response(null, { status: 204 });
}
