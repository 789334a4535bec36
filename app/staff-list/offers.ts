// What could be done about each difference between a row and an account.

import type { Edit } from "~/auth/accounts/plan";
import { differences } from "~/auth/accounts/plan";
import { describeChanges } from "~/auth/audit/describe";
import { FIELD_NAMES } from "~/auth/person";
import { describeRoles, normalizeRoles, type UserRole } from "~/auth/roles";
import type { User } from "~/auth/users/model";
import { hasAccess, isPastLastDay } from "~/platform/access";
import { numberKey } from "~/text";
import type { OfferGroup } from "./choices";
import { isGone, type ReadRow } from "./row";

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
  /** The text that suggests they have left. The admin's answer is kept under it, in `statuses`. */
  sign?: string;
  /** This difference is no surprise, such as a row that the admin left out. It is listed, and not asked about. */
  isExpected?: boolean;
}

/** A finding that the import can act on. */
export interface Offer extends Finding {
  /** Names the offer in a form. It is the same each time that this file is compared with these accounts. */
  key: string;
  group: OfferGroup;
  marking?: ReadRow["marking"];
  isTicked: boolean;
  isTickedAtFirst?: boolean;
  /** It concerns an admin, or is in doubt, so ticking its whole group leaves it alone. */
  needsOwnTick?: boolean;
  /** The answers to "who is this row?" that choose this offer: "same", "new" or an account's email. */
  answeredBy?: string[];
  /** It ends someone's access at once. */
  closes?: boolean;
  makesAdmin?: boolean;
  /** For an account that exists: what to change, and whether it is then active. */
  edit?: Edit;
  isActive?: boolean;
  /** The account that would be closed, and lose its address to this person. */
  takesFrom?: Pick<User, "id" | "name" | "email">;
  /** Further differences for this person, in words. The next import offers them. */
  later?: string[];
  /** No row has the account's address, so `deactivateMissing` ticks it. */
  isUnlisted?: boolean;
  /** The doubt is slight. The command, which cannot ask, acts on this offer unless it is given `--strict`. */
  isLikely?: boolean;
}

/** A row, with the account that has its address. */
export interface Placed {
  row: ReadRow;
  holder?: User;
  /** The account with this address belongs to someone who still works here, so nobody else can have it. */
  isHeld: boolean;
}

export const isOffer = (finding: Finding): finding is Offer => "group" in finding;
export const isAdmin = (user: User): boolean => user.roles.includes("admin");

function offer(
  group: OfferGroup,
  user: User,
  row: ReadRow | undefined,
  more: Partial<Offer>,
): Offer {
  const { id, name, email } = user;
  const changes = more.edit ? describeChanges(differences(user, more.edit)) : [];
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
    details: [...(more.details ?? []), ...changes],
  };
}

/** The roles that an account would have from this list, if they differ. It neither gains nor loses Admin. */
function rolesFor(user: User, roles: UserRole[] | undefined): UserRole[] | undefined {
  const others = roles?.filter((role) => role !== "admin");
  const kept = others && normalizeRoles(isAdmin(user) ? [...others, "admin"] : others);
  return kept?.length && String(kept) !== String(user.roles) ? kept : undefined;
}

/** The row's values that differ from the account's, but for its address. */
function editFor(user: User, { stated = {} }: ReadRow): Edit {
  const roles = rolesFor(user, stated.roles);
  const edit: Record<string, unknown> = roles ? { roles } : {};
  for (const field of FIELD_NAMES) {
    const [listed, known] = [stated[field], user[field]];
    if (!listed || listed === known || field === "email" || field === "roles") continue;
    if (field !== "staffNumber" || numberKey(`${listed}`) !== numberKey(user.staffNumber))
      edit[field] = listed;
  }
  return edit;
}

/** The part of an offer that takes an address from the account that has it, which is then closed. */
function takeAddressFrom(holder: User | undefined): Partial<Offer> {
  if (!holder) return {};
  const { id, name, email, roles } = holder;
  const closes = hasAccess(holder);
  const doubt = closes
    ? `The address belongs to ${name} (${describeRoles(roles)}), whose account would be closed`
    : `The address belongs to the closed account of ${name}`;
  return { takesFrom: { id, name, email }, closes, doubt };
}

/** Adds the row's address to an edit, if it is a new one that this account can have. */
function withAddress(user: User, { row, holder, isHeld }: Placed, edit: Edit): Partial<Offer> {
  const email = row.stated?.email;
  if (!email || holder === user || isHeld) return { edit };
  return { edit: { ...edit, email }, ...takeAddressFrom(holder) };
}

