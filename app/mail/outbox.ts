import { and, desc, eq, gt, ne, sql } from "drizzle-orm";
import { ENGLISH } from "~/languages/i18n";
import { insertRows, isAnyOf } from "~/platform/bulk-sql";
import { seal } from "~/platform/crypto";
import { afterCommit, db } from "~/platform/database";
import { DAY_MS } from "~/platform/durations";
import { hasChoiceOfLanguage, i18nFor, languageAskedIn } from "~/platform/language";
import { mapYielding } from "~/platform/pause";
import { config, runtime } from "~/platform/runtime/context";
import type { Mail } from "~/platform/runtime/runtime";
import { outbox, user } from "~db/schema";
import { explainMailError } from "./explain";
import { asHtml, asText, type Letter } from "./layout";
import type { Template } from "./templates";

const KEEP_TRYING_MS = 3 * DAY_MS;
export const MAIL_RECORD_MS = 30 * DAY_MS;

interface Envelope {
  userId: string | null;
  to: string;
  /** A module gives a finished letter, as we cannot translate its words. */
  letter: Template | Letter;
  /** They are written to for holding this role, so it is not sent once they have lost it. */
  role?: string;
  /** When its link expires. There is no point in delivering it after that. */
  giveUpAt?: Date;
}

/** What is sealed in a waiting row. */
export type MailBody = Pick<Mail, "text" | "html" | "replyTo">;

export interface MailRecord {
  recipient: string;
  subject: string;
  status: "queued" | "sent" | "failed";
  lastError: string | null;
  /** It was saved as a file, and reached nobody. */
  isFile?: boolean;
  queuedAt: Date;
}

async function languagesOf(envelopes: Envelope[]): Promise<Map<string | null, string | undefined>> {
  if (!hasChoiceOfLanguage()) return new Map();
  const ids = envelopes.flatMap(({ userId }) => userId ?? []);
  const people = await db()
    .select({ id: user.id, language: user.language })
    .from(user)
    .where(isAnyOf(user.id, ids));
  return new Map(people.map(({ id, language }) => [id, language ?? languageAskedIn(id)]));
}

/** Queues mail in the transaction under way; it goes out after the commit. */
export async function queueMail(envelopes: Envelope[]): Promise<void> {
  const mailable = envelopes.filter(({ to }) => !isMadeUp(to));
  if (mailable.length === 0) return;
  const languages = await languagesOf(mailable);
  const rows = await mapYielding(mailable, ({ userId, to, letter: given, role, giveUpAt }) => {
    const i18n = typeof given === "function" ? i18nFor(languages.get(userId)) : ENGLISH;
    const letter = typeof given === "function" ? given(i18n) : given;
    // The page of a link that has expired no longer knows its owner, so the link names their language.
    if (letter.link && languages.get(userId)) letter.link.url += `&lang=${i18n.language}`;
    return {
      userId,
      recipient: to,
      subject: letter.subject,
      sealedBody: seal("mail", {
        text: asText(letter, i18n),
        html: asHtml(letter, i18n),
        replyTo: letter.replyTo,
      }),
      hasLink: letter.link !== undefined,
      // A module's mail waits behind any that someone needs to get in.
      isBulk: letter.isFromModule || envelopes.length > 1,
      needsAccess: role !== undefined || (letter.isFromModule === true && userId !== null),
      needsRole: role,
      giveUpAt: giveUpAt ?? new Date(Date.now() + KEEP_TRYING_MS),
    };
  });
  await insertRows(outbox, rows);
  afterCommit(runtime().wakeOutbox);
}

export function cancelledNow(): Partial<typeof outbox.$inferInsert> {
  return { status: "cancelled", sealedBody: null, lastError: null, finishedAt: new Date() };
}

/** Leaves unsent these people's waiting mail that holds a link. */
export async function cancelLinksTo(userIds: string[]): Promise<void> {
  await db()
    .update(outbox)
    .set(cancelledNow())
    .where(
      and(isAnyOf(outbox.userId, userIds), eq(outbox.status, "queued"), eq(outbox.hasLink, true)),
    );
}

/** Those of these addresses that have had `count` links since then, with when the first of those was queued. */
export async function findNthLatestLinks(
  recipients: string[],
  count: number,
  since: Date,
): Promise<{ recipient: string; at: Date }[]> {
  if (recipients.length === 0) return [];
  const { recipient, queuedAt, hasLink } = outbox;
  const at = sql`(array_agg(${queuedAt} order by ${queuedAt} desc))[${count}]`.mapWith(queuedAt);
  return db()
    .select({ recipient, at })
    .from(outbox)
    .where(and(isAnyOf(recipient, recipients), eq(hasLink, true), gt(queuedAt, since)))
    .groupBy(recipient)
    .having(sql`count(*) >= ${count}`);
}

export async function lastMailTo(userId: string): Promise<MailRecord | undefined> {
  const { recipient, subject, status, lastError, queuedAt, isFile } = outbox;
  const [last] = await db()
    .select({ recipient, subject, status, lastError, queuedAt, isFile })
    .from(outbox)
    .where(and(eq(outbox.userId, userId), ne(status, "cancelled")))
    .orderBy(desc(queuedAt))
    .limit(1);
  return (
    last &&
    ({ ...last, lastError: last.lastError && explainMailError(last.lastError) } as MailRecord)
  );
}

export function isMailSetUp(): boolean {
  return config().SMTP_URL !== undefined;
}

/** An address for someone with no mailbox. No domain that ends in `.invalid` can ever exist. */
export const isMadeUp = (address: string): boolean => address.endsWith(".invalid");

/** False where a link has to be handed over by an admin instead. */
export function canMail(address: string): boolean {
  return isMailSetUp() && !isMadeUp(address);
}
