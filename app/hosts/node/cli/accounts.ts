import { recoverAccount, reopenAfterRestore } from "~/auth/accounts/recover";
import { replaceRole } from "~/auth/accounts/replace-role";
import { seedAccounts } from "~/auth/accounts/setup";
import { emailField, parseInput } from "~/auth/fields";
import { describeLifetime } from "~/auth/lifetimes";
import { clearGuesses } from "~/auth/lockout/guesses";
import type { UserRole } from "~/auth/roles";
import { createUser, isAuthError, listUsers, reportChange } from "~/auth.server";
import { OperatorError } from "~/platform/runtime/config";
import { countPeople, tidyEmail } from "~/text";
import { promptLine, promptPassword } from "./prompt";
import { asSystem, printQrCode, printToStderr, requireExistingDatabase } from "./run";

export async function createAdmin(options: { name?: string; email?: string }): Promise<void> {
  const name = options.name ?? (await promptLine("Name", "--name"));
  const email = parseInput(emailField, options.email ?? (await promptLine("Email", "--email")));
  const password = await promptPassword();
  await asSystem(async () => {
    const admin = await createUser({ name, email, password, roles: ["admin"] }).catch((error) => {
      if (!isAuthError(error, "AUTH_EMAIL_EXISTS")) throw error;
      throw new OperatorError(
        `${error.message}. To get back into it: gatehouse reset-link ${email} --make-admin`,
      );
    });
    await clearGuesses([admin.email]);
    console.log(`${admin.name} is now an admin, and signs in as ${admin.email}.`);
  });
}

export function printResetLink(address: string, options: { makeAdmin?: boolean }): Promise<void> {
  requireExistingDatabase();
  return asSystem(async () => {
    const email = tidyEmail(address);
    const user = (await listUsers({ search: email })).find((each) => each.email === email);
    if (!user) throw new OperatorError(`User not found: ${email}`);

    const { result: link, points } = await reportChange(() =>
      recoverAccount(user.id, options),
    ).catch((error) => {
      if (!isAuthError(error, "AUTH_INVALID_INPUT")) throw error;
      throw new OperatorError(
        `${error.message}. With --make-admin, the account is reopened as an admin's.`,
      );
    });
    for (const point of points) printToStderr(point);
    printToStderr(
      `This link lets ${user.name} choose a new password. It works once, for ${describeLifetime("reset-password")}.`,
    );
    console.log(link);
    printQrCode(link);
  });
}

export function replaceRoleOfAll(old: string, next: UserRole | undefined): Promise<void> {
  requireExistingDatabase();
  return asSystem(async () => {
    const count = await replaceRole(old, next);
    if (count === 0) throw new OperatorError(`Nobody holds the role ${old}.`);
    const people = countPeople(count);
    console.log(
      next ? `Gave ${people} ${next} in place of ${old}.` : `Took ${old} from ${people}.`,
    );
  });
}

export function reopen({ deactivate = [] }: { deactivate?: string[] }): Promise<void> {
  requireExistingDatabase();
  return asSystem(async () => {
    const wasClosed = await reopenAfterRestore(deactivate.map(tidyEmail));
    if (deactivate.length > 0) console.log(`Deactivated ${deactivate.join(", ")}.`);
    console.log(wasClosed ? "Sign-in is open again." : "Sign-in was open already.");
  });
}

export function seed(): Promise<void> {
  return asSystem(async () => {
    const accounts = await seedAccounts();
    if (!accounts)
      throw new OperatorError("This database has users already, so nothing was seeded.");
    printToStderr("Each role now has an account. These passwords will not be shown again.");
    for (const { role, email, password } of accounts)
      console.log(`${role.padEnd(13)} ${email.padEnd(27)} ${password}`);
  });
}
