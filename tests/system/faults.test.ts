import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startCluster, stopCluster } from "~/hosts/node/embedded-postgres/cluster";
import { startMailbox } from "../support/mailbox";
import { HOME } from "../support/matrix";
import { OWNER, SECRET, tempFolder } from "../support/process";
import { externalSandbox, sandbox } from "../support/sandbox";
import { freePort, until } from "../support/wait";

const invite = (admin, email) =>
  admin.post("/admin/users/new", { name: "New", email, roles: "sales" });

async function mailboxOn(port) {
  const mailbox = await startMailbox({ port });
  onTestFinished(mailbox.close);
  return mailbox;
}

test("while Postgres is down nobody is let in or signed out, and service returns by itself", async () => {
  const elsewhere = tempFolder();
  onTestFinished(() => stopCluster(elsewhere).then(() => rmSync(elsewhere, { recursive: true })));
  const server = await sandbox().serve({
    DATABASE_URL: await startCluster(elsewhere),
    AUTH_SECRET: SECRET,
    METRICS_TOKEN: "a-long-scraper-token",
  });
  const owner = await server.setUp();
  await owner.get(HOME);

  await stopCluster(elsewhere);
  const answers = [
    await owner.get("/admin/users"),
    await owner.get("/admin/users.data"),
    await owner.get("/auth/check"),
    await owner.post("/logout"),
    await server.client().signIn(OWNER.email),
    await owner.get("/readyz"),
  ];
  for (const { status, headers } of answers) {
    expect([status, headers["set-cookie"]]).toEqual([503, undefined]);
  }
  expect([answers[0].text, answers[0].headers["retry-after"]]).toEqual([
    expect.stringContaining("Back in a moment"),
    "5",
  ]);
  expect((await owner.get("/healthz")).status).toBe(200);
  expect(
    (await owner.get("/metrics", { authorization: "Bearer a-long-scraper-token" })).body,
  ).toContain("auth_database_up 0");

  await startCluster(elsewhere);
  await until(() => owner.isSignedIn(), "service to return");
});

test("the server starts its embedded Postgres again if that is killed", async () => {
  const box = sandbox();
  const owner = await (await box.serve()).setUp();
  const killed = box.postgresPid();
  process.kill(killed, "SIGKILL");
  // The old one's backends answer for a moment after it has gone.
  await expect.poll(box.postgresPid).not.toBe(killed);
  await expect.poll(async () => (await owner.get("/admin/users")).text).toContain(OWNER.name);
});

test.each([
  ["the server", false],
  ["the server and its Postgres", true],
])(
  "after kill -9 of %s in mid-write, every acknowledged change and queued mail is there",
  async (_what, withPostgres) => {
    const smtpPort = await freePort();
    const box = sandbox({ SMTP_URL: `smtp://127.0.0.1:${smtpPort}` });
    const first = await box.serve();
    const owner = await first.setUp();

    const acknowledged = [];
    const writers = [0, 1, 2].map(async (writer) => {
      for (let count = 0; count < 100; count++) {
        const email = `w${writer}-${count}@example.com`;
        const answer = await invite(owner, email).catch(() => undefined);
        if (answer?.status !== 302) return;
        acknowledged.push(email);
      }
    });
    await until(() => acknowledged.length >= 9);
    if (withPostgres) process.kill(box.postgresPid(), "SIGKILL");
    await Promise.all([first.stop("SIGKILL"), ...writers]);

    // SMTP has been down all along, so all of the mail is still waiting.
    const mailbox = await mailboxOn(smtpPort);
    const second = await box.serve({ PORT: first.port });
    for (const email of acknowledged) {
      expect((await second.client().get(await mailbox.link(email))).status).toBe(200);
    }
    const [counts] = await box.embeddedSql()`
    select (select count(*) - 1 from "user") as users, (select count(*) from outbox) as mails,
      (select count(*) - 1 from audit_event where kind = 'user_created') as audited`;
    expect(counts).toEqual({ users: counts.users, mails: counts.users, audited: counts.users });
    expect(await owner.isSignedIn()).toBe(true);

    await second.stop();
    expect(() => box.postgresPid()).toThrow("ENOENT");
  },
);

test("mail waits while SMTP is down, and goes when it is back", async () => {
  const smtpPort = await freePort();
  const server = await (await externalSandbox()).serve({
    SMTP_URL: `smtp://127.0.0.1:${smtpPort}`,
  });
  const owner = await server.setUp();
  expect((await owner.post("/forgot-password", { email: OWNER.email })).status).toBe(302);
  await until(() => server.stdout.includes("Mail delayed"));
  expect((await (await mailboxOn(smtpPort)).take(OWNER.email)).subject).toContain("Reset");
});

test("instances start together and share sessions, throttles and the outbox", async () => {
  const mailbox = await mailboxOn(0);
  const box = await externalSandbox({ SMTP_URL: mailbox.url });
  const servers = await Promise.all([box.serve(), box.serve(), box.serve()]);
  const owner = await servers[0].setUp();
  const on = (client, at) =>
    Object.assign(servers[at % 3].client(), { cookies: client.cookies, address: client.address });

  const emails = Array.from({ length: 15 }, (_, at) => `shared${at}@example.com`);
  await Promise.all(emails.map((email, at) => invite(on(owner, at), email)));
  await until(async () => (await box.sql`select from outbox where status = 'sent'`).count === 15);
  expect(mailbox.messages.map((mail) => mail.recipient).sort()).toEqual(emails.sort());

  const stranger = servers[0].client();
  const guesses = await Promise.all(
    emails.map((_, at) => on(stranger, at).signIn(OWNER.email, "wrong")),
  );
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(5);

  const copy = { cookies: new Map(owner.cookies) };
  await on(owner, 1).post("/logout");
  expect(await on(copy, 2).isSignedIn()).toBe(false);
});
