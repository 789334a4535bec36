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
import { HttpError } from "~/platform/http/http-error";
import { localPath } from "~/platform/http/local-path";
import { type Confirmation, confirmChange, confirmLink } from "../after-change.server";
import { personPath } from "../paths";

/** Which button was pressed, if it was not Save. Two of them need their value for something else. */
export function buttonOf(form: FormData): string | undefined {
  if (form.has("open")) return "open";
  return form.has("sessionId") ? "end-sessions" : form.get("intent")?.toString();
}

async function endSessions(id: string, sessionId: string | undefined): Promise<Confirmation> {
  const whose = id === (await requireUser()).id ? "Your other" : "Their";
  await endUserSessions(id, sessionId);
  return { message: `${sessionId ? "That device has" : `${whose} devices have`} been signed out.` };
}

type Press = (user: User, form: FormData) => Promise<Confirmation>;

const BUTTONS: Record<string, Press> = {
  invite: async (user) => confirmLink(user, "invitation", await sendInvitation(user.id)),
  "reset-link": async (user) => confirmLink(user, "reset link", await sendResetLink(user.id)),
  "cancel-invitation": ({ id }) =>
    cancelInvitation(id).then(() => ({ message: "The invitation has been cancelled." })),
  unlock: ({ id, name }) => unlockUser(id).then(() => ({ message: `${name} is unlocked.` })),
  "end-sessions": ({ id }, form) => endSessions(id, form.get("sessionId")?.toString() || undefined),
};

/** Does what one of the buttons on a person's page asks. */
export async function pressButton(user: User, form: FormData, url: URL): Promise<Response> {
  const [button = "", page] = [buttonOf(form), personPath(user.id, url.searchParams)];
  if (button === "open") return redirect(localPath(form.get("open")?.toString() ?? page));
  const press = Object.hasOwn(BUTTONS, button) && BUTTONS[button];
  if (!press) throw new HttpError(400, "That is not something this page can do.");
  const saysWayIn = button === "unlock" || button === "cancel-invitation";
  return confirmChange(page, saysWayIn ? [user.id] : [], () => press(user, form));
}
