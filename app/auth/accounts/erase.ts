import { isDeepStrictEqual } from "node:util";
import { and, eq, inArray, ne, or } from "drizzle-orm";
import { deleteStoredAnswers } from "~/forms/receipts.server";
import { redactMail } from "~/mail/erase";
import { hasAccess } from "~/platform/access";
import { db } from "~/platform/database";
import { deleteTemporaryValues } from "~/platform/temporary-store";
import { escapeRegExp, mapTexts } from "~/text";
import { importChoice, user } from "~db/schema";
import { changeAsAdmin } from "../admin-change.server";
import { type Details, detailsOf, ERASED_NAME, eraseFromAudit } from "../audit/erase";
import { recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { clearGuesses } from "../lockout/guesses";
import { clearResetRequests } from "../lockout/rate-limits";
import { deleteFormerPasswords } from "../passwords/credentials";
import { byField, ERASED_FIELDS } from "../person";
import { lockUser, writeUser } from "../users/store";
import { releaseEmail } from "./take-over";

/** A shorter value, such as an extension number, could mean anything in free text. */
const SHORTEST_MENTION = 7;

/** Those of their details that can only mean them in free text: no single names, and nothing that a colleague has too. */
async function unmistakable(id: string, details: Details): Promise<string[]> {
  const { name, email, ...rest } = details;
  const candidates = [
    ...name.filter((each) => each.includes(" ")),
    ...email,
    ...Object.values(rest)
      .flat()
      .filter((each) => each.length >= SHORTEST_MENTION),
  ];
  const hasSame = ERASED_FIELDS.map((field) => inArray(user[field], details[field]));
  const others = await db()
    .select(byField(ERASED_FIELDS, (field) => user[field]))
    .from(user)
    .where(and(ne(user.id, id), or(...hasSame)));
  const shared = new Set(others.flatMap(Object.values));
  return candidates.filter((each) => !shared.has(each)).sort((a, b) => b.length - a.length);
}

function redactor(mentions: string[]): (text: string) => string {
  const anyOf = mentions.map((each) => escapeRegExp(each).replace(/\s+/g, "\\s+")).join("|");
  // A form's hidden field may hold JSON, where a line starts after the two characters \n.
  const startsAWord = "(?<=^|[^\\p{L}\\p{N}]|\\\\[nrt])";
  const pattern = new RegExp(`${startsAWord}(${anyOf})(?![\\p{L}\\p{N}])`, "giu");
  return (text) => (anyOf ? text.replace(pattern, "(erased)") : text);
}

/** Forgets each answer to a question about a staff list that passes this test, as it may quote a name. */
async function forgetAnswers(isUnwanted: (answer: unknown) => boolean): Promise<void> {
  for (const { key, choices } of await db().select().from(importChoice)) {
    const kept = Object.entries<object>(JSON.parse(choices)).map(([kind, answers]) => [
      kind,
      Object.fromEntries(Object.entries(answers).filter((answer) => !isUnwanted(answer))),
    ]);
    await db()
      .update(importChoice)
      .set({ choices: JSON.stringify(Object.fromEntries(kept)) })
      .where(eq(importChoice.key, key));
  }
}

/** Removes a person's details, present and past, from every table of ours. Their id stays. */
export function eraseUser(id: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const person = await lockUser(id);
    if (hasAccess(person))
      throw invalidInput(`${person.name} still has access. Deactivate them first`);
    const details = await detailsOf(person);
    const mentions = await unmistakable(id, details);
    const redact = redactor(mentions);

    const released = await releaseEmail(person, "erased");
    const subject = await writeUser(released, {
      ...byField(ERASED_FIELDS, () => null),
      name: ERASED_NAME,
      email: released.email,
      image: null,
      lastSignInAt: null,
      lastSeenAt: null,
      isActive: false,
      erasedAt: new Date(),
    });
    for (const email of details.email.filter((each) => mentions.includes(each))) {
      await clearGuesses(email);
      await clearResetRequests(email);
    }
    await eraseFromAudit(id, mentions, redact);
    await redactMail(redact);
    const isMention = (value: unknown) => !isDeepStrictEqual(mapTexts(value, redact), value);
    await deleteTemporaryValues(isMention);
    await forgetAnswers(isMention);
    await deleteFormerPasswords(id);
    await deleteStoredAnswers();
    await recordEvent({ kind: "user_erased", actor, subject });
  });
}
