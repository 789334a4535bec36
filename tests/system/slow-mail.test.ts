import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { OWNER } from "../support/process";
import { externalSandbox } from "../support/sandbox";
import { scriptedSmtp } from "../support/scripted-smtp";

const PAUSES = { GREETING: 15_000, DOT: 25_000 };

test("a server that is slow to greet and to confirm gets one copy", async () => {
  const smtp = await scriptedSmtp((step) => sleep(PAUSES[step] ?? 0));
  const box = await externalSandbox({ SMTP_URL: smtp.url });
  // As some providers set it.
  const name = new URL(box.databaseUrl).pathname.slice(1);
  await box.sql.unsafe(`alter database ${name} set idle_in_transaction_session_timeout = '10s'`);
  await (await (await box.serve()).setUp()).post("/forgot-password", { email: OWNER.email });
  await expect
    .poll(() => box.sql`select status, attempts from outbox`, { timeout: 90_000, interval: 500 })
    .toEqual([{ status: "sent", attempts: 1 }]);
  expect([smtp.connections, smtp.received]).toEqual([1, [OWNER.email]]);
});
