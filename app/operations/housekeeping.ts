import { noteLastDays } from "~/auth/accounts/last-days";
import { sweepAudit } from "~/auth/audit/erase";
import { sweepLinks } from "~/auth/links/tokens";
import { sweepHits } from "~/auth/lockout/allowances";
import { endLapsedSessions } from "~/auth/sessions/end";
import { sweepReceipts } from "~/forms/receipts.server";
import { sweepOutbox } from "~/mail/outbox";
import { sweepLocks } from "~/platform/locks";
import { sweepTemporaryValues } from "~/platform/temporary-store";

/** Small enough that no statement nears the query time-out. */
const BATCH = 5000;

/** Deletes what has expired, and records last days that have passed. Nothing relies on it for access, and instances may run it at once. */
export async function sweep(): Promise<void> {
  for (const sweepSome of [endLapsedSessions, sweepLinks, sweepAudit]) {
    while ((await sweepSome(BATCH)) === BATCH);
  }
  await sweepHits();
  await sweepOutbox();
  await sweepTemporaryValues();
  await sweepReceipts();
  await sweepLocks();
  await noteLastDays();
}
