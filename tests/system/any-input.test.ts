import fc from "fast-check";
import { expect, test } from "vitest";
import { ownApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { routeTable } from "../support/source-build";

const SEED = 20261220;

const nasty = fc.oneof(
  fc.string({ unit: "binary", maxLength: 20 }),
  fc.constantFrom(
    "",
    " ",
    "\0",
    "a\r\nb",
    "__proto__",
    "null",
    "[]",
    "{}",
    '{"roles":1}',
    '{"name":"\\u0000"}',
    '{"phone":"\\ud800"}',
    "0000-00-00",
    "9999-12-31",
    "-1",
    "1e99",
    "x".repeat(3000),
  ),
);
const VALID = {
  name: ["Ann"],
  email: ["ann@example.com", "person1@example.com"],
  phone: ["0123"],
  roles: ["sales", "admin"],
  password: [PASSWORD],
  currentPassword: [PASSWORD],
  mustChangePassword: ["on"],
  accessEndsOn: ["2031-03-25"],
  seen: ['{"name":"Old","roles":["admin"]}'],
  intent: ["invite", "reset-link", "cancel-invitation", "unlock", "end-sessions", "import"],
  sessionId: ["abc"],
  user: ["abc"],
  change: ["deactivate", "add:sales"],
  content: [btoa("name,email,roles\nA,a@example.com,sales")],
  dateOrder: ["dmy"],
  encoding: ["gbk"],
  token: ["abc"],
  redirectTo: ["/profile"],
  search: ["a"],
  page: ["2"],
  person: ["a"],
  from: ["2031-03-25"],
  before: ["5"],
};
const ALWAYS_SENT = ["name", "email", "roles", "password", "currentPassword"];
const valueFor = (valid) =>
  fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...valid) },
    nasty,
    fc.array(nasty, { maxLength: 2 }),
  );
const fields = fc.record(
  Object.fromEntries(Object.entries(VALID).map(([name, valid]) => [name, valueFor(valid)])),
  { requiredKeys: ALWAYS_SENT },
);
const oddNames = fc.dictionary(
  fc.constantFrom("roles[9]", "name.x", "__proto__[x]", "email[", "file"),
  nasty,
  { maxKeys: 2 },
);

test("no values in any field, of any action or page, cause a 500", async () => {
  const app = await ownApp();
  const target = await app.addUser();
  const statuses = new Set();
  for (const [at, { pattern, module }] of routeTable.entries()) {
    const admin = await app.signedIn("admin");
    const survives = fc.asyncProperty(
      fields,
      oddNames,
      fields,
      fc.boolean(),
      async (form, odd, query, asData) => {
        const short = Object.entries(query).map(([name, value]) => [
          name,
          String(value).slice(0, 300),
        ]);
        const path = `${pattern.replace(":id", target.id)}${asData ? ".data" : ""}?${new URLSearchParams(short)}`;
        const { status } = await (module.action
          ? admin.post(path, { ...form, ...odd })
          : admin.get(path));
        statuses.add(status);
        expect(status).toBeLessThan(500);
      },
    );
    await fc.assert(survives, { seed: SEED + at, numRuns: module.action ? 25 : 10 });
  }
  expect([...statuses]).toEqual(expect.arrayContaining([200, 302, 400]));
  expect(app.logs.filter((line) => line.level === "error")).toEqual([]);
});
