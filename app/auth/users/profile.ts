import { queueMail } from "~/mail/outbox";
import { emailChangeRequestedLetter } from "~/mail/templates";
import { lock, transaction } from "~/platform/database";
import { recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { parseInput } from "../fields";
import { requireUser } from "../guards";
import { mailLink, requireLinkAllowance } from "../links/mail";
import { invalidLink, spendLink } from "../links/tokens";
import { confirmPassword, lockConfirmedUser } from "../passwords/change";
import { forgetSession } from "../sessions/current";
import { personSchema } from "./create";
import { applyEdit, refuseIfStale } from "./edit";
import { toUser, type User } from "./model";
import { emailExists, lockUser, takenEmails } from "./store";
import { editSchema, type UpdateOptions, type UpdateUserDTO } from "./update";

const profileSchema = editSchema.pick({ name: true, phone: true });

export async function updateProfile(
  data: Pick<UpdateUserDTO, "name" | "phone">,
  { seen }: UpdateOptions = {},
): Promise<User> {
  const { id } = await requireUser();
  const edit = parseInput(profileSchema, data);
  const updated = await transaction(async () => {
    const person = await lockUser(id);
    refuseIfStale(person, edit, seen);
    return applyEdit(person, person, edit);
  });
  forgetSession();
  return toUser(updated);
}

/** Nothing changes until the link mailed to the new address is used. */
export async function requestEmailChange(input: {
  email: string;
  currentPassword: string;
}): Promise<void> {
  const user = await requireUser();
  const { email } = parseInput(personSchema.pick({ email: true }), input);
  const confirmedHash = await confirmPassword(user, input.currentPassword);
  if (email === user.email) throw invalidInput("That is already your email", "email");

  await transaction(async () => {
    const person = await lockConfirmedUser(user.id, confirmedHash);
    await lock(`links to:${email}`);
    if ((await takenEmails([email])).size > 0) throw emailExists();
    await requireLinkAllowance(email);

    const letter = emailChangeRequestedLetter(person.name, email);
    await queueMail([{ userId: person.id, to: person.email, letter }]);
    await mailLink("confirm-email", person, email);
    const changes = { email: { from: person.email, to: email } };
    await recordEvent({ kind: "email_change_requested", actor: person, subject: person, changes });
  });
}

export async function confirmEmailChange(token: string): Promise<void> {
  await transaction(async () => {
    const { owner, newEmail } = await spendLink("confirm-email", token);
    if (!newEmail) throw invalidLink("confirm-email");
    await applyEdit(owner, owner, { email: newEmail });
  });
  forgetSession();
}
