// What each kind of change does to an account. These functions read and write nothing, so a review
// can show the very plan that `savePlans` would carry out.

import { z } from "zod";
import { hasAccess } from "~/platform/access";
import type { PersonField } from "~db/schema";
import type { Actor, AuditChanges, AuditEvent } from "../audit/record";
import type { AuditKind } from "../audit-kinds";
import { invalidInput } from "../errors";
import { newEmailField, parseInput } from "../fields";
import { expiryOf } from "../lifetimes";
import { FIELD_NAMES } from "../person";
import { normalizeRoles } from "../roles";
import { isPassedOn } from "../shown-email";
import type { Account, UserRow } from "../users/model";

/** A way in that a change can revoke. "other sessions" spares the session of the browser that makes the change. */
export type Credential = "sessions" | "other sessions" | "links" | "invitation" | "password";

export interface AccountPlan {
  before: Account;
  after: Account;
  ends: Credential[];
  events: Pick<AuditEvent, "kind" | "changes">[];
}

/** New values for a person's fields. Undefined leaves a field alone, and null clears it. */
export type PersonEdit = Partial<Pick<UserRow, PersonField>>;

/** The plan that changes nothing. Each function below adds a step to a plan. */
export function emptyPlanFor(account: Account): AccountPlan {
  return { before: account, after: account, ends: [], events: [] };
}

export const changesAccount = ({ before, after }: AccountPlan): boolean => before !== after;

export function withAccountValues(
  plan: AccountPlan,
  values: Partial<Account>,
  ...ends: Credential[]
): AccountPlan {
  return { ...plan, after: { ...plan.after, ...values }, ends: [...plan.ends, ...ends] };
}

export function withAuditEvent(
  plan: AccountPlan,
  kind: AuditKind,
  changes?: AuditChanges,
): AccountPlan {
  return { ...plan, events: [...plan.events, { kind, changes }] };
}

function withoutSessionsOrLinks(plan: AccountPlan): AccountPlan {
  return withAccountValues(plan, { invitationExpiresAt: null }, "sessions", "links");
}

/** Ends the password, sessions and links, and makes the throttle forget the person's known browsers. */
function withoutCredentials(plan: AccountPlan): AccountPlan {
  const now = new Date();
  const noPassword = { hasPassword: false, mustChangePassword: false, passwordEndsAt: now };
  return withAccountValues(
    withoutSessionsOrLinks(plan),
    { ...noPassword, browsersKnownSince: now },
    "password",
  );
}

/** Reactivating ends sessions and links too, so that none from before can come back. */
export function withActive(plan: AccountPlan, isActive: boolean): AccountPlan {
  if (plan.after.isActive === isActive) return plan;
  const kind = isActive ? "user_reactivated" : "user_deactivated";
  return withAuditEvent(withAccountValues(withoutSessionsOrLinks(plan), { isActive }), kind);
}

export function diffPersonFields(from: PersonEdit, to: PersonEdit): AuditChanges {
  const changes: AuditChanges = {};
  for (const field of FIELD_NAMES) {
    const [before, after] = [from[field] ?? null, to[field]];
    if (after !== undefined && JSON.stringify(before) !== JSON.stringify(after))
      changes[field] = { from: before, to: after };
  }
  return changes;
}

function withNewEmail(plan: AccountPlan, staysOpen: boolean): AccountPlan {
  const fresh = { lockedUntil: null, invitationExpiresAt: null, browsersKnownSince: new Date() };
  // A closed account that gets a new address is meant for someone else, so the old password must end.
  return staysOpen
    ? withAccountValues(plan, fresh, "other sessions", "links")
    : withAccountValues(withoutCredentials(plan), fresh);
}

export function withEdit(plan: AccountPlan, edit: PersonEdit): AccountPlan {
  const changes = diffPersonFields(plan.after, edit);
  const values = Object.entries(changes).map(([field, { to }]) => [field, to]);
  if (values.length === 0) return plan;
  if (changes.email) parseInput(z.object({ email: newEmailField }), edit);

  let edited = withAccountValues(plan, Object.fromEntries(values));
  const staysOpen = hasAccess(plan.after) && hasAccess(edited.after);
  // Sessions and links end with access, and none from before may work when it resumes.
  if (changes.accessEndsOn && !staysOpen) edited = withoutSessionsOrLinks(edited);
  if (changes.email) edited = withNewEmail(edited, staysOpen);
  return withAuditEvent(edited, changes.roles ? "roles_changed" : "user_updated", changes);
}

export function withRolesAdded(plan: AccountPlan, roles: string[]): AccountPlan {
  return withEdit(plan, { roles: normalizeRoles([...plan.after.roles, ...roles]) });
}

export function withRolesRemoved(plan: AccountPlan, roles: string[]): AccountPlan {
  const { name, roles: held } = plan.after;
  const kept = normalizeRoles(held.filter((role) => !roles.includes(role)));
  if (kept.length === 0) throw invalidInput(`${name} must keep at least one role`, "roles");
  return withEdit(plan, { roles: kept });
}

export function withSecured(plan: AccountPlan): AccountPlan {
  return withAuditEvent(
    withAccountValues(withoutCredentials(plan), { securedAt: new Date() }),
    "user_secured",
  );
}

/** Plans a temporary password. The caller stores the password's hash. */
export function withTemporaryPassword(plan: AccountPlan, actor: Actor): AccountPlan {
  if (!hasAccess(plan.after))
    throw invalidInput(`${plan.after.name} has no access, so a password would not work`);
  if (isPassedOn(plan.after.email))
    throw invalidInput(`Give ${plan.after.name} an email first, to sign in with`);
  const temporary = withAccountValues(withoutSessionsOrLinks(plan), {
    hasPassword: true,
    mustChangePassword: true,
    passwordEndsAt: expiryOf("temporary-password"),
    passwordShownTo: actor?.id ?? null,
    lockedUntil: null,
  });
  return withAuditEvent(temporary, "temporary_password_set");
}

/** Plans an invitation. The caller makes the link. */
export function withInvitation(plan: AccountPlan): AccountPlan {
  const invited = withAccountValues(
    plan,
    { invitationExpiresAt: expiryOf("invitation") },
    "invitation",
  );
  return withAuditEvent(invited, "invitation_sent");
}

/** Frees a closed account's email address, and leaves a placeholder at `domain.invalid` in its place. */
export function withEmailReleased(plan: AccountPlan, domain: string): AccountPlan {
  const email = `${plan.after.id.toLowerCase()}@${domain}.invalid`;
  return withAccountValues(withoutCredentials(plan), { email, lockedUntil: null });
}
