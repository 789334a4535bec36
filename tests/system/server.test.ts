import { once } from "node:events";
import { statSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { PASSWORD } from "../support/client";
import { selfSigned, startMailbox } from "../support/mailbox";
import { HOME } from "../support/matrix";
import { OWNER, SECRET, startServer } from "../support/process";
import { externalSandbox, oneLine, sandbox } from "../support/sandbox";
import { freePort, until } from "../support/wait";

test("a first run sets itself up, Ctrl-C stops Postgres too, and a restart keeps users and sessions", async () => {
  const box = sandbox();
  const first = await box.serve();
  const owner = await first.setUp();
  expect(box.postgresPid()).toBeGreaterThan(1);
  expect(await box.run([], { env: { PORT: await freePort() } })).toMatchObject(
    oneLine("already running on DATA_DIR"),
  );
  expect(await owner.isSignedIn()).toBe(true);
  expect(
    [box.cwd, box.dataDir, join(box.dataDir, "auth-secret")].map(
      (path) => statSync(path).mode & 0o777,
    ),
  ).toEqual([0o700, 0o700, 0o600]);

  expect((await first.stop("SIGINT")).code).toBe(0);
  expect(() => box.postgresPid()).toThrow("ENOENT");

  const second = await box.serve({ PORT: first.port });
  expect(second.stdout).not.toContain("/setup");
  expect(await owner.isSignedIn()).toBe(true);
});

test("a busy port, a bad setting, an unreachable database and a newer one are each one clear line", async () => {
  const box = await externalSandbox();
  const squatter = createServer().listen(0, "127.0.0.1");
  await once(squatter, "listening");
  onTestFinished(() => squatter.close());
  const start = (env) => box.run([], { env });

  expect(await start({ PORT: squatter.address().port })).toMatchObject(oneLine("already in use"));
  expect(await start({ AUTH_SECRET: "" })).toMatchObject(oneLine("AUTH_SECRET is required"));
  const unreachable = await start({
    DATABASE_URL: `postgres://me:hunter2@127.0.0.1:${await freePort()}/x`,
    AUTH_SECRET: SECRET,
  });
  expect(unreachable).toMatchObject(oneLine("Cannot connect to the database"));
  expect(unreachable.stderr).not.toContain("hunter2");

  await box.sql`insert into gatehouse_migration values ('gatehouse', 9999999999999, 'x')`;
  expect(await start({})).toMatchObject(oneLine("newer release"));
  writeFileSync(join(box.cwd, ".env"), "TIME_ZONE=Mars/Olympus\n");
  expect(await start({})).toMatchObject(oneLine("TIME_ZONE must be"));
});

test("the development server runs the same app", async () => {
  const box = await externalSandbox();
  const env = { DATABASE_URL: box.databaseUrl, AUTH_SECRET: SECRET };
  const server = await startServer({ cwd: process.cwd(), script: "app/hosts/node/dev.js", env });
  onTestFinished(() => server.stop());
  const page = await (await server.setUp()).get(HOME);
  expect(page.text).toContain("Hello, Olive Owner");
  expect(page.body).toContain("hmr-runtime");
});

test("on SIGTERM a request under way is finished first", async () => {
  const server = await (await externalSandbox()).serve();
  await server.setUp();
  const headers = { "content-type": "application/x-www-form-urlencoded", expect: "100-continue" };
  const signIn = request(`${server.url}/login`, { method: "POST", headers });
  await once(signIn, "continue");

  const stopped = server.stop();
  await until(() => server.stdout.includes("Stopping"));
  signIn.end(new URLSearchParams({ email: OWNER.email, password: PASSWORD }).toString());
  expect((await once(signIn, "response"))[0].statusCode).toBe(302);
  expect((await stopped).code).toBe(0);
});

test("the production build logs JSON, and serves small, compressed, immutable assets", async () => {
  const server = await (await externalSandbox()).serve();
  const client = server.client();
  await client.signIn("nobody@example.com", "wrong");
  await client.post("/login", {}, { origin: 'https://x"}\u00a0{"level":"forged' });
  await until(() => server.stdout.includes("Cross-site"));
  const lines = server.stdout
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  expect(lines.filter((line) => line.level === "warn")).toMatchObject([
    {
      level: "warn",
      msg: "Login failed",
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      request_id: expect.any(String),
    },
    { level: "warn", msg: "Cross-site post refused" },
  ]);

  const { body } = await client.get("/login");
  const [stylesheet] = /\/assets\/[^"]+\.css/.exec(body);
  const css = await client.get(stylesheet, { "accept-encoding": "br, gzip" });
  expect(css.headers).toMatchObject({
    "content-encoding": "br",
    "cache-control": "public, max-age=31536000, immutable",
    "x-content-type-options": "nosniff",
  });
  expect(
    (await client.get("/login", { "accept-encoding": "gzip" })).headers["content-encoding"],
  ).toBe("gzip");
  expect(gzipSync(body).length + Number(css.headers["content-length"])).toBeLessThan(15_000);
});

test.each([
  ["STARTTLS", "smtp"],
  ["TLS from the first byte", "smtps"],
])("mail is delivered over %s, with a password", async (_how, scheme) => {
  const box = await externalSandbox();
  const { file, ...certificate } = selfSigned(box.cwd, "IP:127.0.0.1");
  const mailbox = await startMailbox({
    ...certificate,
    secure: scheme === "smtps",
    authOptional: false,
    onAuth: ({ username, password }, _session, done) =>
      password === "p@ss" ? done(null, { user: username }) : done(new Error("Wrong")),
  });
  onTestFinished(mailbox.close);

  const server = await box.serve({
    SMTP_URL: `${scheme}://me:p%40ss@127.0.0.1:${mailbox.port}`,
    NODE_EXTRA_CA_CERTS: file,
  });
  await (await server.setUp()).post("/forgot-password", { email: OWNER.email });
  expect(await mailbox.take(OWNER.email)).toMatchObject({
    secure: true,
    subject: expect.stringContaining("Reset your Gatehouse password"),
  });
});

test("no setting is lost to an empty variable, a # or a slip, and Better Auth's own are ignored", async () => {
  const box = await externalSandbox();
  const lines = [
    `\ufeffDATABASE_URL=${box.databaseUrl}`,
    " ",
    'METRICS_TOKEN="a-long-scraper-token#7f3a"',
    "SMTP_URI=smtp://x",
  ];
  writeFileSync(join(box.cwd, ".env"), lines.join("\r\n"));
  const first = await box.serve({ DATABASE_URL: "", HOME: "/", time_zone: "UTC" });
  const owner = await first.setUp();
  expect(await box.sql`select from "user"`).toHaveLength(1);
  const scrape = async (token) =>
    (await owner.get("/metrics", { authorization: `Bearer ${token}` })).status;
  expect([await scrape("a-long-scraper-token"), await scrape("a-long-scraper-token#7f3a")]).toEqual(
    [401, 200],
  );
  expect(first.stderr.match(/Did you mean \w+/g)).toEqual([
    "Did you mean SMTP_URL",
    "Did you mean TIME_ZONE",
  ]);

  const second = await box.serve({ BETTER_AUTH_SECRETS: `1:${"x".repeat(40)}` });
  const there = second.client();
  await there.signIn(OWNER.email);
  expect(await Object.assign(first.client(), { cookies: there.cookies }).isSignedIn()).toBe(true);
});

test("an idle connection is kept for longer than Caddy's two minutes", async () => {
  const server = await (await externalSandbox()).serve();
  const { headers } = await server.client().get("/healthz", { connection: "keep-alive" });
  expect(Number(/timeout=(\d+)/.exec(headers["keep-alive"])[1])).toBeGreaterThan(120);
});
