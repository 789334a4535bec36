// A staff list never mistakes one person for another.

import { describe, expect, test } from "vitest";
import { createUser, deactivateUser, eraseUser, importUsers, listUsers } from "~/auth.server";
import { ownApp, rolledBack, sharedApp } from "../support/app";
import { business, previewImport } from "../support/business";
import { PASSWORD } from "../support/client";

/** Each row is its number, name, address, phone and status. */
const list = (...rows) =>
  ["Employee No,Name,Email,Phone,Status,Roles", ...rows.map((row) => `${row},sales`)]
    .join("\n")
    .replaceAll("@", "@k.example");
const OFFICE = "office@k.example";
const OTTO = ",Otto Old,office@,,Active";
const NELL = ",Nell Newhire,office@,,Active";

describe("a row that shares only an address", () => {
  async function withOtto() {
    const site = await business();
    const otto = await site.app.addUser({ name: "Otto Old", email: OFFICE, roles: ["admin"] });
    return { ...site, otto, session: await site.app.signIn(otto) };
  }

  test("is one question, with both people and what each answer does, and nothing ticked", async () => {
    const { everything, send, preview } = await withOtto();
    const page = await preview(list(NELL));
    expect(page.text).toMatch(
      /Line 2: is Nell Newhire the same person as Otto Old\? In the file Name Nell Newhire Email Same office.* The account Name Otto Old .*Has access: Admin/,
    );
    expect(page.text).toMatch(
      /The same person They keep this account, its password and its roles \(Admin\).*Someone new .*Otto Old \(Admin\), whose account would be closed.*Leave it for now/,
    );
    expect([page.fields("who-2"), page.ticked("who-2")]).toEqual([[OFFICE, "new", "later"], []]);
    const before = await everything();
    for (const answer of [{}, { "who-2": "later" }]) {
      const all = { "group-takeOver": "all", "group-newName": "all", "group-changed": "all" };
      expect((await send(await preview(list(NELL)), { ...all, ...answer })).text).toMatch(
        /Nell Newhire .*cannot sign in.*Otto Old .*can still sign in/,
      );
    }
    expect(await everything()).toEqual(before);
  });

  test.each([
    { "who-2": "new" },
    { "group-takeOver": "rows", "shown-takeOver": "takeOver:2", offer: "takeOver:2" },
  ])("inherits nothing as someone new: %j", async (answer) => {
    const { app, find, otto, session, send, preview } = await withOtto();
    const { text } = await send(await preview(list(NELL)), answer);
    expect(text).toContain("Imported 1 person. Closed 1 account.");
    expect(await find("Nell")).toMatchObject({ email: OFFICE, roles: ["sales"] });
    expect(await find("Otto")).toMatchObject({ id: otto.id, isActive: false });
    expect(await session.isSignedIn()).toBe(false);
    expect((await app.client().signIn(OFFICE, PASSWORD)).location).toBeFalsy();
    expect((await app.audit(otto)).at(-1).kind).toBe("email_passed_on");
  });

  test("keeps the account as the same person, and is not asked about again", async () => {
    const { find, otto, session, send, preview } = await withOtto();
    await send(await preview(list(NELL)), { "who-2": OFFICE });
    expect((await find("Nell")).id).toBe(otto.id);
    expect(await session.isSignedIn()).toBe(true);
    expect((await preview(list(NELL))).text).not.toContain("Who is who");
  });

  test("does not reopen a leaver's account", async () => {
    const { app, find, otto, send, preview } = await withOtto();
    await app.asSystem(() => deactivateUser(otto.id));
    for (const row of [NELL, ",Otto Newhire,office@,,Active"])
      await send(await preview(list(row)), { "group-back": "all" });
    expect(await find("Otto")).toMatchObject({ name: "Otto Old", isActive: false });
  });

  test.each([false, true])(
    "is untouched by the leaver's row afterwards (erased: %s)",
    async (isErased) => {
      const { app, find, otto } = await withOtto();
      const nell = await app.asSystem(async () => {
        await deactivateUser(otto.id);
        const person = { name: "Nell Newhire", email: OFFICE, roles: ["photographer"] };
        const user = await createUser({ ...person, takeOverEmail: true });
        if (isErased) await eraseUser(otto.id);
        return user;
      });
      for (const status of ["Left", "Active"]) {
        const file = Buffer.from(list(OTTO.replace("Active", status)));
        const options = { update: true, deactivateMissing: true, allowMany: true };
        const { remaining } = await app.asSystem(() => importUsers(file, options));
        expect(remaining).toContainEqual(
          expect.objectContaining({ userId: nell.id, hasAccess: true }),
        );
        expect(await find("Nell")).toEqual(nell);
      }
    },
  );
});

const app = sharedApp();

/** Imports the first list, and previews the second. Nothing is kept. */
const previewAfter = (first, second, options) =>
  rolledBack(app, async () => {
    await importUsers(Buffer.from(list(...first)));
    return previewImport(Buffer.from(list(...second)), options);
  });

/** "!" marks a tick, and "?" an answer to a question. */
const offered = ({ offers, questions }) =>
  offers
    .map(({ group, line, isTicked }) => {
      const isAnswer = questions.some((question) => question.line === line);
      return group + (isAnswer ? "?" : "") + (isTicked ? "!" : "");
    })
    .join(" ");

const ANA = "0041,Ana Ortiz,ana@,555 0101,Active";

