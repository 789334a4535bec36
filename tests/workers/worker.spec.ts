import { mkdirSync, readFileSync } from "node:fs";
import { ENCODINGS } from "../../app/staff-list/spreadsheets/options";
import { expect, test } from "../e2e/fixtures";
import { Client, NEW_PASSWORD, PASSWORD } from "../support/client";
import { selfSigned, startMailbox } from "../support/mailbox";
import { onPath } from "../support/on-path.js";
import { startPgBouncer } from "../support/pgbouncer";
import { OWNER, startServer } from "../support/process";
import { startRelay } from "../support/relay";
import { until } from "../support/wait";
import { heavyCsv, heavyWorkbook } from "./heavy-lists";
import { startWorkerd } from "./workerd";

test("a password set on either host works on the other, and so does a session", async ({
  site,
}) => {
  const node = await startServer({ env: site.settings });
  try {
    for (const [here, there] of [
      [node, site],
      [site, node],
    ]) {
      const { email } = await site.addUser();
      const person = new Client(here.url);
      await person.signIn(email);
      await person.post("/profile/password", {
        currentPassword: PASSWORD,
        password: `${NEW_PASSWORD} ñ`,
      });

      expect((await new Client(there.url).signIn(email, PASSWORD)).status).toBe(401);
      expect((await new Client(there.url).signIn(email, `${NEW_PASSWORD} n\u0303`)).status).toBe(
        302,
      );
      expect(
        await Object.assign(new Client(there.url), { cookies: person.cookies }).isSignedIn(),
      ).toBe(true);
    }
  } finally {
    await node.stop();
  }
});

test("the Cron Trigger retries mail and sweeps", async ({ site }) => {
  const { id, email } = await site.addUser();
  await new Client(site.url).signIn(email);
  site.mailbox.refuse = 451;
  await new Client(site.url).post("/forgot-password", { email });
  await until(
    async () => (await site.sql`select from outbox where user_id = ${id} and attempts > 0`).count,
  );
  // Until it hangs up, that request may itself take whatever mail falls due.
  const workers = () => site.sql`select from pg_stat_activity
    where datname = current_database() and backend_type = 'client backend' and application_name <> 'test'`;
  await until(async () => (await workers()).count === 0);
  site.mailbox.refuse = undefined;
  await site.sql`update outbox set next_attempt_at = now()`;
  await site.sql`update session set expires_at = now() where user_id = ${id}`;

  expect(await site.server.runCron()).toMatchObject({ outcome: "ok" });
  expect(site.mailbox.to(email)).toHaveLength(1);
  expect(await site.sql`select from session where user_id = ${id}`).toHaveLength(0);
});

test("guesses are limited by CF-Connecting-IP", async ({ site }) => {
  const { email } = await site.addUser();
  const stranger = new Client(site.url);
  const guesses = [1, 2, 3, 4, 5, 6, 7].map((at) =>
    stranger.signIn(email, "wrong", { "x-forwarded-for": `203.0.113.${at}` }),
  );
  expect((await Promise.all(guesses)).map(({ status }) => status).sort()).toEqual([
    401, 401, 401, 401, 401, 429, 429,
  ]);
  expect((await new Client(site.url).signIn(email)).status).toBe(302);
  expect(site.server.output).toContain(`"ip_address":"${stranger.address}"`);
});

test("the HTTP policy is the same as on Node", async ({ site }) => {
  const client = new Client(site.url);
  expect((await client.post("/login", {}, { origin: "https://other.example" })).status).toBe(403);
  expect(
    (await client.post("/login", { email: "x".repeat(70_000) }, { "transfer-encoding": "chunked" }))
      .status,
  ).toBe(413);
  expect((await client.get("/login")).headers["content-security-policy"]).toContain("'nonce-");
});

test("through a Hyperdrive binding, /metrics gives the gauges and no per-process counter", async ({
  site,
}) => {
  const worker = await startWorkerd(
    { ...site.settings, METRICS_TOKEN: "a-long-scraper-token" },
    { viaHyperdrive: true },
  );
  try {
    const { body } = await new Client(worker.url).get("/metrics", {
      authorization: "Bearer a-long-scraper-token",
    });
    expect(body).toContain('auth_users_total{role="admin",status="active"}');
    expect(body).not.toContain("auth_logins_total");
  } finally {
    await worker.stop();
  }
});

test("without a database, a request gets the 503 page", async ({ site }) => {
  const worker = await startWorkerd({
    ...site.settings,
    DATABASE_URL: "postgres://nobody@127.0.0.1:1/none",
  });
  try {
    const page = await Object.assign(new Client(worker.url), { cookies: site.owner.cookies }).get(
      "/",
    );
    expect([page.status, page.text]).toEqual([503, expect.stringContaining("Back in a moment")]);
  } finally {
    await worker.stop();
  }
});