export function offerNew(row: ReadRow, holder?: User, doubt = row.sign?.saying): Offer {
  const { line, name, email, person, stated = {}, problems, marking, sign } = row;
  const lastDay = stated.accessEndsOn && `Last day ${stated.accessEndsOn}`;
  const details = [person && describeRoles(person.roles), stated.phone, lastDay, ...problems];
  const group = holder ? "takeOver" : "new";
  return {
    key: `${group}:${line}`,
    group,
    name,
    email,
    line,
    marking,
    details: details.filter((each) => typeof each === "string"),
    isTicked: false,
    isTickedAtFirst: !sign,
    makesAdmin: person?.roles.includes("admin"),
    doubt,
    sign: sign?.text,
    needsOwnTick: sign && !marking,
    isLikely: sign?.isWeak,
    ...takeAddressFrom(holder),
  };
}

/** Closes the account of someone whose row says, or suggests, that they have left. */
function offerLeft(user: User, row: ReadRow): Offer {
  const { leaving, sign, stated = {} } = row;
  const isUnlisted = row.email !== user.email && !isAdmin(user);
  const closing = (more: Partial<Offer>) =>
    offer("left", user, row, { closes: true, isUnlisted, ...more });
  if (leaving) return closing({ isActive: false, details: [leaving], isTickedAtFirst: true });
  if (!sign) return closing({ edit: { accessEndsOn: stated.accessEndsOn }, isTickedAtFirst: true });
  return closing({
    // If the admin confirms the sign, a ticked offer replaces this one. Their keys differ, so that this clear box does not clear that one.
    key: `left:${user.id}${sign.marking ? "" : ":asked"}`,
    isActive: false,
    doubt: sign.saying,
    sign: sign.text,
    needsOwnTick: sign.isWeak || isAdmin(user),
  });
}

function offerBack(user: User, placed: Placed): Offer {
  const { row } = placed;
  const accessEndsOn = isPastLastDay(user) ? undefined : user.accessEndsOn;
  const lastDay = isPastLastDay(user) ? { accessEndsOn: null } : {};
  const change = withAddress(user, placed, { ...lastDay, ...editFor(user, row) });
  const { roles = user.roles, email } = change.edit ?? {};
  return offer("back", user, row, {
    doubt: row.sign?.saying,
    ...change,
    isActive: true,
    later: laterFor({ ...user, accessEndsOn }, row),
    details: [`Gets back: ${describeRoles(roles)}`, ...(email ? ["Needs a new password"] : [])],
    needsOwnTick: isAdmin(user) || row.sign !== undefined || email !== undefined,
  });
}

/** Offers that start unticked: roles from a job title, an empty last day, and gaining or losing Admin. */
function offerUnsure(user: User, row: ReadRow): Offer[] {
  const { roles: titled = [], hasNoLastDay } = row.implied ?? {};
  const roles = titled.some((role) => role !== "admin") ? rolesFor(user, titled) : undefined;
  const promoted = titled.includes("admin") && normalizeRoles([...(roles ?? user.roles), "admin"]);
  const [wanted, makesAdmin] = [row.stated?.roles ?? promoted, !isAdmin(user)];
  const maybe = (what: string, edit: Edit, doubt: string) =>
    offer("maybeChanged", user, row, { key: `maybeChanged:${user.id}:${what}`, edit, doubt });
  return [
    roles && maybe(roles.join("-"), { roles }, "The job title points to other roles"),
    hasNoLastDay &&
      user.accessEndsOn &&
      maybe("lastDay", { accessEndsOn: null }, "The file gives no last day"),
    wanted &&
      wanted.includes("admin") === makesAdmin &&
      offer("admin", user, row, { edit: { roles: wanted }, needsOwnTick: true, makesAdmin }),
  ].filter((each) => typeof each === "object");
}

const laterFor = (user: User, row: ReadRow) =>
  offerUnsure(user, row).flatMap(({ details }) => details);

/** The offer behind the answer "this row is that account": update it, close it or reopen it. */
export function offerSame(user: User, placed: Placed): Offer {
  const { row } = placed;
  if (isGone(row)) return offerLeft(user, row);
  if (!hasAccess(user)) return offerBack(user, placed);
  const change = withAddress(user, placed, editFor(user, row));
  const group = change.edit?.email ? "newEmail" : "newName";
  return offer(group, user, row, { ...change, later: laterFor(user, row) });
}

/** The offers for a row that surely belongs to this account. */
export function offersFor(user: User, placed: Placed): Offer[] {
  const { row } = placed;
  if (!hasAccess(user)) return isGone(row) ? [] : [offerBack(user, placed)];
  const offers = isGone(row) || row.sign ? [offerLeft(user, row)] : [];
  if (isGone(row) || row.statedProblems?.length) return offers;

  const [edit, move] = [editFor(user, row), withAddress(user, placed, {})];
  if (Object.keys(edit).length > 0)
    offers.push(offer("changed", user, row, { edit, isTickedAtFirst: !row.marking }));
  if (move.edit?.email) {
    const needsOwnTick = isAdmin(user) || placed.holder !== undefined;
    offers.push(offer("newEmail", user, row, { ...move, needsOwnTick, answeredBy: ["same"] }));
  }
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
