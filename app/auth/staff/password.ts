import { transaction } from "~/platform/database";
import { confirmPassword, lockConfirmedUser } from "../core/accounts/confirm-password";
import { replacePassword } from "../core/accounts/replace-password";
import { recordEvent } from "../core/audit/record";
import { requireSession } from "../core/guards/guards";
import { hashNewPassword } from "../core/passwords/policy";
import { forgetSession } from "../core/sessions/current";
import { AuthError } from "../errors";

export async function changePassword(input: {
  currentPassword: string;
  password: string;
}): Promise<void> {
  const { user, session } = await requireSession({ allowTemporaryPassword: true });
  const oldHash = await confirmPassword(user, input.currentPassword);
  if (input.password.normalize("NFKC") === input.currentPassword.normalize("NFKC")) {
    const message = "Choose a password that is different from the current one";
    throw new AuthError("AUTH_WEAK_PASSWORD", { message, field: "password" });
  }
  const newHash = await hashNewPassword(input.password, user);

  await transaction(async () => {
    const person = await lockConfirmedUser(user.id, oldHash);
    await replacePassword(person, newHash, session.id);
    await recordEvent({ kind: "password_changed", actor: person, subject: person });
  });
  forgetSession();
}
