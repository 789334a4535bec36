import { beforeAll, expect, test } from "vitest";
import { deactivateUser, importUsers, listUsers } from "~/auth.server";
import { sharedApp } from "../support/app";

const app = sharedApp();
const ODD_NAMES = [
  "O'Neil-Núñez",
  "李",
  "<b>x</b>",
  '" onfocus="x',
  "a_b",
  "axb",
  "100%",
  "back\\slash",
  "Søren Weiß",
];
let admin;

const namesOn = ({ body }) =>
  [...body.matchAll(/<th scope="row"><a [^>]*>(.*?)<\/a>/g)].map(([, name]) => name);
const list = async (query) => namesOn(await admin.get(`/admin/users?${query}`));

beforeAll(async () => {
  admin = await app.signIn(await app.addUser({ name: "Zoe Admin", roles: ["admin"] }));
  for (const name of ODD_NAMES) await app.addUser({ name, roles: ["photographer"] });
  const rows = Array.from(
    { length: 600 },
    (_, at) => `Bulk ${String(at).padStart(3, "0")},bulk${at}@example.com,sales`,
  );
  await app.asSystem(() => importUsers(Buffer.from(`name,email,roles\n${rows.join("\n")}`)));
});

test("names are kept and shown as typed", async () => {
  const page = await admin.get("/admin/users?role=photographer");
  for (const name of ODD_NAMES) expect(page.text).toContain(name);
  expect(page.body).not.toMatch(/<b>x|(?<!\\)" onfocus/);
});

test.each([
  ["a_b", ["a_b"]],
  ["%", ["100%"]],
  ["\\", ["back\\slash"]],
  ["nunez", ["O'Neil-Núñez"]],
  [" NÚÑEZ ", ["O'Neil-Núñez"]],
  ["ONeil", ["O'Neil-Núñez"]],
  ["oneilnunez", ["O'Neil-Núñez"]],
  ["Nunez,ONeil", ["O'Neil-Núñez"]],
  ["Weiss,Soren", ["Søren Weiß"]],
  ["Wei'ss,", ["Søren Weiß"]],
  ["o’neil", ["O'Neil-Núñez"]],
  ["soren weiss", ["Søren Weiß"]],
  ["李", ["李"]],
  ["BULK599@", ["Bulk 599"]],
  ["\0", []],
  ["'; drop table session; --", []],
])("a search for %j is literal, but for case and accents", async (search, names) => {
  expect((await app.as(admin, () => listUsers({ search }))).map(({ name }) => name)).toEqual(names);
});

test("pages hold 50 and keep their filters", async () => {
  const first = await admin.get("/admin/users?role=sales");
  expect(namesOn(first)).toHaveLength(50);
  expect(first.text).toContain("People 1 to 50 of 600");
  expect(first.body).toContain("?role=sales&amp;page=2");

  const last = await admin.get("/admin/users?role=sales&page=12");
  expect([namesOn(last)[0], namesOn(last).length]).toEqual(["Bulk 550", 50]);
  expect(last.text).toContain("People 551 to 600 of 600");
  expect(last.text).not.toContain("Next");
  expect((await admin.get("/admin/users?role=sales&page=13")).text).toContain("People 551 to 600");
});

test("the list filters by status and by 90 days unseen, and sorts by last sign-in", async () => {
  const [gone] = await app.asSystem(() => listUsers({ search: "Bulk 007" }));
  await app.asSystem(() => deactivateUser(gone.id));
  await app.sql`update "user" set last_sign_in_at = now() - interval '91 days' where name = 'Bulk 100'`;
  await app.sql`update "user" set last_sign_in_at = now() - interval '89 days' where name = 'Bulk 200'`;
  await app.sql`update "user" set created_at = now() - interval '91 days' where name in ('Bulk 200', 'Bulk 300')`;

  expect(await list("isActive=false")).toEqual(["Bulk 007"]);
  expect(await list("isActive=true&search=bulk+00")).toHaveLength(9);
  expect(await list("notSeen=true")).toEqual(["Bulk 100", "Bulk 300"]);
  expect((await list("sort=lastSignIn")).slice(0, 3)).toEqual([
    "Zoe Admin",
    "Bulk 200",
    "Bulk 100",
  ]);
});

test.each(["role=owner", "page=0", "page=1e99", "isActive=maybe", "sort=password"])(
  "?%s is refused by name",
  async (query) => {
    const page = await admin.get(`/admin/users?${query}`);
    expect([page.status, page.text]).toEqual([
      400,
      expect.stringContaining(`"${query.split("=")[0]}"`),
    ]);
  },
);
