import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { exportUsers, importUsers, listUsers } from "~/auth.server";
import { ownApp, sharedApp } from "../support/app";
import { previewImport } from "../support/business";
import { PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp();
const PATH = "/admin/users/import";
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
const count = async (search) => (await app.asSystem(() => listUsers({ search }))).length;
const confirm = (preview, fields) =>
  admin.submit(PATH, { content: preview.field("content"), intent: "import", ...fields });

test("the preview shows who is new and saves nothing; confirming creates and invites", async () => {
  const file = `name,email,roles\nAnn,ann@one.example,sales\n\n${admin.user.name},${admin.user.email.toUpperCase()},admin\nBob,bob@one.example,Kennel Staff`;
  const preview = await admin.upload(PATH, file);
  expect(preview.text).toMatch(
    /Ann Will be added Line 2 .* Bob Will be added Line 5 .*Kennel Staff/,
  );
  expect(await count("@one.example")).toBe(0);

  expect((await confirm(preview, { invite: "on" })).text).toContain("Imported 2 people. Skipped 1");
  expect(
    (await app.client().post(await app.mailbox.link("bob@one.example"), { password: PASSWORD }))
      .location,
  ).toBe(HOME);
  expect((await confirm(preview)).text).toContain("Imported 0 people");
});

test("inviting is a choice", async () => {
  await confirm(await admin.upload(PATH, "name,email,roles\nQuiet,quiet@two.example,sales"));
  expect(await app.sql`select from outbox where recipient = 'quiet@two.example'`).toHaveLength(0);
  expect((await admin.get("/admin/users?search=quiet")).text).toContain("Not invited");
});

test("one bad row means nobody is created", async () => {
  const preview = await admin.upload(
    PATH,
    "name,email,roles\nA,a@three.example,sales\nB,b@three.example,owner\nC,A@three.example,sales",
  );
  expect(preview.text).toMatch(
    /Line 3 B .*"owner" is not a role.*Line 4 C .*The same email is on line 2/,
  );
  expect((await confirm(preview)).text).toContain("Nobody was imported: 2 rows must be fixed");
  expect(await count("@three.example")).toBe(0);
});

test("an ambiguous date is settled without choosing the file again", async () => {
  const asked = await admin.upload(
    PATH,
    "name,email,roles,last day\nA,a@four.example,sales,03/04/2031",
  );
  expect([asked.status, asked.text]).toEqual([
    400,
    expect.stringContaining("03/04/2031 on line 2 is ambiguous"),
  ]);
  expect(
    (await admin.post(PATH, { content: asked.field("content"), dateOrder: "mdy" })).text,
  ).toContain("Last day 2031-03-04");
});

test("10,000 rows and 5 MB are the limits", async () => {
  const rows = (length) =>
    `name,email,roles\n${Array.from({ length }, (_, at) => `P,p${at}@five.example,sales`).join("\n")}`;
  expect((await app.asSystem(() => previewImport(Buffer.from(rows(10_000))))).counts.create).toBe(
    10_000,
  );
  expect((await admin.upload(PATH, rows(10_001))).text).toContain("more than 10,000 rows");
  for (const megabytes of [5.1, 8]) {
    expect((await admin.upload(PATH, "x".repeat(megabytes * 1024 * 1024))).text).toContain(
      "larger than 5 MB",
    );
  }
});

test("an export follows the filters, holds no formula, and imports again to the same values", async () => {
  const people = [
    { name: '=HYPERLINK("x")', phone: "+44 7700 900123", roles: ["sales", "kennel_staff"] },
    { name: "'=quoted", phone: "07700900456", accessEndsOn: "2999-03-04" },
    { name: "@Núñez, 李; -1", phone: "-1" },
    { name: "'t Hooft", phone: "447700900123" },
    { name: "a;=1+1" },
  ];
  for (const [at, person] of people.entries()) {
    await app.addUser({ ...person, email: `${"-+abc"[at]}x@six.example` });
  }
  const { body, headers } = await admin.get("/admin/users/export.csv?search=six.example&page=9");
  expect(headers["content-type"]).toBe("text/csv; charset=utf-8");
  const csv = await app.asSystem(() => exportUsers({ search: "six.example" }));
  expect(csv).toBe(`\ufeff${body}`);
  expect(body).toMatch(/^name,email,roles,phone,access_ends_on,status,staff_number,.*language\b/);
  for (const cell of parse(body).flat()) expect(cell).not.toMatch(/^[=+\-@]|^\d+$/);

  const other = await ownApp();
  await other.asSystem(() => importUsers(Buffer.from(csv)));
  const values = async (from) =>
    (await from.asSystem(() => listUsers({ search: "six.example" }))).map(
      ({ name, email, roles, phone, accessEndsOn }) => ({
        name,
        email,
        roles,
        phone,
        accessEndsOn,
      }),
    );
  expect(await values(other)).toEqual(await values(app));
  expect(await values(other)).toHaveLength(5);
});

test("a leaver shows in an export, and does not come back from it", async () => {
  const [gone] = [
    await app.addUser({ email: "a@seven.example" }),
    await app.addUser({ email: "b@seven.example", accessEndsOn: "2020-03-04" }),
  ];
  await app.addUser({ email: "c@seven.example", password: undefined });
  await admin.post(`/admin/users/${gone.id}/deactivate`);
  const csv = await app.asSystem(() => exportUsers({ search: "seven.example" }));
  expect(
    parse(csv)
      .map((cells) => cells[5])
      .sort(),
  ).toEqual(["access_ended", "deactivated", "invited", "status"]);
  const other = await ownApp();
  expect((await other.asSystem(() => importUsers(Buffer.from(csv)))).counts).toEqual({
    create: 1,
    skip: 2,
    error: 0,
  });
});

test("nobody becomes an admin without having been named above the button", async () => {
  const preview = await admin.upload(PATH, "name,email,role\nAda,ada@eight.example,Sales Admin");
  expect([preview.ticked("roles-0"), preview.text]).toEqual([
    ["sales"],
    expect.not.stringContaining("will be an admin"),
  ]);
  const send = (page) =>
    admin.post(PATH, { ...page.hidden(), "roles-0": ["sales", "admin"], intent: "import" });
  const again = await send(preview);
  expect(again.text).toMatch(
    /nothing was saved yet.*Ada \(ada@eight.example\) will be an admin.*Import what is ticked/,
  );
  expect((await send(again)).location).toBe("/admin/users");
});
