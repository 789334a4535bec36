// Takes a person out of the outbox, which keeps a record of each message for 30 days.

import { isDeepStrictEqual } from "node:util";
import { and, gt, inArray, sql } from "drizzle-orm";
import { isAnyOf, readInPages, updateRows } from "~/platform/bulk-sql";
import { seal, unseal } from "~/platform/crypto";
import { db } from "~/platform/database";
import { mapYielding } from "~/platform/pause";
import { outbox } from "~db/schema";
import type { MailBody } from "./outbox";

type Redact = (text: string) => string;
type Row = typeof outbox.$inferSelect;

const ROWS_PER_READ = 1000;

/** Deletes these people's waiting mail, and the record of what they were sent. */
export async function deleteMailTo(userIds: string[]): Promise<void> {
  await db().delete(outbox).where(isAnyOf(outbox.userId, userIds));
}

function redactBody({ subject, sealedBody }: Row, redact: Redact): string | null {
  const body = unseal<MailBody>("mail", sealedBody ?? "");
  const isSame = (text = "") => redact(text) === text;
  if (!body || [subject, body.text, body.replyTo].every(isSame)) return sealedBody;
  // The HTML may spell the same words in other ways, so only the text is kept.
  return seal("mail", {
    text: redact(body.text),
    replyTo: isSame(body.replyTo) ? body.replyTo : undefined,
  });
}

/**
 * Redacts other people's mail, sent or waiting, and deletes what a module sent to a redacted address.
 * `pattern` is a regular expression for Postgres that narrows the search.
 */
export async function redactMail(pattern: string, redact: Redact): Promise<void> {
  const { id, recipient, subject, lastError, sealedBody } = outbox;
  const mayMention = sql`(${sealedBody} is not null or concat(${recipient}, ${subject}, ${lastError}) ~ ${pattern})`;
  const pages = readInPages(ROWS_PER_READ, (last?: Row) =>
    db()
      .select()
      .from(outbox)
      .where(and(mayMention, last && gt(id, last.id)))
      .orderBy(id)
      .for("no key update"),
  );
  for await (const rows of pages) {
    const changes = await mapYielding(rows, (mail) => {
      const redacted = {
        subject: redact(mail.subject),
        lastError: mail.lastError && redact(mail.lastError),
        sealedBody: redactBody(mail, redact),
      };
      return isDeepStrictEqual(mail, { ...mail, ...redacted }) ? [] : { id: mail.id, ...redacted };
    });
    const theirs = rows.filter((mail) => !mail.userId && redact(mail.recipient) !== mail.recipient);
    await updateRows(outbox, changes.flat());
    if (theirs.length > 0)
      await db()
        .delete(outbox)
        .where(
          inArray(
            id,
            theirs.map((mail) => mail.id),
          ),
        );
  }
}
