import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { OWNER } from "../support/process";
import { externalSandbox } from "../support/sandbox";
import { scriptedSmtp } from "../support/scripted-smtp";
import { until } from "../support/wait";

/** The greeting outlasts the time allowed to connect, and the sender's lease on the message. */
const PAUSES = { GREETING: 10_500, DOT: 2500 };

test("a server that is slow to greet and to confirm gets one copy", async () => {
  const smtp = await scriptedSmtp((step) => sleep(PAUSES[step] ?? 0));
  const box = await externalSandbox({ SMTP_URL: smtp.url });
  // As some providers set it.
  const name = new URL(box.databaseUrl).pathname.slice(1);
  await box.sql.unsafe(`alter database ${name} set idle_in_transaction_session_timeout = '2s'`);
  await (await (await box.serve()).setUp()).post("/forgot-password", { email: OWNER.email });
  await expect
    .poll(() => box.sql`select status, attempts from outbox`, { timeout: 90_000, interval: 500 })
    .toEqual([{ status: "sent", attempts: 1 }]);
  expect([smtp.connections, smtp.received]).toEqual([1, [OWNER.email]]);
});

test("on SIGTERM, a slow post and a slow mail are waited for together", async () => {
  const smtp = await scriptedSmtp((step) => (step === "DOT" ? new Promise(() => {}) : undefined));
  const handedOver = vi.spyOn(smtp, "reply");
  const server = await (await externalSandbox({ SMTP_URL: smtp.url })).serve();
  await (await server.setUp()).post("/admin/users/new", {
    name: "A",
    email: "a@k.example",
    roles: "sales",
  });
  await until(() => handedOver.mock.calls.some(([step]) => step === "DOT"));
  const headers = { "content-type": "application/x-www-form-urlencoded", expect: "100-continue" };
  const post = request(`${server.url}/login`, { method: "POST", headers }).on("error", () => {});
  await once(post, "continue");

  // As a platform would, after its 30 seconds.
  const killing = setTimeout(() => server.child.kill("SIGKILL"), 30_000);
  expect((await server.stop()).code).toBe(0);
  clearTimeout(killing);
});
