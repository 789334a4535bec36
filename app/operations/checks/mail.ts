// Whether mail works. A server that answers may still refuse every message, so the last ones count too.

import { once } from "node:events";
import { and, desc, eq, isNotNull, ne, not, or, sql } from "drizzle-orm";
import { explainMailError } from "~/mail/explain";
import { checkSmtp, smtpSender } from "~/mail/smtp";
import { db } from "~/platform/database";
import * as finding from "~/platform/finding";
import type { Config } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import type { CheckResult } from "~/platform/runtime/runtime";
import { formatInstantIn } from "~/platform/time";
import { outbox } from "~db/schema";

export interface MailCheck {
  /** How long to wait for the mail server. Without it, the server is not called. */
  waitSeconds?: number;
  /** Also sends a test message here. */
  to?: string;
}

export type Delivery = Pick<typeof outbox.$inferSelect, "lastError" | "finishedAt">;

const LAST_MESSAGES = 3;
const REMEDY = "Check SMTP_URL and MAIL_FROM with your mail provider.";

/** The last call to the mail server from this process, if it failed. */
const failedCalls = new WeakMap<Config, { finding: CheckResult; at: Date }>();

/** The last messages that a mail server was offered, newest first. One that is still being tried is the newest. */
export function lastDeliveries(): Promise<Delivery[]> {
  const { status, lastError, finishedAt, isFile } = outbox;
  return db()
    .select({ lastError, finishedAt })
    .from(outbox)
    .where(and(not(isFile), ne(status, "cancelled"), or(eq(status, "sent"), isNotNull(lastError))))
    .orderBy(desc(sql`coalesce(${finishedAt}, now())`))
    .limit(LAST_MESSAGES);
}

function judgeDeliveries(config: Config, deliveries: Delivery[] | undefined): CheckResult {
  if (!deliveries)
    return finding.unknown(
      "mail",
      "What became of the last messages cannot be told without the database.",
    );
  const [last] = deliveries;
  if (!last)
    return finding.unknown("mail", "No message has been tried in the last 30 days. Send a test.");
  if (!last.lastError) {
    const at = formatInstantIn(config.TIME_ZONE, last.finishedAt ?? new Date());
    return finding.ok("mail", `The last message was accepted, on ${at}.`);
  }
  const why = explainMailError(last.lastError).replace(/\.$/, "");
  if (deliveries.some(({ lastError }) => !lastError))
    return finding.advice(
      "mail",
      `The last message was not accepted, though one shortly before it was. ${why}.`,
    );
  const which = deliveries.length > 1 ? `${deliveries.length} messages were` : "message was";
  return finding.broken("mail", `The last ${which} not accepted. ${why}. ${REMEDY}`);
}

async function callServer(
  config: Config,
  url: string,
  to: string | undefined,
  signal: AbortSignal,
): Promise<CheckResult> {
  if (to) {
    const text = `This is a test from ${config.APP_NAME} at ${config.APP_URL}. Its mail works.`;
    const mail = { id: crypto.randomUUID(), to, subject: `A test from ${config.APP_NAME}`, text };
    await smtpSender(config, url)(mail, signal);
    return finding.ok(
      "mail",
      `The SMTP server accepted a message for ${to}. Check that it arrives, and not as spam.`,
    );
  }
  const { isLoggedIn } = await checkSmtp(config, url, signal);
  if (isLoggedIn) return finding.ok("mail", "The SMTP server answers and accepts the login.");
  return new URL(url).username
    ? finding.advice(
        "mail",
        "The SMTP server answers, but offers no login (AUTH), so the one in SMTP_URL was not tried. Check the port, and send a test message.",
      )
    : finding.ok("mail", "The SMTP server answers.");
}

/** `deliveries` is undefined where the database could not be read. */
export async function checkMail(
  config: Config,
  { to, waitSeconds }: MailCheck,
  deliveries: Delivery[] | undefined,
): Promise<CheckResult> {
  if (!config.SMTP_URL) {
    const text =
      "SMTP_URL is not set, so nothing is sent and admins hand links over. Set it and MAIL_FROM.";
    return to ? finding.fromError("mail", new Error(text)) : finding.advice("mail", text);
  }
  const past = judgeDeliveries(config, deliveries);
  if (waitSeconds === undefined) {
    const call = failedCalls.get(config);
    const isOutdated = deliveries?.some(
      ({ finishedAt }) => call && finishedAt && finishedAt > call.at,
    );
    return call && !isOutdated ? call.finding : past;
  }
  const signal = AbortSignal.timeout(waitSeconds * 1000);
  const tooSlow = once(signal, "abort").then(() => Promise.reject(new Error("Connection timeout")));
  const now = await Promise.race([callServer(config, config.SMTP_URL, to, signal), tooSlow]).catch(
    (error) =>
      finding.broken("mail", `${explainMailError(describeError(error).message)}. ${REMEDY}`),
  );
  if (now.verdict === "broken") failedCalls.set(config, { finding: now, at: new Date() });
  else failedCalls.delete(config);
  if (to || now.verdict === "broken") return now;
  return { ...(past.verdict === "ok" ? now : past), text: `${now.text} ${past.text}` };
}
