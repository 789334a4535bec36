// What could be done about each difference between a row and an account.

import { differences, type Edit } from "~/auth/accounts/edit";
import { describeChanges } from "~/auth/audit/describe";
import { describeRoles, normalizeRoles, type UserRole } from "~/auth/roles";
import type { User } from "~/auth/users/model";
import { hasAccess, isPastLastDay } from "~/platform/access";
import type { OfferGroup } from "./choices";
import { type ReadRow, type Stated, saysLeft } from "./row";

/** Something in which the file and the accounts differ. */
export interface Finding {
  name: string;
  email: string;
  /** The row that it comes from. Someone who is not in the file has none. */
  line?: number;
  /** The account that it is about, if there is one. */
  userId?: string;
  /** What would change, or why, in words. */
  details: string[];
  /** Why it takes an admin to decide. */
  doubt?: string;
  /** What its sign of leaving goes by in `statuses`. */
  sign?: string;
  /** The admin chose this, or it is so of any list. It is named, and needs no answer. */
  isExpected?: boolean;
}

/** A finding that the import can act on. */
export interface Offer extends Finding {
  /** The same each time that this file is compared with these accounts. */
  key: string;
  group: OfferGroup;
  marking?: ReadRow["marking"];
  isTicked: boolean;
  /** It concerns an admin, or is in doubt, so ticking its whole group leaves it alone. */
  needsOwnTick?: boolean;
  /** It ends someone's access at once. */
  closes?: boolean;
  /** For an account that exists: what to change, and whether it is then active. */
  edit?: Edit;
  isActive?: boolean;
  /** The account that would be closed, and lose its address to this person. */
  takesFrom?: Pick<User, "id" | "name" | "email">;
  /** What else differs, which is offered only once this has been done. */
  later?: string[];
  /** No row has the account's address, so `deactivateMissing` ticks it. */
  isUnlisted?: boolean;
  /** Its doubt is too slight to hold up an import that only adds people. */
  isLikely?: boolean;
}

export const isOffer = (finding: Finding): finding is Offer => "group" in finding;
export const isAdmin = (user: User): boolean => user.roles.includes("admin");

/** The same offer, as a question: nothing is ticked until an admin has answered it. */
export function asQuestion(offer: Offer, doubt: string): Offer {
  return { ...offer, doubt, isTicked: false, needsOwnTick: true };
}

function offer(
  group: OfferGroup,
  user: User,
  row: ReadRow | undefined,
  more: Partial<Offer>,
): Offer {
  const { id, name, email } = user;
  const changes = differences(
    { ...user, phone: user.phone ?? null, accessEndsOn: user.accessEndsOn ?? null },
    more.edit ?? {},
  );
  const details = [...(more.details ?? []), ...describeChanges(changes)];
  return {
    key: `${group}:${id}`,
    group,
    name,
    email,
    line: row?.line,
    marking: row?.marking,
    userId: id,
    isTicked: false,
    ...more,
    details,
  };
}

/** These roles for this account. Whether they are an admin is left as it is. */
function rolesFor(user: User, roles: UserRole[] | undefined): UserRole[] | undefined {
  const others = roles?.filter((role) => role !== "admin");
  const kept = others && normalizeRoles(isAdmin(user) ? [...others, "admin"] : others);
  return kept?.length && String(kept) !== String(user.roles) ? kept : undefined;
}

/** The row's values that differ from the account's. */
function editFor(user: User, stated: Stated = {}): Edit {
  const wanted = { ...stated, roles: rolesFor(user, stated.roles) };
  return Object.fromEntries(
    Object.entries(wanted).filter(
      ([field, value]) => value !== undefined && value !== user[field as keyof Stated],
    ),
  );
}

export function offerNew(row: ReadRow): Offer {
  const { line, name, email, person, stated = {}, problems, marking, sign } = row;
  const lastDay = stated.accessEndsOn && `Last day ${stated.accessEndsOn}`;
  const details = [person && describeRoles(person.roles), stated.phone, lastDay, ...problems];
  return {
    key: `new:${line}`,
    group: "new",
    name,
    email,
    line,
    marking,
    details: details.filter((each) => typeof each === "string"),
    doubt: sign?.saying,
    sign: sign?.text,
    isTicked: !sign,
    needsOwnTick: sign && !marking,
    isLikely: sign?.isWeak,
  };
}

/** What it costs the holder of an address that someone else is given it. */
function taking(holder: User): Pick<Offer, "takesFrom" | "closes"> & { doubt: string } {
  const closes = hasAccess(holder);
  return {
    takesFrom: { id: holder.id, name: holder.name, email: holder.email },
    closes,
    doubt: closes
      ? `The address belongs to ${holder.name} (${describeRoles(holder.roles)}), whose account would be closed`
      : `The address belongs to the closed account of ${holder.name}`,
  };
}

