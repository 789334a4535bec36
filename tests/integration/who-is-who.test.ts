// A staff list never mistakes one person for another.

import { describe, expect, test } from "vitest";
import { createUser, deactivateUser, eraseUser, importUsers } from "~/auth.server";
import { rolledBack, sharedApp } from "../support/app";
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
      const all = { "group-new": "all", "group-changed": "all" };
      expect((await send(await preview(list(NELL)), { ...all, ...answer })).text).toMatch(
        /Nell Newhire .*cannot sign in.*Otto Old .*can still sign in/,
      );
    }
    expect(await everything()).toEqual(before);
  });

  test("inherits nothing as someone new", async () => {
    const { app, find, otto, session, send, preview } = await withOtto();
    const { text } = await send(await preview(list(NELL)), { "who-2": "new" });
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
        const { decisions } = await app.asSystem(() => importUsers(file, options));
        expect(decisions.find(({ userId }) => userId === nell.id).remaining.join()).toContain(
          "can still sign in",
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

/** "!" marks a tick, and "?" a question that has no answer. */
const offered = ({ decisions }) =>
  decisions
    .flatMap(({ question, offers, action, takesAddressFrom }) => [
      ...(question && !question.isAnswered ? ["?"] : []),
      ...(takesAddressFrom ? ["takeover"] : []),
      ...(action === "error" ? [action] : []),
      ...offers.map(({ group, isTicked }) => group + (isTicked ? "!" : "")),
    ])
    .join(" ");

const ANA = "0041,Ana Ortiz,ana@,555 0101,Active";
const ALL = { update: true, deactivateMissing: true };

test.each([
  [["41,Mrs ORTIZ  Ána,ANA@,,Active"], ""],
  [['41.0,"ORTIZ, ANA",ana@,,Active'], ""],
  [["4 1,Ana Ortiz,ana@,,Active"], ""],
  [[",AnaOrtiz,ana@,555 0999,Active"], "changed!"],
  [["41,Ana Ortiz,,,Active"], ""],
  [["41,Ana Ortiz,,,Left"], "left!"],
  [["0041,Ana Ortiz (LEFT),ana@,,Active"], "left"],

  [["41,Ana Reed,ana@,555 0999,Active"], "?"],
  [["77,Ana Ortiz,ana@,,Active"], "?"],
  [["41,Ana Ortiz,new@,,Active"], "?"],
  [["41,Ana Reed,ana@,,Left"], "?"],
  [["5,Ana Ortiz,ana@,,Left"], "?"],
  [[",Anabel Ortiz,ana@,555 0101,Active"], "?"],
  [[",Ana Ortiz (Jr),ana@,,Active"], "?"],
  [[",,ana@,,Active"], "?"],
  [["41,Kit Lund,kit@,,Active"], "?"],
  [[",Ana Ortiz,,,Left"], "?"],
  [[",Ana Reed,new@,555 0101,Active"], "?"],

  [["0,Kit Lund,kit@,,Active"], "new! missing!"],
  [[ANA, "41,Kit Lund,kit@,555 0101,Active"], "new!"],
  [[ANA, "77,Ana Ortiz,ana@,,Left"], ""],
  [[ANA, "41,Ana Ortiz,other@,,Active"], "new"],
  [[ANA, "8,Hy Eight,hy@,,Active", "8,Hy Eight,eight@,,Active"], "new new"],
  [[ANA, "77,Kit Lund,ana@,,Active"], "error"],

  [[ANA, "41,Ana Ortiz,ana@,,Left"], "?"],
  [["41,Ana Ortiz,ana@,,Left", "4410,Ana Ortiz,ana@,,Active"], "?"],
  [["41,Ana Ortiz,ana@,,Left", "41,Ana Ortiz,new@,,Active"], "?"],
  [["41,Ana Ortiz,,,Left", "77,Kit Lund,ana@,,Active"], "?"],
  [["41,Ana Ortiz (LEFT),ana@,,Active", "77,Kit Lund,ana@,,Active"], "?"],
  [["41,Ana Ortiz,new@,,Active", "77,Kit Lund,ana@,,Active"], "? ?"],
])("after Ana Ortiz, number 0041, %j gives: %s", async (rows, expected) => {
  expect(offered(await previewAfter([ANA], rows, ALL))).toBe(expected);
});

const CONTRACT = ["41,Ana Ortiz,ana@,,Left", "4410,Ana Ortiz,ana@,,Active"];
const HANDED_ON = ["41,Ana Ortiz,new@,,Active", "77,Kit Lund,ana@,,Active"];

test.each([
  [CONTRACT, { answers: { 3: "same" } }, "changed!"],
  [CONTRACT, { answers: { 3: "new" } }, "left! takeover new!"],
  [CONTRACT, { skipRows: [3] }, ""],
  [CONTRACT, { sameDespite: ["staffNumber"] }, "?"],
  [[ANA, "41,Ana Ortiz,ana@,,Left"], { skipRows: [2] }, ""],
  [["11,Ana Ortiz,ana.o@,,Active"], { answers: { 2: "new" } }, "new! missing!"],
  [HANDED_ON, { answers: { 2: "same", 3: "new" } }, "changed! new!"],
  [HANDED_ON, { answers: { 3: "new" } }, "? ?"],
  [HANDED_ON, { answers: { 2: "same", 3: "same" } }, "changed! ?"],
  [[ANA, "8,Hy Eight,hy@,,Active", "8,Hy Eight,eight@,,Active"], { skipRows: [4] }, "new!"],
])("after Ana Ortiz, %j with %j gives: %s", async (rows, choices, expected) => {
  expect(offered(await previewAfter([ANA], rows, { ...ALL, ...choices }))).toBe(expected);
});

test("a phone that two accounts share says nothing about who a row is", async () => {
  const january = [ANA, "7,Bo Reed,bo@,555 0101,Active"];
  expect(offered(await previewAfter(january, [",Kit Lund,kit@,555 0101,Active"]))).toMatch(/^new!/);
});

test("a row that may be either of two accounts needs an answer that names one", async () => {
  const january = [ANA, "7,Ana Ortiz,other@,,Active"];
  const answered = (answer) =>
    previewAfter(january, ["7,Ana Ortiz,ana@,,Active"], { ...ALL, answers: { 2: answer } });
  expect(offered(await answered("same"))).toBe("?");
  expect(offered(await answered("ana@k.example"))).toBe("changed! missing!");
  expect(offered(await answered("other@k.example"))).toBe("takeover changed!");
});

test("two people swap addresses in one import", async () => {
  const { find, send, preview } = await business(
    list("1,Al One,al@,,Active", "2,Bo Two,bo@,,Active"),
  );
  const [al, swapped] = [
    await find("Al One"),
    list("1,Al One,bo@,,Active", "2,Bo Two,al@,,Active"),
  ];
  expect((await send(await preview(swapped), { "who-2": al.email })).text).toContain(
    "First say who is on line 3",
  );
  await send(await preview(swapped), { "who-2": al.email, "who-3": "bo@k.example" });
  expect(await find("Al One")).toMatchObject({ id: al.id, email: "bo@k.example", isActive: true });
  expect(await find("Bo Two")).toMatchObject({ email: "al@k.example", isActive: true });
});

test("one tick renumbers everyone but an admin", async () => {
  const payroll = (from) =>
    list(...["Al", "Bo", "Cy"].map((name, at) => `${from + at},${name},${name}@,,Active`));
  const { app, find, send, preview } = await business(payroll(1));
  await app.sql`update "user" set roles = '{sales,admin}' where name = 'Cy'`;
  const page = await preview(payroll(2));
  expect(page.text).toContain("In the 2 rows where only the staff number differs");
  expect((await send(page, { sameDespite: "staffNumber" })).text).toMatch(
    /Changed 2 accounts.*Cy .*May be/,
  );
  expect([(await find("bo@")).staffNumber, (await find("cy@")).staffNumber]).toEqual(["3", "3"]);
});

test("a list only fills in a language that is blank", async () => {
  const file = (language) => `Name,Email,Language\nMarta,m@k.example,${language}`;
  const { app, find } = await business(file(""), { LANGUAGES: "en,es" });
  for (const language of ["es", "en-US"]) {
    await app.asSystem(() =>
      importUsers(Buffer.from(file(language)), { update: true, defaultRoles: ["sales"] }),
    );
    expect((await find("Marta")).language).toBe("es");
  }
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
