import { createHash } from "node:crypto";
import type { InviteUserDTO } from "~/auth/accounts/add";
import type { Actor } from "~/auth/audit/record";
import { listUsers } from "~/auth/directory/list";
import { FIELD_NAMES } from "~/auth/person";
import type { User } from "~/auth/users/model";
import { isMadeUp } from "~/mail/outbox";
import { hasAccess, isPastLastDay } from "~/platform/access";
import { groupWithPauses, mapWithPauses, rest } from "~/platform/pause";
import { countPeople, tidyEmail } from "~/text";
import { addsSomeone, type ImportChoices } from "./choices";
import { compare, type Listed } from "./compare";
import { type Identity, identify } from "./identify";
import { isOffer, type Offer } from "./offers";
import { isQuestion, type Question } from "./questions";
import type { ReadFile } from "./read-file";
import { closedBy, type Difference, findRemaining } from "./remaining";
import type { ReadRow } from "./row";
import { tickedAmong } from "./ticks";

export interface ImportRow extends ReadRow {
  result: "create" | "skip" | "error";
  /** It is skipped by choice, and not because of what it says. */
  isLeftOut?: boolean;
}

export interface ImportPlan {
  rows: ImportRow[];
  counts: Record<ImportRow["result"], number>;
  notes: string[];
  /** Those who will be made admins. */
  admins: { name: string; email: string }[];
  /** The newcomers whom `invite` passes over. */
  uninvited: { name: string; email: string; why: string }[];
  /** Each difference between the file and the accounts. Those that are ticked will be acted on. */
  offers: Offer[];
  /** The rows that may be an account's. The offers for their lines are the answers. */
  questions: Question[];
  /** How many accounts it closes, and how many it changes in any other way. */
  closed: number;
  changed: number;
  /** Each row and open account that will still differ from the file. All others will agree with it. */
  remaining: Difference[];
  /** How many accounts it closes, if that is so many that it needs `allowMany`. */
  closesMany?: number;
  /** Shows whether the plan is still the one that was previewed. Ticks and roles other than Admin do not change it. */
  digest: string;
}

/** Whether an import closes so many accounts that its file may be cut off, filtered or the wrong one. */
const isMany = (closed: number, open: number) =>
  (closed >= 3 && closed > open / 2) || (closed > 5 && closed > open / 5);

function withError(person: Identity, fault: Partial<ReadRow>): Listed {
  return { ...person, row: { ...person.row, ...fault }, setAside: "error" };
}

/** Sets aside the rows that are left out, and those that must be fixed whatever is ticked. */
async function judgeRows(
  people: Identity[],
  { update, suggests, skipRows, leaveAlone = [], answers = {} }: ImportChoices,
): Promise<Listed[]> {
  const [skipped, leftAlone] = [new Set(skipRows), new Set(leaveAlone.map(tidyEmail))];
  const firstLines = new Map<string, number>();
  return mapWithPauses(people, (person): Listed => {
    const { row, account, holder, candidates } = person;
    const likeliest = account ?? candidates[0]?.person;
    if (skipped.has(row.line) || leftAlone.has(row.email) || leftAlone.has(likeliest?.email ?? "-"))
      return { ...person, setAside: "is left out" };
    // A row with no address is often a title or a total. The page leaves it out, and the command reports it.
    if (!row.email.includes("@") && !row.leaving && !likeliest && (suggests || row.sign))
      return { ...person, setAside: "has no email address" };
    if (row.leaving || row.sign || (holder && !update)) return person;
    // Only someone who is to be added needs a name, an address and a role.
    const isKnown = account ?? holder ?? (likeliest && (suggests || answers[row.line]));
    const own = isKnown || row.needs === "role" ? (row.statedProblems ?? []) : row.problems;
    if (own.length > 0) return withError(person, isKnown ? { problems: own } : {});
    const firstLine = row.email && firstLines.get(row.email);
    if (firstLine)
      return withError(person, {
        problems: [`The same email is on line ${firstLine}`],
        needs: undefined,
      });
    firstLines.set(row.email, row.line);
    return person;
  });
}

function settleRows(people: Listed[], offers: Offer[]): Promise<ImportRow[]> {
  const additions = new Map(offers.filter(addsSomeone).map((offer) => [offer.line, offer]));
  return mapWithPauses(people, ({ row, setAside }): ImportRow => {
    const addition = additions.get(row.line);
    if (setAside === "error") return { result: "error", ...row };
    if (addition?.isTicked) return { result: row.person ? "create" : "error", ...row };
    const isLeftOut = setAside !== undefined || (addition !== undefined && !addition.answeredBy);
    return { result: "skip", isLeftOut, ...row, problems: [] };
  });
}

