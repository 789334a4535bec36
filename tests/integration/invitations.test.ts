import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { simpleParser } from "mailparser";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ownApp, sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";
import { tempFolder } from "../support/process";

const app = sharedApp();
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});

async function invite(email) {
  const { location } = await admin.post("/admin/users/new", {
    name: "Ivy",
    email,
    roles: "kennel_staff",
    password: "",
    mustChangePassword: "on",
  });
  return { page: location, link: await app.mailbox.link(email) };
}
const listed = async (email) => (await admin.get(`/admin/users?search=${email}`)).text;

test("an invited person picks their own password and is in", async () => {
  const { page, link } = await invite("ivy@example.com");
  expect((await admin.get(page)).body).not.toContain("token=");
  expect(await listed("ivy@example.com")).toContain("Invited");

  const ivy = app.client();
  expect((await ivy.get(link)).field("username")).toBe("ivy@example.com");
  expect((await ivy.submit(link, { password: PASSWORD })).text).toContain("Hello, Ivy");
  expect((await app.client().get(link)).text).toContain("Invitation link is invalid or expired");
  expect(await listed("ivy@example.com")).toContain("Kennel Staff Active");
  expect((await admin.post(page, { intent: "invite" })).text).toContain("already has a password");
});

test("an invitation lasts 7 days, then shows as expired until it is sent again", async () => {
  const { page, link } = await invite("late@example.com");
  const pass = async (time) => {
    await app.sql`update verification set expires_at = expires_at - ${time}::interval`;
    await app.sql`update "user" set invitation_expires_at = invitation_expires_at - ${time}::interval`;
  };
  await pass("167 hours");
  expect((await app.client().get(link)).status).toBe(200);
  await pass("1 hour");
  expect((await app.client().get(link)).status).toBe(400);
  expect(await listed("late@example.com")).toContain("Invitation expired");
  expect((await admin.get(HOME)).text).toContain("Ivy's invitation has expired");

  await admin.post(page, { intent: "invite" });
  expect((await app.client().get(await app.mailbox.link("late@example.com"))).status).toBe(200);
});

test("resending kills the old link, and cancelling kills every way in", async () => {
  const { page, link } = await invite("maybe@example.com");
  await admin.post(page, { intent: "invite" });
  const links = [link, await app.mailbox.link("maybe@example.com")];
  expect((await app.client().get(link)).status).toBe(400);

  expect((await admin.submit(page, { intent: "cancel-invitation" })).text).toContain("Not invited");
  for (const each of links) {
    expect((await app.client().post(each, { password: PASSWORD })).status).toBe(400);
  }
  await app.client().post("/forgot-password", { email: "maybe@example.com" });
  await app.outboxSettled();
  expect(app.mailbox.to("maybe@example.com")).toHaveLength(2);
});

test("nobody is invited after their last day", async () => {
  const page = await admin.post("/admin/users/new", {
    name: "Past",
    email: "past@example.com",
    roles: "sales",
    accessEndsOn: "2020-01-01",
  });
  expect([page.status, page.text]).toEqual([400, expect.stringContaining("That day has passed")]);
});

test("correcting a mistyped address kills its invitation, and tells that address nothing", async () => {
  const { page, link } = await invite("slip@example.com");
  await admin.edit(page, { name: "Ivy", email: "right@example.com", roles: "sales" });
  expect((await app.client().get(link)).status).toBe(400);
  await app.outboxSettled();
  expect(app.mailbox.to("slip@example.com")).toHaveLength(1);
});

test("where mail is not set up, the admin is shown each link once, and mail is kept as files", async () => {
  const folder = tempFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const offline = await ownApp({ SMTP_URL: "", DATA_DIR: folder });
  const boss = await offline.signedIn("admin");
  const { location } = await boss.post("/admin/users/new", {
    name: "Ivy",
    email: "ivy@example.com",
    roles: "sales",
  });

  const shown = await boss.get(location);
  expect(shown.text).toContain("Mail is not set up");
  expect((await boss.get(location)).body).not.toContain("token=");
  await offline.outboxSettled();
  const [file] = readdirSync(join(folder, "mail"));
  expect(linkIn((await simpleParser(readFileSync(join(folder, "mail", file)))).text)).toBe(
    linkIn(shown.text),
  );
  expect(readFileSync(join(folder, "mail", file), "utf8")).toContain(linkIn(shown.text));
  expect(JSON.stringify(offline.logs)).toContain(file);

  expect((await offline.client().post(linkIn(shown.text), { password: PASSWORD })).location).toBe(
    HOME,
  );
  expect(linkIn((await boss.submit(location, { intent: "reset-link" })).text)).toMatch(
    /^\/reset-password/,
  );
});

test("an expired invitation says to ask an admin for another", async () => {
  const { link } = await invite("too-late@example.com");
  await app.sql`update verification set expires_at = now()`;
  expect((await app.client().get(link)).text).toContain("ask an admin for another invitation");
});

test("an invitation asks whether the computer is shared, as signing in does", async () => {
  const browser = app.client();
  async function accept(email, tick) {
    const { link } = await invite(email);
    const page = await browser.get(link);
    await browser.post(link, { ...page.hidden(), password: PASSWORD, ...tick });
    const [{ is_shared }] = await app.sql`select is_shared from session order by created_at desc`;
    return [page.ticked("shared").length > 0, is_shared];
  }
  expect(await accept("on-shared@example.com", { shared: "on" })).toEqual([false, true]);
  expect(await accept("on-own@example.com")).toEqual([true, false]);
});

test.each([0, 1])(
  "if the hashing queue fills after %i hashes, an invitation signs in or stays good",
  async (room) => {
    const { link } = await invite(`busy${room}@example.com`);
    const [{ hasher }, browser] = [app.runtime, app.client()];
    const { enqueue } = hasher;
    let left = room;
    hasher.enqueue = (work) => (left-- > 0 ? enqueue(work) : undefined);
    await browser
      .post(link, { password: PASSWORD })
      .finally(() => Object.assign(hasher, { enqueue }));
    const isGood = (await app.client().get(link)).status === 200;
    expect([await browser.isSignedIn(), isGood]).toEqual([room === 1, room === 0]);
  },
);
