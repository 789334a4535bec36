import { isAuthError, messageFor } from "~/auth/errors";
import type { FormerOwner } from "~/auth.server";
import { ConfirmationNeeded } from "~/forms/submit.server";

/** Turns "already exists" into a choice, if the address belongs to someone who has left. */
export function offerTakeOver(error: unknown): never {
  const owner = isAuthError(error) && (error.details?.formerOwner as FormerOwner | undefined);
  if (!owner) throw error;
  const [page, reactivate] = [`/admin/users/${owner.id}`, `Reactivate ${owner.name} instead`];
  throw new ConfirmationNeeded("AUTH_EMAIL_EXISTS", {
    field: "takeOverEmail",
    message: `${messageFor("AUTH_EMAIL_EXISTS")}. It is ${owner.name}'s, ${owner.isActive ? "whose access has ended" : "who is deactivated"}. If you take the address over, they keep their name and history, and lose their password.`,
    link: owner.isActive
      ? { to: page, label: `${reactivate}, with a new last day` }
      : { to: `${page}/reactivate`, label: reactivate },
  });
}
