import { sql } from "drizzle-orm";
import { describe, expect, onTestFinished, test } from "vitest";
import { db, transaction } from "~/platform/database";
import { holdNextHash, ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { dump } from "../support/database";
import { notes } from "../support/module/notes";

const app = sharedApp();
const NEW = "/admin/users/new";

/** Opens a form, and returns a function that sends it as it stands. */
async function open(client, path, values) {
  const fields = { ...(await client.get(path)).hidden(), ...values };
  return (changes, from = client) => from.post(path, { ...fields, ...changes });
}

/** The same browser, but the answers that it gets are dropped, as a second press drops the first's. */
const dropping = (client) =>
  Object.assign(app.client({ address: client.address }), { cookies: new Map(client.cookies) });

describe("a second press", () => {
  test("on Add a user lands where the first did, during it or after", async () => {
    const admin = await app.signedIn("admin");
    const send = await open(admin, NEW, {
      name: "Twice",
      email: "twice@example.com",
      roles: "sales",
      password: PASSWORD,
    });
    const hash = holdNextHash(app);
    const first = send({}, dropping(admin));
    await hash.reached;
    const second = send({}, dropping(admin));
    hash.release();
    const places = [await first, await second, await send()].map(({ location }) => location);
    expect(places).toEqual(Array(3).fill(expect.stringMatching(/^\/admin\/users\/[\w-]{36}$/)));
    expect(new Set(places).size).toBe(1);
    expect((await admin.get(places[0])).text).toContain("Twice has been added");
    expect((await send({ name: "Changed" })).text).toContain("already exists");
  });

  test("on an invitation signs that browser in, and the spent link lets nobody else in", async () => {
    const { email } = await app.addUser({ password: undefined });
    const [person, other] = [app.client(), app.client()];
    const send = await open(person, await app.mailbox.link(email), { password: PASSWORD });
    const first = await send({}, dropping(person));
    expect((await send()).location).toBe(first.location);
    expect(await person.isSignedIn()).toBe(true);
    expect((await send({}, other)).status).toBe(400);
    expect((await send({ password: NEW_PASSWORD }, dropping(other))).status).toBe(400);
    expect(await other.isSignedIn()).toBe(false);
    expect(await dump(app.sql)).not.toContain([...person.cookies.values()][0]);
  });

  test("on a change of password keeps the browser signed in, though its cookie is the old one", async () => {
    const person = await app.signedIn("sales");
    const send = await open(person, "/profile/password", {
      currentPassword: PASSWORD,
      password: NEW_PASSWORD,
    });
    await send({}, dropping(person));
    expect([(await send()).location, (await send()).location]).toEqual(["/profile", "/profile"]);
    expect(await person.isSignedIn()).toBe(true);
  });

  test("on a button mails one link, and on a reset link says that it worked", async () => {
    const [admin, user] = [await app.signedIn("admin"), await app.addUser()];
    const press = await open(admin, `/admin/users/${user.id}`, { intent: "reset-link" });
    await Promise.all([press(), press()]);
    await app.outboxSettled();
    expect(app.mailbox.to(user.email)).toHaveLength(1);
    const save = await open(app.client(), await app.mailbox.link(user.email), {
      password: NEW_PASSWORD,
    });
    expect([(await save()).location, (await save()).location]).toEqual(["/login", "/login"]);
  });
});

describe("a form sent after its session ended", () => {
  async function sentLate() {
    const admin = await app.signedIn("admin");
    const send = await open(admin, NEW, {
      name: "Half Done",
      email: "half@example.com",
      roles: ["sales", "photographer"],
      password: NEW_PASSWORD,
    });
    await app.sql`delete from session where user_id = ${admin.user.id}`;
    const { location } = await send();
    expect(location).toBe(`/login?redirectTo=${encodeURIComponent(NEW)}`);
    return admin;
  }

  test("comes back to the same person once, less its password, and says that it is not saved", async () => {
    const admin = await sentLate();
    expect(await dump(app.sql)).not.toContain("Half Done");
    await admin.signIn(admin.user.email);
    const page = await admin.get(NEW);
    expect([page.field("name"), page.ticked("roles"), page.hidden()._retype]).toEqual([
      "Half Done",
      ["sales", "photographer"],
      "password",
    ]);
    expect(page.text).toContain("This is not saved yet");
    expect(page.body).not.toContain(NEW_PASSWORD);
    expect((await admin.get(NEW)).body).not.toContain("Half Done");
  });

  test("comes back to nobody else", async () => {
    const browser = await sentLate();
    await browser.signIn((await app.addUser({ roles: ["admin"] })).email);
    expect((await browser.get(NEW)).body).not.toMatch(/Half Done|not saved yet/);
  });

  test("is refused if someone else has signed in meanwhile", async () => {
    const browser = await app.signedIn("admin");
    const send = await open(browser, NEW, {
      name: "N",
      email: "never@example.com",
      roles: "sales",
    });
    await browser.signIn((await app.addUser({ roles: ["admin"] })).email);
    expect(await send()).toMatchObject({
      status: 409,
      text: expect.stringContaining("opened by someone else"),
    });
  });
});

describe("a form left open", () => {
  const NOTES = "/test-notes?dog=1";
  const endSession = ({ user }) => app.sql`delete from session where user_id = ${user.id}`;

  test("keeps nothing once its owner has signed out", async () => {
    const admin = await app.signedIn("admin");
    const send = await open(admin, NEW, {
      name: "Planted",
      email: "p@example.com",
      roles: "admin",
    });
    await admin.post("/logout");
    await send();
    const next = await app.addUser();
    await admin.signIn(next.email);
    await endSession({ user: next });
    await send();
    await admin.signIn(admin.user.email);
    expect((await admin.get(NEW)).body).not.toMatch(/Planted|not saved yet/);
  });

  test("comes back only at its own address, in its own form and in its own browser", async () => {
    const person = await app.signedIn("sales");
    const page = await person.get(NOTES);
    await endSession(person);
    await person.post(NOTES, { ...page.hidden(), _form: page.fields("_form")[1], note: "Limps" });
    await person.signIn(person.user.email);
    const elsewhere = await app.signIn(person.user);
    elsewhere.cookies.set("gatehouse.draft", "another");
    for (const other of [await person.get("/test-notes?dog=2"), await elsewhere.get(NOTES)]) {
      expect(other.body).not.toMatch(/Limps|not saved yet/);
    }
    expect((await person.get(NOTES)).fields("note")).toEqual(["", "Limps"]);
  });

  test("keeps the text beside a file, and asks for the file again", async () => {
    const person = await app.signedIn("sales");
    const hidden = (await person.get(NOTES)).hidden();
    await endSession(person);
    await person.upload(
      NOTES,
      Buffer.alloc(200_000),
      { ...hidden, note: "Caption" },
      { field: "photo" },
    );
    await person.signIn(person.user.email);
    const page = await person.get(NOTES);
    expect([page.fields("note")[1], page.text]).toEqual([
      "Caption",
      expect.stringContaining("choose the file again"),
    ]);
  });

  test("as an import's preview, says that the file is needed", async () => {
    const [admin, path] = [await app.signedIn("admin"), "/admin/users/import"];
    const preview = await admin.upload(path, "name,email,roles\nA,late@example.com,sales");
    await endSession(admin);
    await admin.post(path, { ...preview.hidden(), intent: "import" });
    await admin.signIn(admin.user.email);
    expect((await admin.get(path)).text).toContain("choose the file again");
  });

  test("and sent again after a later change, confirms nothing", async () => {
    const [admin, { id }] = [await app.signedIn("admin"), await app.addUser()];
    const deactivate = await open(admin, `/admin/users/${id}/deactivate`);
    await deactivate();
    await admin.submit(`/admin/users/${id}/reactivate`);
    const { text } = await admin.get((await deactivate()).location);
    expect(text).toMatch(/had been sent already.* Active /);
    expect(text).not.toContain("has been deactivated");
  });
});

test("each of a page's forms has its own errors", async () => {
  const person = await app.signedIn("sales");
  const [morning, evening] = (await person.get("/test-notes")).fields("_form");
  const note = "x".repeat(21);
  const first = await person.post("/test-notes", { _form: morning, note });
  const second = await person.post("/test-notes", { _form: evening, note });
  expect([first.fields("note"), second.fields("note")]).toEqual([
    [note, ""],
    ["", note],
  ]);
  expect(first.text).toMatch(/Too long Morning Too long .*Evening Photo/);
  expect(second.text).toMatch(/Morning Photo .*Too long Evening Too long/);
});

describe("a post that loses the database", () => {
  test.each([
    ["before its change has committed is made at the next press", false],
    ["after its change has committed is not made again", true],
  ])("%s", async (_when, isSaved) => {
    const own = await ownApp();
    const person = await own.signedIn("sales");
    await own.sql`create table note (text text)`;
    const insert = () => db().execute(sql`insert into note values ('once')`);
    const cutOff = () => db().execute(sql`select pg_terminate_backend(pg_backend_pid())`);
    onTestFinished(() => Object.assign(notes, { save() {} }));
    const send = await open(person, "/test-notes", { note: "Once" });

    notes.save = () =>
      isSaved ? transaction(insert).then(cutOff) : transaction(() => insert().then(cutOff));
    expect((await send()).status).toBe(503);
    notes.save = () => transaction(insert);
    expect((await person.get((await send()).location)).text).toContain(
      isSaved ? "sent already" : "Noted.",
    );
    expect(await own.sql`select from note`).toHaveLength(1);
  });
});

test("a password that a refusal emptied is asked for again, and only then may be left out", async () => {
  const admin = await app.signedIn("admin");
  const person = { name: "Tem", email: "tem@example.com" };
  const noRole = await admin.post(NEW, { ...person, password: PASSWORD });
  const stillNoRole = await admin.post(NEW, { ...noRole.hidden(), ...person });
  const asked = await admin.post(NEW, { ...stillNoRole.hidden(), ...person, roles: "sales" });
  expect([asked.status, asked.text]).toEqual([
    400,
    expect.stringContaining("Type the password again"),
  ]);
  expect(
    (await admin.submit(NEW, { ...asked.hidden(), ...person, roles: "sales" })).text,
  ).toContain("invitation is on its way");
});

describe("with ADMIN_CONFIRM_SECONDS", () => {
  async function lapsedAdmin(settings) {
    const strict = await ownApp({ ADMIN_CONFIRM_SECONDS: "600", ...settings });
    const admin = await strict.signedIn("admin");
    const lapse = () =>
      strict.sql`update session set created_at = now() - interval '1 hour', confirmed_at = now() - interval '601 seconds'`;
    await lapse();
    return { strict, admin, lapse };
  }

  test("an admin gives their password to change an email, make an admin, set a password or see a link", async () => {
    const { strict, admin, lapse } = await lapsedAdmin({ SMTP_URL: "" });
    const [ann, bob] = [await strict.addUser(), await strict.addUser({ password: undefined })];
    const preview = await admin.upload(
      "/admin/users/import",
      "name,email,roles\nCy,cy@example.com,admin",
    );
    const seen = (await admin.get(`/admin/users/${ann.id}`)).field("seen");
    for (const [path, fields] of [
      [`/admin/users/${ann.id}`, { seen, name: "Ann", email: "ann@example.com", roles: "sales" }],
      [`/admin/users/${ann.id}`, { intent: "reset-link" }],
      [`/admin/users/${bob.id}`, { intent: "invite" }],
      ["/admin/users/bulk", { user: bob.id, change: "invite" }],
      ["/admin/users/bulk", { user: ann.id, change: "add:admin" }],
      ["/admin/users/import", { content: preview.field("content"), intent: "import" }],
      [NEW, { name: "Di", email: "di@example.com", roles: "sales", password: NEW_PASSWORD }],
      [NEW, { name: "Ed", email: "ed@example.com", roles: "sales" }],
    ]) {
      await lapse();
      const address = path.endsWith("bulk") ? `${path}?${new URLSearchParams(fields)}` : path;
      // The stash holds the import's file while the password is asked for.
      const except = ["session", "throttle_hit", "outbox", "gatehouse_lock", "gatehouse_stash"];
      const state = () => strict.snapshot({ except });
      const before = await state();
      const asked = await admin.post(address, fields);
      expect([asked.status, asked.body], JSON.stringify(fields)).toEqual([
        403,
        expect.stringContaining('name="currentPassword"'),
      ]);
      if (fields.email) expect(asked.field("email")).toBe(fields.email);
      const wrong = await admin.post(address, { ...fields, currentPassword: "wrong" });
      expect(wrong.body).toMatch(/not your current password.*name="currentPassword"/s);
      expect(await state()).toBe(before);
      expect((await admin.post(address, { ...fields, currentPassword: PASSWORD })).status).toBe(
        302,
      );
      await strict.sql`delete from throttle_hit`;
    }
  });

  test("other changes ask for nothing, and one password lasts for a while", async () => {
    const { strict, admin } = await lapsedAdmin();
    const { id, email } = await strict.addUser();
    const save = async (changes) =>
      (await admin.edit(`/admin/users/${id}`, { name: "Ann", email, roles: "sales", ...changes }))
        .status;
    expect([
      await save(),
      await save({ intent: "reset-link" }),
      await save({ roles: "admin" }),
    ]).toEqual([302, 302, 403]);
    expect(
      (await admin.post("/profile/confirm?redirectTo=/test-orders", { currentPassword: PASSWORD }))
        .location,
    ).toBe("/test-orders");
    expect(await save({ roles: "admin" })).toBe(302);
  });
});
