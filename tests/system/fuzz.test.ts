// `npm run test:fuzz -- SECONDS` runs this for longer, from a new seed.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { editBytes, request } from "../fuzz/inputs";
import { staffList } from "../fuzz/staff-lists";
import { externalSandbox } from "../support/sandbox";
import { withFixtureModules } from "./shared-builds";

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.FUZZ_SEED ?? (SECONDS ? Date.now() % 2 ** 31 : 20270102));
const RUNS = SECONDS
  ? { numRuns: 1e9, interruptAfterTimeLimit: SECONDS * 1000 }
  : { numRuns: 1200 };

const PATHS = `/login /forgot-password /reset-password /invitation /confirm-email /setup /logout
  /auth/check /metrics /staff /profile /profile/password /profile/email /profile/sessions /profile/confirm
  /admin/users /admin/users/new /admin/users/bulk /admin/users/import /admin/users/export.csv
  /admin/users/ID /admin/users/ID/erase /admin/users/ID/reactivate /admin/audit /admin/audit/export.csv
  ${"/test-litter ".repeat(12)}`
  .trim()
  .split(/\s+/);

/** The time that the server's main thread has run for, which a busy machine does not stretch. */
const cpuMs = ({ child }) =>
  Number(readFileSync(`/proc/${child.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;

const asHeader = (text) =>
  Buffer.from(text)
    .toString("latin1")
    .replace(/[^ -~\x80-\xff]/g, "");

function withFields(start, fields) {
  const params = new URLSearchParams(start);
  for (const [name, value, count] of fields) {
    if (!count) params.set(name, value);
    for (let added = 0; added < (count ?? 0) && added * name.length < 100_000; added++)
      params.append(name.replace("[N]", `[${added}]`), value);
  }
  return params;
}

async function encode(params, isMultipart) {
  const form = new FormData();
  for (const [name, value] of isMultipart ? params : []) form.append(name, value);
  const response = new Response(isMultipart ? form : params);
  const type = response.headers.get("content-type");
  // The boundary is random, and a run must repeat exactly.
  const boundary = type.split("boundary=")[1] ?? "none";
  const text = await response.text();
  return [type, text].map((each) => each.replaceAll(boundary, "boundary"));
}

async function startTarget() {
  const box = await externalSandbox({
    NODE_OPTIONS: "--max-old-space-size=256",
    LANGUAGES: "en,es",
    TRUST_PROXY: "1",
  });
  const server = await box.serve({}, { script: (await withFixtureModules()).script });
  const admin = await server.setUp();
  const added = await admin.post("/admin/users/new", {
    name: "Tam",
    email: "tam@example.com",
    roles: "sales",
  });
  const paths = PATHS.map((path) => path.replace("ID", added.location.split("/").at(-1)));
  const forms = new Map();
  for (const path of new Set(paths)) {
    const values = Object.entries((await admin.get(path)).form());
    forms.set(
      path,
      values.flatMap(([name, all]) => all.map((value) => [name, value])),
    );
  }
  await box.sql`create table kept as table session`;
  /** Some inputs rightly sign the admin out, or change their password. */
  const resetSession = (isLive) => box.sql`
    with gone as (delete from session where id not in (select id from kept))
    insert into session select * from kept
    on conflict (id) do update set token = excluded.token, expires_at = now() + ${isLive ? 1 : -1} * interval '1 hour'`;
  return { server, admin, paths, forms, resetSession };
}

test(`no staff list gets a 5xx or reaches the planner's caps, from FUZZ_SEED=${SEED}`, {
  timeout: 900_000 + SECONDS * 1000,
}, async () => {
  const admin = await (await (await externalSandbox()).serve()).setUp();
  const statuses = new Set();
  async function send(file) {
    const { status, text } = await admin.upload("/admin/users/import", file);
    statuses.add(status);
    expect(status).toBeLessThan(500);
    expect(text, "the readers' own limits come before the thread's caps").not.toContain(
      "too much time",
    );
  }
  await fc.assert(fc.asyncProperty(staffList, send), {
    ...RUNS,
    ...(SECONDS || { numRuns: 300 }),
    seed: SEED,
    endOnFailure: true,
  });
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400]));
});

test(`no request gets a 5xx or takes a second, from FUZZ_SEED=${SEED}`, {
  timeout: 900_000 + SECONDS * 1000,
}, async () => {
  const { server, admin, paths, forms, resetSession } = await startTarget();
  const statuses = new Map();
  let slowest = 0;

  async function send(path, { who, isPost, isData, isMultipart, fields, ...odd }) {
    await resetSession(who !== "expired");
    const client = who === "visitor" ? server.client() : admin.slowTab();
    for (const [name, value] of odd.cookies)
      client.cookies.set(`gatehouse.${name}`, asHeader(value).slice(0, 4000));
    const [type, text] = await encode(withFields(forms.get(path), fields), isMultipart);
    const query = String(withFields([], odd.query)).slice(0, 7000);
    const headers = Object.fromEntries([
      ["content-type", type],
      ...odd.headers.map(([name, value]) => [name, asHeader(value).slice(0, 2000)]),
    ]);
    const body = isPost ? editBytes(Buffer.from(text), odd.edits) : undefined;
    const url = `${path}${isData ? ".data" : ""}?${query}`;
    const before = cpuMs(server);
    const { status } = await client.send(isPost ? "POST" : "GET", url, { body, headers });
    const spent = cpuMs(server) - before;
    slowest = Math.max(slowest, spent);
    statuses.set(status, (statuses.get(status) ?? 0) + 1);
    expect(status, server.stdout.slice(-1500)).toBeLessThan(500);
    expect(spent).toBeLessThan(1000);
  }

  await fc.assert(fc.asyncProperty(fc.constantFrom(...paths), request, send), {
    ...RUNS,
    seed: SEED,
    endOnFailure: true,
    timeout: 60_000,
  });
  if (SECONDS) console.log("Answers by status:", statuses, `The slowest took ${slowest} ms.`);
  expect([...statuses.keys()]).toEqual(expect.arrayContaining([200, 302, 400, 409, 413]));
  expect(server.stdout).not.toMatch(/"level":"error"(?!.*"Job failed")/);
});