/** Why an invitation would be of no use to this newcomer, if it would not. */
export function whyNotInvited(person: InviteUserDTO): string | undefined {
  if (isPastLastDay(person)) return "their last day has passed";
  return isMadeUp(person.email) ? "no mail can reach that address" : undefined;
}

const DETAILS = FIELD_NAMES.filter((field) => field !== "roles");

async function digestOf(rows: ImportRow[], offers: Offer[], users: User[]): Promise<string> {
  const hash = createHash("sha256");
  const add = (value: unknown) => void hash.update(JSON.stringify(value));
  const rowAt = new Map(rows.map((row) => [row.line, row]));
  await mapWithPauses(offers, (offer) => {
    const { stated = {} } = rowAt.get(offer.line ?? 0) ?? {};
    if (addsSomeone(offer))
      add([offer.key, !!offer.makesAdmin, DETAILS.map((field) => stated[field])]);
    // A "maybeChanged" offer is left out, because its key already says exactly what ticking it does.
    else if (offer.group !== "maybeChanged") add([offer.key, offer.edit]);
  });
  await mapWithPauses(users, (user) =>
    add([user.id, user.isActive, FIELD_NAMES.map((field) => user[field])]),
  );
  return hash.digest("base64url");
}

function listSome(items: unknown[]): string {
  return items.slice(0, 20).join(", ") + (items.length > 20 ? " and more" : "");
}

function notesOn(rows: ImportRow[], created: InviteUserDTO[]): string[] {
  const ended = created.filter(isPastLastDay).length;
  const marked = (["hidden", "struck out"] as const).map((marking) => {
    const lines = rows.filter((row) => row.marking === marking).map(({ line }) => line);
    const note = `These rows are ${marking}, so those people may have left: ${listSome(lines)}.`;
    return lines.length > 0 && note;
  });
  const unusable = rows.flatMap(({ line, unusable = [] }) =>
    unusable.map((each) => `${each} on line ${line}`),
  );
  return [
    unusable.length > 0 && `These are not understood, and are left out: ${listSome(unusable)}.`,
    ended > 0 && `The last day of access has already passed for ${countPeople(ended)}.`,
    ...marked,
  ].filter((note) => note !== false);
}

/** What importing the file would do to the accounts as they are now. */
export async function planImport(file: ReadFile, actor: Actor): Promise<ImportPlan> {
  const { rows: read = [], notes, problem, choices } = file;
  if (problem) throw problem;
  const users = await listUsers();
  const people = await judgeRows(await identify(read, users), choices);
  const findings = await compare(people, users, file, actor?.id);
  const offers = findings.filter(isOffer);
  // Two rows may both be asked about one account, and a tick must not answer for both.
  for (const twins of (await groupWithPauses(offers, ({ key }) => [key])).values())
    if (twins.length > 1) for (const offer of twins) offer.key += `:${offer.line}`;
  const ticked = tickedAmong(offers, choices);
  for (const offer of ticked) offer.isTicked = true;
  await rest();
  const rows = await settleRows(people, offers);
  const remaining = await findRemaining(findings, ticked, users, choices);
  await rest();

  const counts = { create: 0, skip: 0, error: 0 };
  for (const { result } of rows) counts[result]++;
  const created = rows.flatMap(({ result, person }) => (result === "create" && person) || []);
  const uninvited = await mapWithPauses(created, (person) => {
    const why = whyNotInvited(person);
    return why ? { name: person.name, email: person.email, why } : [];
  });
  const closed = closedBy(ticked);
  const changed = new Set(ticked.map(({ userId }) => userId).filter((id) => id && !closed.has(id)));
  return {
    rows,
    counts,
    offers,
    questions: findings.filter(isQuestion),
    closed: closed.size,
    changed: changed.size,
    remaining,
    notes: [...notes, ...notesOn(rows, created)],
    admins: ticked.flatMap(({ makesAdmin, name, email }) => (makesAdmin ? { name, email } : [])),
    uninvited: uninvited.flat(),
    closesMany: isMany(closed.size, users.filter(hasAccess).length) ? closed.size : undefined,
    digest: await digestOf(rows, offers, users),
  };
}
