import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deactivateUser, importUsers, listUsers, updateUser } from "~/auth.server";
import { business } from "../support/business";
import { PASSWORD } from "../support/client";
import { monthlyLists } from "../support/monthly-lists";
import { externalSandbox } from "../support/sandbox";
import { hiddenRow, workbook } from "../support/workbook";

const { first, second } = monthlyLists();

const groupsOf = (offers) => offers.map((key) => key.split(":")[0]);
const offerIn = (preview, group) =>
  preview.fields("offer").find((key) => key.startsWith(`${group}:`));

test("each difference is offered as what it is, and what is ticked at first is done", async () => {
  const { app, find, send, preview } = await business();
  const page = await preview(second);
  expect(page.text).toMatch(
    /Has left, and still has access \(1\).*Max Roe.*Changed \(1\).*Ida Bell.*555 0101.*555 0199/,
  );
  expect(page.text).toMatch(
    /Who is who\? \(1\).*Jo Ash.*not in the file \(1\).*can still sign in.*Una Vale.*Changed \(1\).*Import what is ticked.*Boss .*This is you/,
  );
  expect(groupsOf(page.ticked("offer"))).toEqual(["new", "left", "changed"]);

  expect((await send(page)).text).toContain(
    "Imported 1 person. Closed 1 account. Changed 1 account.",
  );
  expect(await find("Ida")).toMatchObject({ phone: "555 0199", roles: ["sales", "photographer"] });
  expect((await find("Max")).isActive).toBe(false);
  expect((await find("Una")).isActive).toBe(true);
  expect(await app.asSystem(() => listUsers({ search: "Jo Ash" }))).toMatchObject([
    { email: "jo@k.example" },
  ]);
  expect((await app.audit(await find("Max"))).at(-1)).toMatchObject({
    kind: "user_deactivated",
    actor_id: (await find("Boss")).id,
  });
});

test("a leaver's session ends, and the same file a second time changes nothing", async () => {
  const { app, everything, send, preview } = await business(
    "name,email,roles\nUna,una@k.example,sales",
  );
  const max = await app.signIn(await app.addUser({ name: "Max Roe", email: "max@k.example" }));
  await send(await preview(second));
  expect(await max.isSignedIn()).toBe(false);
  const before = await everything();
  await send(await preview(second));
  expect(await everything()).toEqual(before);
});

test("rows and whole groups can be ticked and left out, and a whole group spares admins", async () => {
  const { find, send, preview } = await business();
  const page = await preview(second);
  await send(page, { offer: [], "who-4": "jo@k.example", "group-missing": "all" });
  expect((await find("Jo")).email).toBe("jo.ash@k.example");
  expect(await find("Kit")).toBeUndefined();
  expect(
    await Promise.all(["Max", "Una", "Boss"].map(async (name) => (await find(name)).isActive)),
  ).toEqual([true, false, true]);
});

test("an empty cell clears nothing, and a job title changes no role", async () => {
  const { everything, send, preview } = await business();
  const before = await everything();
  await send(
    await preview(
      "Name,Email,Phone,Job title,Last day\nIda Bell,ida@k.example,,Head photographer,",
    ),
  );
  expect(await everything()).toEqual(before);
});

test("Admin is gained or lost only by that person's own tick, and the last admin stays", async () => {
  const { find, everything, send, preview } = await business();
  const page = await preview(
    "Name,Email,Roles\nIda Bell,ida@k.example,admin sales\nBoss,boss@k.example,sales\nKit,kit@k.example,sales",
  );
  const keyOf = async (name) => `admin:${(await find(name)).id}`;
  const before = await everything();
  expect((await send(page, { offer: [offerIn(page, "new"), await keyOf("Boss")] })).text).toMatch(
    /no active admin/,
  );
  expect(await everything()).toEqual(before);

  await send(page, { offer: [], "group-admin": "all" });
  expect((await find("Ida")).roles).toEqual(["sales"]);
  await send(page, { offer: [await keyOf("Ida")] });
  expect((await find("Ida")).roles).toContain("admin");
});

test("a gain of Admin asks for the password when that is due", async () => {
  const { app, find, send, preview } = await business(first, { ADMIN_CONFIRM_SECONDS: "600" });
  await app.sql`update session set created_at = now() - interval '1 hour'`;
  const page = await preview("Name,Email,Roles\nIda Bell,ida@k.example,admin");
  const asked = await send(page, { offer: offerIn(page, "admin") });
  expect((await find("Ida")).roles).toEqual(["sales"]);
  await send(asked, { currentPassword: PASSWORD });
  expect((await find("Ida")).roles).toEqual(["admin"]);
});

test("someone who is back is reactivated only when ticked", async () => {
  const { app, find, send, preview } = await business();
  await app.asSystem(async () => deactivateUser((await find("Max")).id));
  const page = await preview(first);
  expect(page.text).toMatch(/Back again, with a closed account \(1\).*Max Roe/);
  await send(page);
  expect((await find("Max")).isActive).toBe(false);
  await send(page, { offer: offerIn(page, "back") });
  expect((await find("Max")).isActive).toBe(true);
});

