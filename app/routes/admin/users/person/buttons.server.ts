import { redirect } from "react-router";
import {
  cancelInvitation,
  endUserSessions,
  requireUser,
  sendInvitation,
  sendResetLink,
  type User,
  unlockUser,
} from "~/auth.server";
import type { Flash } from "~/platform/http/flash";
import { HttpError } from "~/platform/http/http-error";
import { localPath } from "~/platform/http/local-path";
import { confirmChange, confirmLink } from "../after-change.server";
import { personPath } from "../paths";

/** Which button was pressed, if it was not Save. Two of them need their value for something else. */
export function buttonOf(form: FormData): string | undefined {
  if (form.has("open")) return "open";
  return form.has("sessionId") ? "end-sessions" : form.get("intent")?.toString();
}

async function endSessions(id: string, sessionId: string | undefined): Promise<Flash> {
  const whose = id === (await requireUser()).id ? "Your other" : "Their";
  await endUserSessions(id, sessionId);
  return { message: `${sessionId ? "That device has" : `${whose} devices have`} been signed out.` };
}

/** Does what one of the buttons on a person's page asks. */
export async function pressButton(user: User, form: FormData, url: URL): Promise<Response> {
  const { id } = user;
  const page = personPath(id, url.searchParams);
  switch (buttonOf(form)) {
    case "open":
      return redirect(localPath(form.get("open")?.toString() ?? page));
    case "invite":
      return confirmChange(page, [], async () =>
        confirmLink(user, "invitation", await sendInvitation(id)),
      );
    case "reset-link":
      return confirmChange(page, [], async () =>
        confirmLink(user, "reset link", await sendResetLink(id)),
      );
    case "cancel-invitation":
      return confirmChange(page, [id], async () => {
        await cancelInvitation(id);
        return { message: "The invitation has been cancelled." };
      });
    case "unlock":
      return confirmChange(page, [id], async () => {
        await unlockUser(id);
        return { message: `${user.name} is unlocked.` };
      });
    case "end-sessions":
      return confirmChange(page, [], () =>
        endSessions(id, form.get("sessionId")?.toString() || undefined),
      );
    default:
      throw new HttpError(400, "That is not something this page can do.");
  }
}
