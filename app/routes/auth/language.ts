import { redirect } from "react-router";
import { chooseLanguage } from "~/auth.server";
import { LANGUAGE_FIELD } from "~/forms/page-state";
import { readForm } from "~/forms/read-form.server";
import { localPath } from "~/platform/http/local-path";
import type { Route } from "./+types/language";

/** Where the language switch in the frame posts. With scripts it names no page, and stays where it is. */
export async function action({ request }: Route.ActionArgs): Promise<Response | null> {
  const form = await readForm(request);
  await chooseLanguage(String(form.get(LANGUAGE_FIELD)));
  return form.has("redirectTo") ? redirect(localPath(String(form.get("redirectTo")))) : null;
}
