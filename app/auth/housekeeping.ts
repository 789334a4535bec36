import { sweepOutbox } from "~/mail/outbox";
import { sweepAudit } from "./audit/retention";
import { sweepLinks } from "./links/tokens";
import { endLapsedSessions } from "./sessions/end";
import { sweepHits } from "./throttle/allowances";

/** Small enough that no statement nears the query time-out. */
const BATCH = 5000;

/** Deletes what has expired. Nothing relies on it for access, and instances may run it at once. */
export async function sweep(): Promise<void> {
  for (const sweepSome of [endLapsedSessions, sweepLinks, sweepAudit]) {
    while ((await sweepSome(BATCH)) === BATCH);
  }
  await sweepHits();
  await sweepOutbox();
}
