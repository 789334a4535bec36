// What will still differ once a plan is carried out, and how that is put into words.

import type { User } from "~/auth/users/model";
import { hasAccess } from "~/platform/access";
import { mapWithPauses } from "~/platform/pause";
import type { ImportChoices, OfferGroup } from "./choices";
import { type Finding, isOffer, type Offer } from "./offers";
import { isQuestion } from "./questions";
import { isGuessed } from "./ticks";

export interface Difference extends Finding {
  /** The group in which it was offered, if it was. */
  group?: OfferGroup;
  isTicked?: boolean;
  /** Whether this person has access afterwards. */
  hasAccess: boolean;
  /** All of that, in a few sentences. */
  description: string;
}

type Facts = Omit<Difference, "description">;

/** The ids of the accounts that these offers close. */
export const closedBy = (offers: Offer[]): Set<string | undefined> =>
  new Set(offers.flatMap((offer) => (offer.closes ? (offer.takesFrom?.id ?? offer.userId) : [])));

export async function findRemaining(
  findings: Finding[],
  ticked: Offer[],
  users: User[],
  choices: ImportChoices,
): Promise<Difference[]> {
  const [closed, accounts] = [closedBy(ticked), new Map(users.map((user) => [user.id, user]))];
  const reopened = new Set(ticked.filter(({ isActive }) => isActive).map(({ userId }) => userId));
  const asked = new Set<unknown>(findings.filter(isQuestion).map(({ line }) => line));
  const answers = ticked.filter(({ line }) => asked.has(line));
  const settled = new Set<unknown>(answers.flatMap(({ line, userId }) => [line, userId ?? line]));

  function remains(finding: Finding): boolean {
    if (isQuestion(finding)) {
      const isSomeoneElse = finding.hasLeft && choices.answers?.[finding.line] === "new";
      return !settled.has(finding.line) && !isSomeoneElse;
    }
    if (isOffer(finding) && finding.isTicked) return isGuessed(finding, choices);
    if (isOffer(finding) && asked.has(finding.line)) return false;
    return !closed.has(finding.userId) && !settled.has(finding.userId);
  }

  const later = ticked.flatMap(({ name, email, line, userId, edit, later = [] }) => {
    const details = [...later, "import the list again to be offered this"];
    const who = { name: edit?.name ?? name, email: edit?.email ?? email };
    return later.length > 0 ? { ...who, line, userId, details } : [];
  });

  return mapWithPauses([...findings.filter(remains), ...later], (finding) => {
    const account = accounts.get(finding.userId ?? "");
    const isIn = account
      ? reopened.has(account.id) || (hasAccess(account) && !closed.has(account.id))
      : isOffer(finding) && finding.isTicked;
    const facts = { hasAccess: isIn, description: "", ...finding };
    return Object.assign(facts, { description: describe(facts) });
  });
}

const WHAT_DIFFERS: Record<OfferGroup, string> = {
  new: "is not added",
  left: "has left, and still has access",
  changed: "differs from the file",
  takeOver: "is not added",
  newName: "is taken to have a new name, as the address and first name are the same",
  maybeChanged: "may have changed",
  admin: "would gain or lose Admin",
  newEmail: "is in the file under a new email",
  back: "is back in the file with a closed account",
  missing: "has access and is not in the file",
};

function whatDiffers({ group, doubt, hasAccess, line }: Facts): string {
  if (group === "new" && hasAccess) return "is added, in spite of a doubt";
  if (group === "left" && doubt) return "may have left, and still has access";
  if (group) return WHAT_DIFFERS[group];
  return line ? `is on line ${line}` : doubt ? "may be in the file" : "is not in the file";
}

function whetherIn(facts: Facts): string {
  if (isQuestion(facts))
    return facts.hasLeft
      ? " If so, they can still sign in."
      : " If they are someone new, they cannot sign in.";
  // A row with no address may be a title or a total.
  if (!facts.email && !facts.userId) return "";
  return facts.hasAccess ? " They can still sign in." : " They cannot sign in.";
}

function describe(facts: Facts): string {
  const { name, email, doubt, details } = facts;
  const who = [name, email && `(${email})`].filter(Boolean).join(" ") || "A row with no name";
  const why = [doubt, details.join("; ")].filter(Boolean).join(". ");
  return `${who} ${whatDiffers(facts)}: ${why}.${whetherIn(facts)}`;
}