test("nothing is saved if the accounts have changed since the preview", async () => {
  const { app, find, everything, send, preview } = await business();
  const page = await preview(second);
  await app.asSystem(async () => updateUser((await find("Ida")).id, { phone: "555 0777" }));
  const before = await everything();
  const again = await send(page);
  expect(again.text).toMatch(/changed since the preview.*555 0777/);
  expect(await everything()).toEqual(before);
  expect((await send(again)).text).toContain("Closed 1 account");
});

const crowd = (length, status = () => "Active") =>
  [
    "Name,Email,Roles,Status",
    ...Array.from({ length }, (_, at) => `P ${at},p${at}@k.example,sales,${status(at)}`),
  ].join("\n");

test.each([
  [2, 2, false],
  [4, 3, true],
  [5, 3, false],
  [10, 5, false],
  [10, 6, true],
  [39, 8, false],
  [39, 9, true],
])(
  "of %i people and an admin, closing %i needs a second yes: %s",
  async (size, leavers, isMany) => {
    const { send, preview } = await business(crowd(size));
    const page = await preview(crowd(size, (at) => (at < leavers ? "Left" : "Active")));
    if (isMany)
      expect((await send(page)).text).toContain(`This would close ${leavers} accounts at once`);
    expect((await send(page, { allowMany: page.field("allowMany") })).text).toContain(
      `Closed ${leavers} accounts`,
    );
  },
);

test("a doubtful column must be explained, and next month's file is read the same way", async () => {
  const { find, send, preview } = await business();
  const list = (max, una) =>
    `Name,Email,Xyzzy\nMax Roe,max@k.example,${max}\nUna Vale,una@k.example,${una}\nIda Bell,ida@k.example,ja`;
  const page = await preview(list("nein", "ja"));
  expect((await send(page)).text).toContain("Say what each of these columns means");
  const answers = {
    "doubt-2": "status",
    status: ["ja", "nein"],
    "status-0": "active",
    "status-1": "left",
  };
  await send(await send(page, { ...answers, intent: "preview" }), answers);
  expect((await find("Max")).isActive).toBe(false);
  expect((await preview(list("nein", "nein"))).text).toMatch(
    /Has left, and still has access \(1\).*Una Vale/,
  );
});

test("a row can be left out, and a hidden row is left out until it is ticked", async () => {
  const { find, send, preview } = await business();
  const rows = [
    ["Name", "Email", "Roles"],
    ["Kit", "kit@k.example", "sales"],
    hiddenRow(["Old Tom", "tom@k.example", "sales"]),
    ["Odd", "odd@", "sales"],
  ];
  const page = await preview(workbook({ Staff: rows }));
  expect(page.text).toMatch(/These rows are hidden.*: 3.*Leave out line 4/);
  expect((await send(page, { skip: "4" })).text).toContain("Imported 1 person");
  expect(await find("Old Tom")).toBeUndefined();
});

test("titles, a total and someone with no address are named, and one press goes on without them", async () => {
  const { find, send, preview } = await business();
  const page = await preview(
    "Name,Email,Roles\nOffice,,\nKit Lund,kit@k.example,sales\nOld Joe,n/a,sales\nLeavers,,\nTom Old,tom@k.example,sales\nVolunteers,,\nEve Ash,eve@k.example,sales\nTotal,,",
  );
  expect([page.status, page.text]).toEqual([
    200,
    expect.stringContaining("left out, and named below"),
  ]);
  expect((await send(page)).text).toMatch(
    /Imported 2 people.*Office is on line 2: The row has no email address.*Old Joe.*Volunteers.*Total/,
  );
  expect([await find("Tom Old"), (await find("Eve")).isActive]).toEqual([undefined, true]);
});

test("Admin for a job title is offered, unticked, to someone who holds that title already", async () => {
  const list = "Name,Email,Job title\nIda Bell,ida@k.example,Office manager";
  const { find, send, preview } = await business(list);
  const page = await send(await preview(list), { "roles-0": "admin" });
  expect([page.text, page.ticked("offer")]).toEqual([
    expect.stringMatching(/Would gain or lose Admin \(1\).*Ida Bell.*from Sales to Sales, Admin/),
    [],
  ]);
  await send(page, { offer: offerIn(page, "admin") });
  expect((await find("Ida")).roles).toEqual(["sales", "admin"]);
});

test("last month's answer about a note does not turn this month's status round", async () => {
  const { app, find } = await business();
  const update = (row, statuses) =>
    app.asSystem(() =>
      importUsers(Buffer.from(`Name,Email,Roles,Status\n${row}`), {
        update: true,
        recalls: true,
        statuses,
      }),
    );
  await update("Kit (LEFT),kit@k.example,sales,Active", { LEFT: "active" });
  await update("Max Roe,max@k.example,sales,Left");
  expect((await find("Max")).isActive).toBe(false);
});