export function offerTakeOver(row: ReadRow, holder: User): Offer {
  const { doubt, ...cost } = taking(holder);
  const key = `takeOver:${row.line}`;
  return asQuestion({ ...offerNew(row), ...cost, key, group: "takeOver", isLikely: false }, doubt);
}

export function offerNewEmail(user: User, row: ReadRow, holder: User | undefined): Offer {
  return offer("newEmail", user, row, {
    edit: { ...editFor(user, row.stated), email: row.email },
    later: laterFor(user, row),
    needsOwnTick: isAdmin(user) || holder !== undefined,
    ...(holder && taking(holder)),
  });
}

export function offerNewName(user: User, row: ReadRow): Offer {
  const details = [`Keeps the password${isAdmin(user) ? ", and Admin" : ""}`];
  return offer("newName", user, row, {
    later: laterFor(user, row),
    edit: editFor(user, row.stated),
    details,
    needsOwnTick: true,
  });
}

/** Closes the account of someone whose row says, or suggests, that they have left. */
export function offerLeft(user: User, row: ReadRow): Offer {
  const { leaving, sign, stated = {} } = row;
  const closing = { closes: true, isUnlisted: row.email !== user.email && !isAdmin(user) };
  if (leaving)
    return offer("left", user, row, {
      ...closing,
      isActive: false,
      details: [leaving],
      isTicked: true,
    });
  if (!sign)
    return offer("left", user, row, {
      ...closing,
      edit: { accessEndsOn: stated.accessEndsOn },
      isTicked: true,
    });
  return offer("left", user, row, {
    ...closing,
    // An empty box beside this question must not undo the tick that an answer about its column brings.
    key: `left:${user.id}${sign.marking ? "" : ":asked"}`,
    isActive: false,
    doubt: sign.saying,
    sign: sign.text,
    needsOwnTick: sign.isWeak || isAdmin(user),
  });
}

export function offerBack(user: User, row: ReadRow): Offer {
  const { stated = {}, sign } = row;
  const edit = editFor(user, stated);
  return offer("back", user, row, {
    edit: { ...edit, ...(isPastLastDay(user) && { accessEndsOn: stated.accessEndsOn ?? null }) },
    isActive: true,
    later: laterFor(
      { ...user, accessEndsOn: isPastLastDay(user) ? undefined : user.accessEndsOn },
      row,
    ),
    details: [`Gets back: ${describeRoles(edit.roles ?? user.roles)}`],
    doubt: sign?.saying,
    needsOwnTick: isAdmin(user) || sign !== undefined,
  });
}

/** Offers for what a list does not settle: what it only implies, and who is an admin. */
function offerUnsure(user: User, row: ReadRow): Offer[] {
  const { roles: titled = [], hasNoLastDay } = row.implied ?? {};
  const roles = titled.some((role) => role !== "admin") ? rolesFor(user, titled) : undefined;
  const stated = row.stated?.roles;
  const maybe = (what: string, edit: Edit, doubt: string) =>
    offer("maybeChanged", user, row, { key: `maybeChanged:${user.id}:${what}`, edit, doubt });
  return [
    roles && maybe(roles.join("-"), { roles }, "The job title points to other roles"),
    hasNoLastDay &&
      user.accessEndsOn &&
      maybe("lastDay", { accessEndsOn: null }, "The file gives no last day"),
    stated &&
      stated.includes("admin") !== isAdmin(user) &&
      offer("admin", user, row, { edit: { roles: stated }, needsOwnTick: true }),
  ].filter((each) => typeof each === "object");
}

const laterFor = (user: User, row: ReadRow) =>
  offerUnsure(user, row).flatMap(({ details }) => details);

/** For a row that is surely this account's. */
export function offersForAccount(user: User, row: ReadRow): Offer[] {
  const { sign, marking, stated = {} } = row;
  const isGone = saysLeft(row) || isPastLastDay(stated);
  if (!hasAccess(user)) return isGone ? [] : [offerBack(user, row)];
  const offers = isGone || sign ? [offerLeft(user, row)] : [];
  if (isGone || row.statedProblems?.length) return offers;

  const edit = editFor(user, stated);
  if (Object.keys(edit).length > 0)
    offers.push(offer("changed", user, row, { edit, isTicked: !marking }));
  return [...offers, ...offerUnsure(user, row)];
}

export function offerMissing(user: User): Offer {
  return offer("missing", user, undefined, {
    isActive: false,
    closes: true,
    details: [describeRoles(user.roles)],
    needsOwnTick: isAdmin(user),
    isUnlisted: !isAdmin(user),
  });
}
