// Compares a file with the accounts. Each row and each open account agrees, or gives a finding.

import type { User } from "~/auth/users/model";
import { hasAccess } from "~/platform/access";
import { groupWithPauses, mapWithPauses } from "~/platform/pause";
import { tidyEmail } from "~/text";
import { type Identity, matcherOf, stayingIn } from "./identify";
import { type Finding, isAdmin, isOffer, offerMissing, offerNew, offersFor } from "./offers";
import { ask, describeAgreement } from "./questions";
import type { ReadFile } from "./read-file";
import { isGone, saysLeft } from "./row";

export interface Listed extends Identity {
  /** Why the row is not compared. With "error", the row stops the import and is reported elsewhere. */
  setAside?: "is left out" | "has no email address" | "error";
}

/** A finding about a row that nothing can be offered for. */
function remark({ row: { name, email, line }, account }: Identity, ...details: string[]): Finding {
  return { name, email, line, userId: account?.id, details };
}

/** The findings for one row. `isHeld` says that the account which has the row's address must keep it. */
function compareRow(identity: Identity, isHeld: boolean): Finding[] {
  const { row, account, holder } = identity;
  const placed = { row, holder, isHeld };
  const obstacles = saysLeft(row) || !(holder ?? account) ? [] : [...(row.statedProblems ?? [])];
  if (holder && isHeld && holder !== account && !isGone(row))
    obstacles.push(
      `The address belongs to ${holder.name}. To pass it on, change their email first`,
    );
  const remarks = obstacles.length > 0 ? [remark(identity, ...obstacles)] : [];
  if (account) return [...offersFor(account, placed), ...remarks];

  // A leaver is asked about only beside open accounts, as a closed one would not change either way.
  const candidates = identity.candidates.filter(({ person }) => !isGone(row) || hasAccess(person));
  if (candidates.length > 0) return ask(placed, candidates, obstacles);
  return row.leaving || holder || identity.candidates.length > 0 ? remarks : [offerNew(row)];
}

/** The findings for all the rows about one person, who may be in the file more than once. */
function compareRows(rows: Listed[], keepers: Set<User | undefined>): Finding[] {
  // Someone who was rehired may have a row for each spell, and then the current one counts.
  const standing = ({ row }: Listed) => (row.leaving ? 2 : saysLeft(row) ? 3 : Number(!!row.sign));
  const rank = (each: Listed) => 2 * standing(each) + Number(each.holder !== each.account);
  const [lead, ...others] = rows.sort((a, b) => rank(a) - rank(b));
  if (!lead) return [];
  const contrary = others.find(
    ({ row }) => saysLeft(row) && (lead.account || row.name === lead.row.name),
  )?.row;
  const saying =
    contrary && `Line ${lead.row.line} has them working here, but line ${contrary.line} does not`;
  const row =
    saying && !saysLeft(lead.row) ? { ...lead.row, sign: { saying, isWeak: true } } : lead.row;
  const repeated = (other: Listed) => (other.row.email === row.email ? "email" : "person");
  return [
    ...compareRow({ ...lead, row }, lead.holder !== undefined && keepers.has(lead.holder)),
    ...others
      .filter((other) => !saysLeft(other.row))
      .map((other) => remark(other, `The same ${repeated(other)} is on line ${row.line}`)),
  ];
}

async function compareUnlisted(
  people: Listed[],
  users: User[],
  { choices, isOfLeavers, elsewhere }: ReadFile,
): Promise<Finding[]> {
  const listed = new Set(people.map(({ account }) => account));
  const unsure = people.flatMap(({ row, candidates }) => (candidates[0] ? row : []));
  const rowsLike = await matcherOf(unsure);
  const leftAlone = new Set(choices.leaveAlone?.map(tidyEmail));
  const unlisted = users.filter((user) => !listed.has(user) && hasAccess(user));
  return mapWithPauses(unlisted, (user) => {
    const [{ id: userId, name, email }, [like]] = [user, rowsLike(user)];
    if (like || leftAlone.has(email) || isOfLeavers) {
      const doubt = like && `Line ${like.person.line} has their ${describeAgreement(like)}`;
      const details = ["The account is left alone"];
      return { name, email, userId, doubt, details, isExpected: true };
    }
    // A list of newcomers need not name everyone, and an owner is seldom on the payroll.
    const doubt = elsewhere?.(user)?.saying;
    const isExpected = !doubt && (isAdmin(user) || !choices.update);
    // On Node 20, objects that begin with a spread are much slower to read, and there may be thousands.
    return { doubt, isExpected, ...offerMissing(user) };
  });
}

/** No list closes the account of the admin who imports it. */
function spareImporter(actorId: string | undefined, finding: Finding): Finding {
  if (!isOffer(finding) || !finding.closes || finding.takesFrom) return finding;
  const { name, email, line, userId, group } = finding;
  if (userId !== actorId) return finding;
  const why =
    group === "missing"
      ? "This is you"
      : "The file has you as a leaver, and only another admin can close your account";
  return { name, email, line, userId, details: [why], isExpected: group === "missing" };
}

export async function compare(
  people: Listed[],
  users: User[],
  file: ReadFile,
  actorId: string | undefined,
): Promise<Finding[]> {
  const keepers = new Set([...stayingIn(people), users.find(({ id }) => id === actorId)]);
  // Rows are grouped by person. A leaver's row is not grouped by its address, which a newcomer may have by now.
  const groups = await groupWithPauses(
    people.filter(({ setAside }) => !setAside),
    ({ account, row, candidates }) => [
      account?.id ?? (!row.email || (saysLeft(row) && candidates[0]) ? `${row.line}` : row.email),
    ],
  );
  const findings = [
    ...(await mapWithPauses([...groups.values()], (rows) => compareRows(rows, keepers))).flat(),
    ...people
      .filter(({ setAside }) => setAside && setAside !== "error")
      .map((person) => ({ isExpected: true, ...remark(person, `The row ${person.setAside}`) })),
    ...(await compareUnlisted(people, users, file)),
  ];
  return findings.map((finding) => spareImporter(actorId, finding));
}
