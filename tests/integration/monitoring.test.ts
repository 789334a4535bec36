import { expect, test } from "vitest";
import { deactivateUser } from "~/auth.server";
import { sweep } from "~/operations/housekeeping";
import { ownApp } from "../support/app";
import { HOME } from "../support/matrix";
import { SECRET } from "../support/process";
import { sandbox } from "../support/sandbox";

const scrape = async (app) =>
  (await app.client().get("/metrics", { authorization: "Bearer a-long-scraper-token" })).body;

test("/metrics is 404 without the setting, and 401 without the token", async () => {
  expect(
    (await (await ownApp()).client().get("/metrics", { authorization: "Bearer " })).status,
  ).toBe(404);
  const app = await ownApp({ METRICS_TOKEN: "a-long-scraper-token" });
  for (const authorization of ["", "Bearer wrong", "scraper"]) {
    expect((await app.client().get("/metrics", { authorization })).status).toBe(401);
  }
});

test("the metrics count what happened, with bucket edges at the objectives", async () => {
  const app = await ownApp({ METRICS_TOKEN: "a-long-scraper-token" });
  const [staying, leaving] = [await app.signedIn("sales", "admin"), await app.signedIn("sales")];
  await staying.isSignedIn();
  await app.client().signIn(staying.user.email, "wrong");
  await app.asSystem(() => deactivateUser(leaving.user.id));
  await app.resetLink(staying.user.email);
  await app.outboxSettled();
  app.mailbox.refuse = 451;
  await app.client().post("/forgot-password", { email: staying.user.email });

  const text = await scrape(app);
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      "# TYPE auth_logins_total counter",
      'auth_logins_total{status="success"} 2',
      'auth_logins_total{status="failure"} 1',
      "# TYPE auth_active_sessions gauge",
      "auth_active_sessions 1",
      "# TYPE auth_users_total gauge",
      'auth_users_total{role="sales",status="active"} 1',
      'auth_users_total{role="sales",status="inactive"} 1',
      'auth_users_total{role="photographer",status="active"} 0',
      "# TYPE auth_session_duration_ms histogram",
      "auth_session_duration_ms_count 1",
      "# TYPE auth_password_resets_total counter",
      "auth_password_resets_total 2",
      "auth_login_duration_seconds_count 3",
      "auth_mail_delivery_duration_seconds_count 1",
      "auth_outbox_depth 1",
      "auth_database_up 1",
    ]),
  );
  for (const edge of [
    'login_duration_seconds_bucket{le="0.5"}',
    'validation_duration_seconds_bucket{le="0.05"}',
    'delivery_duration_seconds_bucket{le="30"}',
  ]) {
    expect(text).toContain(edge);
  }
});

test("an instance is ready only with a current schema and while it is not draining", async () => {
  const app = await ownApp();
  const state = async () => [
    (await app.client().get("/healthz")).status,
    (await app.client().get("/readyz")).body.trim(),
  ];
  expect(await state()).toEqual([200, "ok"]);
  await app.sql`delete from gatehouse_migration where id = (select min(id) from gatehouse_migration)`;
  expect(await state()).toEqual([200, "schema is out of date"]);
  await app.sql`insert into gatehouse_migration values ('gatehouse', 9999999999999, 'x')`;
  expect(await state()).toEqual([200, "schema is newer than this release"]);
  app.runtime.isDraining = () => true;
  expect(await state()).toEqual([200, "draining"]);
  expect((await app.client().get("/readyz")).status).toBe(503);
});

test("housekeeping sweeps what has expired and nothing else", async () => {
  const app = await ownApp({ METRICS_TOKEN: "a-long-scraper-token", AUDIT_RETENTION_DAYS: "30" });
  const [old, fresh] = [await app.signedIn("sales"), await app.signedIn("sales")];
  const use = async ({ user }) => {
    await app.client().signIn(user.email, "wrong");
    await app.resetLink(user.email);
    await app.outboxSettled();
  };
  await use(old);
  await app.sql.unsafe(`
    update session set created_at = now() - interval '3 hours', expires_at = now() - interval '1 hour' where user_id = '${old.user.id}';
    update verification set expires_at = now();
    update throttle_hit set expires_at = now();
    update outbox set finished_at = now() - interval '31 days';
    insert into audit_event (at, kind) values (now() - interval '31 days', 'old'), (now() - interval '29 days', 'recent')`);
  await use(fresh);
  await app.asSystem(sweep);

  const left = async (rows) => (await app.sql.unsafe(`select from ${rows}`)).count;
  const tables = [
    "session",
    "verification",
    "throttle_hit",
    "outbox",
    "audit_event where kind = 'old'",
    "audit_event where kind = 'recent'",
  ];
  expect(await Promise.all(tables.map(left))).toEqual([1, 1, 5, 1, 0, 1]);
  expect(app.logged("Session expired")).toEqual([
    expect.objectContaining({ user_id: old.user.id }),
  ]);
  expect(await scrape(app)).toContain("auth_session_duration_ms_sum 7200000");
  expect((await old.get("/auth/check")).json().code).toBe("AUTH_SESSION_EXPIRED");
});

test("the System page shows each check and the queue, sends a test mail, and shows no secret", async () => {
  const app = await ownApp();
  const admin = await app.signedIn("admin");
  const { text, body } = await admin.get("/admin/system");
  expect(text).toMatch(
    /Gatehouse \d+\.\d+.*Last backup.*Disk space.*is free.*Mail server Not known.*Database Fine.*Mail queue/,
  );
  expect(body).not.toContain(app.runtime.config.AUTH_SECRET);
  await admin.post("/admin/system");
  await app.mailbox.take(admin.user.email, /A test from/);
  await app.outboxSettled();
  expect((await admin.get("/admin/system")).text).toMatch(/Mail server Fine .*was accepted/);
});

test.each([553, 554])(
  "a mail server that answers, and refuses with %i, is broken on Home, System and doctor",
  async (code) => {
    const app = await ownApp();
    const admin = await app.signedIn("admin");
    const everywhere = async () => {
      const env = { DATABASE_URL: app.databaseUrl, AUTH_SECRET: SECRET, SMTP_URL: app.mailbox.url };
      const pages = await Promise.all([admin.get(HOME), admin.get("/admin/system")]);
      const { stdout } = await sandbox(env).run(["doctor"]);
      return [
        ...pages.map(({ text }) => /Mail server .*/.exec(text)[0]),
        /\w+ +mail: .*/.exec(stdout)[0],
      ];
    };
    for (const text of await everywhere())
      expect(text).toMatch(/^(Mail server Not known|advice) .*No message has been tried/);

    app.mailbox.refuse = code;
    await admin.post("/admin/system");
    await expect
      .poll(async () => (await admin.get(HOME)).text)
      .toContain("Mail is not getting through");
    for (const text of await everywhere())
      expect(text).toMatch(new RegExp(`^(Mail server Broken|broken) .*not accepted.*${code}`));
  },
);

test("Home goes on saying that the mail server did not answer the System page", async () => {
  const app = await ownApp();
  const admin = await app.signedIn("admin");
  await app.mailbox.close();
  for (const path of ["/admin/system", HOME])
    expect((await admin.get(path)).text).toContain(
      "Mail server Broken The mail server is not answering",
    );
});