for (const scheme of ["smtps", "smtp"]) {
  test(`mail goes over TLS by ${scheme}://, with a URL that asks for channel binding`, async ({
    site,
  }) => {
    mkdirSync(test.info().outputDir, { recursive: true });
    const certificate = selfSigned(test.info().outputDir, "DNS:localhost");
    const mailbox = await startMailbox({ ...certificate, secure: scheme === "smtps" });
    const DATABASE_URL = new URL(site.settings.DATABASE_URL);
    DATABASE_URL.searchParams.set("channel_binding", "require");
    const worker = await startWorkerd(
      { ...site.settings, DATABASE_URL, SMTP_URL: `${scheme}://localhost:${mailbox.port}` },
      { trust: certificate.cert },
    );
    try {
      const { email } = await site.addUser();
      await new Client(worker.url).post("/forgot-password", { email });
      await until(
        () => mailbox.to(email).length,
        () => worker.output,
      );
      expect(mailbox.to(email)).toMatchObject([{ secure: true }]);
    } finally {
      await Promise.all([worker.stop(), mailbox.close()]);
    }
  });
}

test("a request opens one connection, and each of its queries is one round trip", async ({
  site,
}) => {
  const relay = await startRelay(site.settings.DATABASE_URL, 20);
  const worker = await startWorkerd({ ...site.settings, DATABASE_URL: relay.url });
  const owner = Object.assign(new Client(worker.url), { cookies: site.owner.cookies });
  try {
    // Three of each are the login to Postgres, which Hyperdrive answers from nearby.
    expect(await relay.count(() => owner.get("/auth/check"))).toBe(3 + 1);
    expect(await relay.count(() => owner.get("/admin/users"))).toBe(3 + 3);
    expect(await relay.count(() => new Client(worker.url).signIn(OWNER.email))).toBe(3 + 6);
    expect(relay.connections).toBe(9);
    const { page } = await site.addUser();
    expect(await relay.count(() => owner.get(page))).toBe(3 + 8);

    await site.sql`update session set expires_at = now() + interval '1 hour'`;
    await owner.get("/auth/check");
    await until(
      async () =>
        (await site.sql`select from session where expires_at > now() + interval '2 hours'`).count,
    );
  } finally {
    await worker.stop();
    relay.close();
  }
});

test("every read names a function that Hyperdrive never caches", async ({ site }) => {
  let sent = "";
  const relay = await startRelay(site.settings.DATABASE_URL, 0, (bytes) => {
    sent += bytes;
  });
  const worker = await startWorkerd({ ...site.settings, DATABASE_URL: relay.url });
  try {
    const owner = new Client(worker.url);
    await owner.signIn(OWNER.email);
    for (const path of ["/auth/check", "/admin/users"])
      expect((await owner.get(path)).status).toBe(200);
    // A statement's text lies between two zero bytes.
    const reads = sent.split("\0").filter((text) => /^(\(?select|with) .* from /s.test(text));
    expect(reads.length).toBeGreaterThan(5);
    expect(reads.filter((text) => !/now\(\)|\b(insert|update|delete)\b/.test(text))).toEqual([]);
  } finally {
    await worker.stop();
    relay.close();
  }
});

test("through a transaction pooler, changes at the same moment work, and take no advisory lock", async ({
  site,
}) => {
  test.skip(!onPath("pgbouncer"));
  const relay = await startRelay(site.settings.DATABASE_URL, 20);
  const pooler = await startPgBouncer(relay.url);
  const worker = await startWorkerd(
    { ...site.settings, DATABASE_URL: pooler.url },
    { viaHyperdrive: true },
  );
  const owner = Object.assign(new Client(worker.url), { cookies: site.owner.cookies });
  try {
    const people = await Promise.all([1, 2, 3, 4, 5].map(() => site.addUser()));
    const visits = people.map(async ({ email, page }) => {
      const person = new Client(worker.url);
      await person.signIn(email);
      const wasIn = await person.isSignedIn();
      await owner.post(`${page}/deactivate`);
      return [wasIn, (await owner.get(page)).status, await person.isSignedIn()];
    });
    expect(await Promise.all(visits)).toEqual(Array(5).fill([true, 200, false]));
    expect(await relay.count(() => owner.get("/auth/check"))).toBe(1);
    expect(readFileSync("build/worker/server/index.js", "utf8")).not.toMatch(/pg_(try_)?advisory/);
  } finally {
    await worker.stop();
    await pooler.stop();
    relay.close();
  }
});

test("a staff list can be read in every encoding that is offered", async ({ site }) => {
  const list = `Name,Email,Roles\n${"Inés Núñez, ".repeat(5)},ines@example.com,sales`;
  for (const encoding of Object.keys(ENCODINGS)) {
    const file = Buffer.from(list, "latin1");
    const { status } = await site.owner.upload("/admin/users/import", file, { encoding });
    expect(status, encoding).toBeLessThan(500);
  }
  const unicode = Buffer.from(
    "\ufeffName,Email,Roles\nInés Núñez,ines@example.com,sales",
    "utf16le",
  );
  expect((await site.owner.upload("/admin/users/import", unicode)).text).toContain("Inés Núñez");
});

test("the largest workbook that is allowed fits beside the hasher, and a larger one is refused", async ({
  site,
}) => {
  const worker = await startWorkerd(site.settings, { heapMb: 40 });
  try {
    const admin = new Client(worker.url);
    await admin.signIn(OWNER.email);
    const preview = async (file) => (await admin.upload("/admin/users/import", file)).text;
    expect(await preview(heavyWorkbook(3, 16))).toContain("New (10,000)");
    expect(await preview(heavyWorkbook(4, 16))).toContain("more than 5 MB once it is unpacked");
    expect(await preview(heavyCsv(1, 160))).toContain("larger than 2 MB");
  } finally {
    await worker.stop();
  }
});