test.each([
  [["41,Mrs ORTIZ  Ána,ANA@,,Active"], "changed!"],
  [["4 1,Ana Ortiz,ana@,,Active"], ""],
  [[",AnaOrtiz,ana@,,Active"], "changed!"],
  [["41,Ana Reed,ana@,555 0999,Active"], "changed!"],
  [["77,Ana Ortiz,ana@,,Active"], "changed!"],
  [["41,Ana Ortiz,new@,,Active"], "newEmail"],
  [["41,Ana Ortiz,new@,555 0999,Active"], "changed! newEmail"],
  [["41,Ana Ortiz,,,Active"], ""],
  [["41,Ana Ortiz,,,Left"], "left!"],
  [["41,Ana Reed,ana@,,Left"], "left!"],
  [["0041,Ana Ortiz (LEFT),ana@,,Active"], "left"],

  [[",Ana Reed,ana@,555 0101,Active"], "newName? takeOver?"],
  [[",Anabel Ortiz,ana@,555 0101,Active"], "newName? takeOver?"],
  [[",Ana Ortiz (Jr),ana@,,Active"], "newName? takeOver?"],
  [[",,ana@,,Active"], "newName? takeOver?"],
  [["77,Ana Ortiz,new@,555 0101,Active"], "newEmail? new?"],
  [["41,Kit Lund,kit@,,Active"], "newEmail? new?"],
  [[",Ana Ortiz,,,Left"], "left?"],
  [[",Ana Fox,ana@,,Left"], "left?"],

  [[",Ana Reed,new@,555 0101,Active"], "new! missing!"],
  [["0,Kit Lund,kit@,,Active"], "new! missing!"],

  [[ANA, "41,Kit Lund,kit@,,Active"], "new!"],
  [[ANA, "77,Ana Ortiz,other@,,Left"], ""],
  [[ANA, ",Ana Ortiz,,,Left"], "left?"],
  [[ANA, "41,Ana Ortiz,ana@,,Left"], "left"],
  [["41,Ana Ortiz,ana@,,Left", "77,Kit Lund,ana@,,Active"], "left! newName? takeOver?"],
  [["41,Ana Ortiz,new@,,Active", "77,Kit Lund,ana@,,Active"], "newEmail"],
])("after Ana Ortiz, number 0041, %j gives: %s", async (rows, expected) => {
  const options = { update: true, deactivateMissing: true, asks: true };
  expect(offered(await previewAfter([ANA], rows, options))).toBe(expected);
});

test("a row that agrees as well with two accounts is asked about, and neither is closed", async () => {
  const january = [ANA, "7,Ana Ortiz,other@,,Active"];
  const options = { update: true, deactivateMissing: true };
  const row = ["7,Ana Ortiz,ana@,,Active"];
  expect(offered(await previewAfter(january, row, options))).toBe("newEmail? newName? takeOver?");
  const answered = (answer) => previewAfter(january, row, { ...options, answers: { 2: answer } });
  expect(offered(await answered("same"))).not.toContain("!");
  expect(offered(await answered("ana@k.example"))).toBe("newEmail? newName?! takeOver?");
});

test("an account goes to one row, however many are said to be it", async () => {
  const rows = ["41,Kit Lund,kit@,,Active", ",Eve Lund,ana@,,Active"];
  for (const answer of ["same", "new"]) {
    const plan = await previewAfter([ANA], rows, {
      update: true,
      answers: { 2: "same", 3: answer },
    });
    expect(offered(plan)).toBe("newEmail?! new? newName? takeOver?");
    expect(plan.remaining).toMatchObject([{ name: "Eve Lund" }]);
  }
});

test.each([
  [",Ana Reed,ana@,555 0101,Active", true],
  [",Ana Reed,ana@,,Active", true],
  [",Ana Reed,ana@,555 0999,Active", false],
  ["77,Ana Reed,ana@,,Active", false],
  [",Anabel Ortiz,ana@,,Active", false],
  [",Ana Reed,ana@,,Left", false],
])("a script that cannot be asked follows %s: %s", async (row, isFollowed) => {
  const { changed, closed, remaining } = await previewAfter([ANA], [row], { update: true });
  expect([changed, closed]).toEqual([Number(isFollowed), 0]);
  expect(remaining[0].description).toMatch(isFollowed ? /taken to have a new name/ : /May be Ana/);
});

test("an import that only adds people adds a namesake and says so, but no second account for one person", async () => {
  const own = await ownApp();
  const add = (row) => own.asSystem(() => importUsers(Buffer.from(list(row))));
  await add(ANA);
  for (const row of [",Ana Ortiz,new@,555 0101,Active", "41,Ana Reed,new@,,Active"])
    expect((await add(row)).counts.create).toBe(0);
  for (const row of ["41,Kit Lund,kit@,,Active", ",Ana Ortiz,namesake@,,Active"]) {
    expect((await add(row)).remaining[0].description).toMatch(
      /is added, in spite of a doubt.*ana@k.example/,
    );
  }
  expect(await own.asSystem(() => listUsers())).toHaveLength(3);
});

test("the first list with numbers fills them in with one press, and the next asks nothing", async () => {
  const crowd = (numberOf) =>
    list(...Array.from({ length: 200 }, (_, at) => `${numberOf(at)},Ann ${at},p${at}@,,Active`));
  const { app, send, preview } = await business(crowd(() => ""));
  const numbered = crowd((at) => (at % 50 ? at : "TBC"));
  expect((await send(await preview(numbered))).text).toContain("Changed 200 accounts");
  expect(await app.sql`select from "user" where staff_number is not null`).toHaveLength(200);
  const again = await preview(numbered);
  expect(again.text).toMatch(/nothing will change.*Already right: 200 people/);
  expect(again.body).not.toMatch(/name="(who-|offer)/);
});
