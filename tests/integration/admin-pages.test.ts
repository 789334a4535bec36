// What the admin pages say is so.

import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import * as auth from "~/auth.server";
import { concernOf } from "~/mail/replies";
import { addDays, today } from "~/platform/time";
import { ownApp, sharedApp } from "../support/app";
import { HOME } from "../support/matrix";

const app = sharedApp({ TIME_ZONE: "America/Chicago" });
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
const pageOf = ({ id }) => `/admin/users/${id}`;
const edit = async (person, typed) =>
  admin.submit(pageOf(person), { ...(await admin.get(pageOf(person))).form(), ...typed });

async function leaver(details) {
  const person = await app.addUser(details);
  await app.asSystem(() => auth.deactivateUser(person.id));
  return person;
}

test("that a closed account's new email ends its password is said before and after", async () => {
  const person = await leaver();
  expect((await admin.get(pageOf(person))).text).toMatch(
    /a new email ends its password.*America\/Chicago time/,
  );
  expect((await edit(person, { email: "corrected@k.example" })).text).toMatch(
    /have no password, so they also need .*until they are reactivated\. They have no password/,
  );
});

test("a leaver's address is offered to a current employee, and the leaver then needs an email first", async () => {
  const [gone, person] = [await leaver({ name: "Otto Old" }), await app.addUser()];
  expect((await edit(person, { email: gone.email })).text).toContain(
    "It is Otto Old's, who is deactivated",
  );
  expect((await edit(person, { email: gone.email, takeOverEmail: "on" })).field("email")).toBe(
    gone.email,
  );
  expect(await app.asSystem(() => auth.listUsers({ search: gone.id.slice(-12) }))).toEqual([]);

  await admin.post(`${pageOf(gone)}/reactivate`);
  expect((await admin.post(`${pageOf(gone)}/temporary-password`)).text).toContain(
    "Give Otto Old an email first",
  );
  await expect(app.asSystem(() => auth.sendInvitation(gone.id))).rejects.toThrow("an email first");
});

test("a shared staff number is pointed out, and people are found by number and by a phone's end", async () => {
  await app.addUser({ name: "Kay One", staffNumber: "K-17" });
  const second = await app.addUser({ staffNumber: "k17", phone: "07700 904826" });
  expect((await admin.get(pageOf(second))).text).toContain("the same staff number: Kay One");
  const found = (search) => app.asSystem(() => auth.listUsers({ search }));
  expect([await found("k17"), await found("4826")]).toMatchObject([
    { length: 2 },
    [{ id: second.id }],
  ]);
});

test("an erased person has no confirm pages", async () => {
  const person = await leaver();
  await app.asSystem(() => auth.eraseUser(person.id));
  for (const page of ["reactivate", "deactivate", "secure", "temporary-password"])
    expect((await admin.get(`${pageOf(person)}/${page}`)).status).toBe(404);
});

test("Home counts those whom it does not list", async () => {
  const own = await ownApp();
  await own.asSystem(() => {
    const rows = Array.from(
      { length: 52 },
      (_, at) => `P${at},p${at}@k.example,sales,${addDays(today(), 7)}`,
    );
    return auth.importUsers(Buffer.from(["name,email,roles,access_ends_on", ...rows].join("\n")));
  });
  expect((await (await own.signedIn("admin")).get(HOME)).body).toMatch(
    /And 32 more\..{0,80}status=ending_soon/,
  );
});

test("Home says why a second admin does not count yet", async () => {
  const own = await ownApp();
  const [first, second] = [
    await own.signedIn("admin"),
    await own.addUser({ name: "Bea", roles: ["admin"] }),
  ];
  await own.asSystem(() => auth.secureUser(second.id));
  expect((await first.get(HOME)).text).toContain("Bea has no password or invitation");
  await own.asSystem(() => auth.setTemporaryPassword(second.id));
  expect((await first.get(HOME)).text).toMatch(/only one admin.*Bea has a temporary password/);
});

test("the page of links has only those that work, each with its end", async () => {
  const people = [];
  for (const name of ["Kept", "Cancelled"])
    people.push(await app.addUser({ name, email: `${name}@staff.invalid`, password: undefined }));
  await admin.post("/admin/users/bulk", { user: people.map(({ id }) => id), change: "invite" });
  await app.asSystem(() => auth.cancelInvitation(people[1].id));
  expect((await admin.get("/admin/users/links")).text).toMatch(
    /^(?!.*Cancelled Open).*Kept Open .* until \d+ \w+ \d{4}/,
  );
});

test.each(["550 5.4.6 Unusual sending activity detected", "553 Relaying disallowed"])(
  "%s holds all mail",
  (reply) => {
    for (const command of ["RCPT TO", "DATA"])
      expect(concernOf(command, reply, Number.parseInt(reply, 10))).toBe("sender");
  },
);

test("a mail server that never replies is not fine after a minute", async () => {
  const own = await ownApp();
  const first = await own.signedIn("admin");
  let release;
  own.runtime.sendMail = () =>
    new Promise((resolve) => {
      release = resolve;
    });
  await own.asSystem(() => auth.sendResetLink(first.user.id));
  await expect.poll(() => release).toBeDefined();
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
  onTestFinished(() => {
    clock.mockRestore();
    release();
  });
  await expect
    .poll(async () => (await first.get(HOME)).text)
    .toMatch(/Broken .*has not answered for over a minute/);
});