test("a list that is sure asks nothing, and one with no roles asks for a role", async () => {
  const { find, send, preview } = await business();
  const sure = await preview(`${first}\nKit Lund,kit@k.example,,sales,Active`);
  expect(sure.text).toMatch(
    /to be added: Kit Lund\. [^?]* goes by yours\. New \(1\) [^?]* Mail each new person an invitation Import what is ticked/,
  );
  // Without scripts, nothing could follow the ticks.
  expect(sure.text).not.toMatch(/\d (person|people) will|Import \d/);
  expect(sure.body).toMatch(
    /<details><summary>Change how the file is read.*Which column is which/s,
  );

  const asked = await preview("Name,Email\nKit Lund,kit@k.example");
  expect([asked.status, asked.text]).toEqual([200, expect.not.stringContaining("must be fixed")]);
  expect(asked.text).toMatch(/Kit Lund\..*Which roles do they get.*Import what is ticked/);
  expect((await send(asked)).text).toContain("Choose a role for the new people");
  await send(asked, { everyone: "photographer" });
  expect((await find("Kit")).roles).toEqual(["photographer"]);
});

test("a list never closes the admin who imports it", async () => {
  const { admin, send, preview } = await business();
  const page = await preview("Name,Email,Status\nBoss,boss@k.example,Left");
  expect((await send(page)).text).toMatch(/Boss .*only another admin.*can still sign in/);
  expect(await admin.isSignedIn()).toBe(true);
});

test("a changed title and a dropped last day are named, and done only when ticked", async () => {
  const list = (title, end) =>
    `Name,Email,Title,Contract end\nCara Diaz,cara@k.example,${title},${end}`;
  const { find, send, preview } = await business(list("Sales", "2999-01-31"));
  for (const none of ["", "Permanent", "unbefristet"]) {
    const { text } = await send(await preview(list("Photographer", none)));
    expect(text).toMatch(/Cara Diaz .*Photographer.*can still sign in.*Cara Diaz .*no last day/);
    expect(text).not.toContain("already had an account");
  }
  expect(await find("Cara")).toMatchObject({ roles: ["sales"], accessEndsOn: "2999-01-31" });
  const page = await preview(list("Photographer", ""));
  await send(page, { offer: page.fields("offer") });
  expect([(await find("Cara")).roles, (await find("Cara")).accessEndsOn]).toEqual([
    ["photographer"],
    undefined,
  ]);
});

test("text that is not Unicode is one question, with a name as each encoding reads it", async () => {
  const { find, send, preview } = await business();
  const page = await preview(
    Buffer.from("Name,Email,Roles\nJi\xf8\xed Dvo\xf8\xe1k,j@k.example,sales", "latin1"),
  );
  expect(page.text).toMatch(/spelt rightly\? Jiøí Dvoøák · Western.* Jiří Dvořák · Central/);
  const chosen = { encoding: "windows-1250" };
  await send(await send(page, { ...chosen, intent: "preview" }), chosen);
  expect((await find("j@k")).name).toBe("Jiří Dvořák");
});

test("names with commas can be told apart in a sentence", async () => {
  const { preview } = await business();
  const page = await preview(
    'Name,Email,Roles\n"Smith, John",s@k.example,sales\n"Núñez, Inés",n@k.example,sales',
  );
  expect(page.text).toContain("added: Smith, John; and Núñez, Inés.");
});

test("the preview of 10,000 rows is short", async () => {
  const { preview } = await business();
  const page = await preview(crowd(10_000));
  expect(page.text).toContain("And 9,900 more");
  expect(page.body.length).toBeLessThan(200_000);
});

test("the command changes accounts only when told to, and says whom it leaves alone", async () => {
  const box = await externalSandbox();
  async function run(file, ...flags) {
    writeFileSync(join(box.cwd, "list.csv"), file);
    return box.run(["import", "list.csv", ...flags]);
  }
  const active = async () =>
    (await box.sql`select name from "user" where is_active order by name`).map(({ name }) => name);
  await run(`${first}\nBoss,boss@k.example,,admin,Active`);

  expect((await run(second.replace(/^Jo.*\n/m, ""))).stderr).toMatch(
    /Max Roe .* has left, and still has access/,
  );
  expect(await active()).toContain("Max Roe");

  const file = `${second}\nTotal,,,,`;
  const { stderr } = await run(file, "--update", "--deactivate-missing", "--skip-row", "6");
  expect(stderr).toMatch(/Jo Ash .* May be Jo Ash .*--same-person 4/);
  expect(await active()).toEqual(["Boss", "Ida Bell", "Jo Ash", "Kit Lund"]);

  expect(await run(crowd(8).replace("Status", "Xyzzy"))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/The column "Xyzzy".*--column/),
  });
  await run(crowd(8));
  expect((await run(first, "--deactivate-missing")).stderr).toMatch(
    /would close 9 accounts.*--allow-many/,
  );
  expect((await run(first, "--deactivate-missing", "--allow-many")).stdout).toContain("closing 9");
});
