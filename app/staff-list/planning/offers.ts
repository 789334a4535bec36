// What could be done about each difference between a row and an account.

import { diffPersonFields, type PersonEdit } from "~/auth/accounts/plan";
import { describeChanges } from "~/auth/audit/describe";
import { FIELD_NAMES } from "~/auth/person";
import { describeRoles, normalizeRoles, type UserRole } from "~/auth/roles";
import type { ImportChoices, OfferGroup } from "../choices";
import type { ListedPerson } from "../reading/row";
import { compare, isAdmin, type StaffAccount } from "./compare";

/** Something that the import can do for one person. */
export interface Offer {
  /** Names the offer in a form. It is the same each time that this file is compared with these accounts. */
  key: string;
  group: OfferGroup;
  /** What would change, or why, in words. */
  details: string[];
  /** Why it takes an admin to decide. */
  doubt?: string;
  isTicked: boolean;
  /** Ticking its whole group leaves it alone. */
  needsOwnTick?: boolean;
  /** It follows from the admin's answer to a question, and has no tick-box of its own. */
  isAnswer?: boolean;
  /** For an account that exists: what to change, and whether it is then active. */
  edit?: PersonEdit;
  isActive?: boolean;
}

function offer(group: OfferGroup, account: StaffAccount, more: Partial<Offer>): Offer {
  const changes = more.edit ? describeChanges(diffPersonFields(account, more.edit)) : [];
  const details = [...(more.details ?? []), ...changes];
  return { key: `${group}:${account.id}`, group, isTicked: false, ...more, details };
}

/** The roles that an account would have from this list, if they differ. It neither gains nor loses Admin. */
function rolesFor(account: StaffAccount, roles: UserRole[] | undefined): UserRole[] | undefined {
  const others = roles?.filter((role) => role !== "admin");
  const kept = others && normalizeRoles(isAdmin(account) ? [...others, "admin"] : others);
  return kept?.length && String(kept) !== String(account.roles) ? kept : undefined;
}

/** The row's values that differ from the account's. Another spelling of a name or a number is no difference. */
function editFor(account: StaffAccount, row: ListedPerson): PersonEdit {
  const { agrees } = compare(row, account);
  const edit: Record<string, unknown> = {};
  for (const field of FIELD_NAMES) {
    const listed = field === "roles" ? rolesFor(account, row.stated.roles) : row.stated[field];
    // People choose their own language, so a list only fills in one that is blank.
    const isKept =
      agrees.some((each) => each === field) || (field === "language" && account.language);
    if (listed && listed !== account[field] && !isKept) edit[field] = listed;
  }
  return edit;
}

export function offerNew({ line, person, stated, problems }: ListedPerson, doubt?: string): Offer {
  const lastDay = stated.accessEndsOn && `Last day ${stated.accessEndsOn}`;
  const details = [person && describeRoles(person.roles), stated.phone, lastDay, ...problems];
  return {
    key: `new:${line}`,
    group: "new",
    details: details.filter((each) => typeof each === "string"),
    doubt,
    isTicked: !doubt,
    needsOwnTick: doubt !== undefined,
  };
}

/** Ends the access of someone whose row says, or suggests, that they have left. */
export function offerLeft(account: StaffAccount, { leaving, sign, stated }: ListedPerson): Offer {
  if (leaving)
    return offer("left", account, { isActive: false, details: [leaving], isTicked: true });
  if (!sign)
    return offer("left", account, { edit: { accessEndsOn: stated.accessEndsOn }, isTicked: true });
  // If the admin confirms the sign, a ticked offer replaces this one, so their keys must differ.
  const key = `left:${account.id}:asked`;
  return offer("left", account, {
    key,
    isActive: false,
    doubt: sign.saying,
    needsOwnTick: isAdmin(account),
  });
}

function offerBack(account: StaffAccount, row: ListedPerson, today: string): Offer {
  const hasEnded = (account.accessEndsOn ?? today) < today;
  const edit = { ...(hasEnded && { accessEndsOn: null }), ...editFor(account, row) };
  const password = edit.email ? ["Needs a new password"] : [];
  return offer("back", account, {
    edit,
    isActive: true,
    doubt: row.sign?.saying,
    details: [`Gets back: ${describeRoles(edit.roles ?? account.roles)}`, ...password],
    needsOwnTick: isAdmin(account) || row.sign !== undefined || edit.email !== undefined,
  });
}

/** Offers that start unticked: roles from a job title, an empty last day, and gaining or losing Admin. */
export function offerUnsure(
  account: StaffAccount,
  { titleRoles = [], hasNoLastDay, stated }: ListedPerson,
): Offer[] {
  const roles = titleRoles.some((role) => role !== "admin")
    ? rolesFor(account, titleRoles)
    : undefined;
  const promoted =
    titleRoles.includes("admin") && normalizeRoles([...(roles ?? account.roles), "admin"]);
  const wanted = stated.roles ?? promoted;
  const maybe = (what: string, edit: PersonEdit, doubt: string) =>
    offer("maybeChanged", account, { key: `maybeChanged:${account.id}:${what}`, edit, doubt });
  return [
    roles && maybe(roles.join("-"), { roles }, "The job title points to other roles"),
    hasNoLastDay &&
      account.accessEndsOn &&
      maybe("lastDay", { accessEndsOn: null }, "The file gives no last day"),
    wanted &&
      wanted.includes("admin") !== isAdmin(account) &&
      offer("admin", account, { edit: { roles: wanted }, needsOwnTick: true }),
  ].filter((each) => typeof each === "object");
}

/** What makes an account agree with the row of someone who has not left: to reopen it, to update it, or nothing. */
export function offerUpdate(account: StaffAccount, row: ListedPerson, today: string): Offer[] {
  if (!account.hasAccess) return [offerBack(account, row, today)];
  const edit = editFor(account, row);
  return Object.keys(edit).length > 0 ? [offer("changed", account, { edit, isTicked: true })] : [];
}

export function offerMissing(account: StaffAccount, doubt?: string): Offer {
  const details = [describeRoles(account.roles)];
  return offer("missing", account, {
    isActive: false,
    details,
    doubt,
    needsOwnTick: isAdmin(account),
  });
}

/** Whether the import acts on this offer, given how it starts and what the admin has chosen. */
export function isChosen(
  offer: Offer,
  { update, deactivateMissing, ticks = {} }: ImportChoices,
): boolean {
  const { group, key, needsOwnTick, isTicked } = offer;
  if (offer.isAnswer || (group === "missing" && deactivateMissing && !needsOwnTick)) return true;
  if (!update) return group === "new" && isTicked;
  const ofGroup = ticks[group] && needsOwnTick ? undefined : ticks[group];
  return ofGroup ?? ticks[key] ?? isTicked;
}
