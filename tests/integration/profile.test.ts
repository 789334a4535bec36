import { expect, test } from "vitest";
import { getUser, updateProfile, updateUser } from "~/auth.server";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";

const app = sharedApp();
const read = ({ id }) => app.asSystem(() => getUser(id));
const askForEmail = (person, email, currentPassword = PASSWORD) =>
  person.submit("/profile/email", { email, currentPassword });

test("a person saves a phone number, then blanks it", async () => {
  const person = await app.signedIn("sales");
  const saved = await person.submitEdit("/profile", { name: "New Name", phone: "+44 7700 900123" });
  expect([saved.field("name"), saved.field("phone")]).toEqual(["New Name", "+44 7700 900123"]);
  expect(saved.text).toContain("Your details have been saved");
  await person.edit("/profile", { name: "New Name", phone: "" });
  expect((await read(person.user)).phone).toBeUndefined();
});

test("roles, status, email and another id in a profile post are ignored", async () => {
  const [person, other] = [await app.signedIn("sales"), await app.addUser()];
  const extras = {
    roles: ["admin"],
    isActive: "false",
    id: other.id,
    email: "mine@example.com",
    accessEndsOn: "2999-01-01",
  };
  await person.edit("/profile", { name: "Posted", ...extras });
  await app.as(person, () => updateProfile({ name: "Called", ...extras }));
  expect(await read(person.user)).toMatchObject({
    name: "Called",
    roles: ["sales"],
    isActive: true,
    email: person.user.email,
    accessEndsOn: undefined,
  });
  expect(await read(other)).toEqual(other);
});

test("a stale profile form does not overwrite an admin's change", async () => {
  const person = await app.signedIn("sales");
  const seen = (await person.get("/profile")).field("seen");
  await app.asSystem(() => updateUser(person.user.id, { phone: "0111" }));
  const page = await person.post("/profile", { seen, name: "Typed", phone: "" });
  expect([page.status, page.field("name"), page.field("phone")]).toEqual([409, "Typed", "0111"]);
});

test("a form left open at a shared computer does not save onto the next person", async () => {
  const [first, next] = [await app.signedIn("sales"), await app.signedIn("sales")];
  const seen = (await first.get("/profile")).field("seen");
  const page = await next.post("/profile", { seen, name: first.user.name, phone: "0111" });
  expect(page.text).toContain("opened for someone else");
  expect((await next.post("/profile", { seen: page.field("seen"), name: "Again" })).status).toBe(
    400,
  );
  expect((await read(next.user)).name).toBe(next.user.name);
});

test("saving twice by a double click is no conflict", async () => {
  const person = await app.signedIn("sales");
  const form = { seen: (await person.get("/profile")).field("seen"), name: "Twice" };
  const answers = await Promise.all([person.post("/profile", form), person.post("/profile", form)]);
  expect(answers.map(({ status }) => status)).toEqual([302, 302]);
});

test("a change of email takes the password, then the link, and the old address is told", async () => {
  const person = await app.signedIn("sales");
  const old = person.user.email;
  expect((await askForEmail(person, "next@example.com", "wrong")).text).toContain(
    "not your current password",
  );
  expect((await askForEmail(person, old)).text).toContain("already your email");
  expect((await askForEmail(person, "next@example.com")).text).toContain("Check next@example.com");
  await app.mailbox.take(old, /was requested/);

  const link = await app.mailbox.link("next@example.com");
  expect((await app.client().get(link)).text).toContain("next@example.com");
  expect((await read(person.user)).email).toBe(old);

  expect((await person.submit(link)).text).toMatch(/Your email has been changed.*next@example.com/);
  await app.mailbox.take(old, /was changed/);
  expect([
    (await app.client().signIn(old)).status,
    (await app.client().signIn("next@example.com")).status,
  ]).toEqual([401, 302]);
  expect((await person.post(link)).text).toContain("Confirmation link is invalid or expired");
});

test("an email that is taken is refused, before the link or after it", async () => {
  const [person, other] = [await app.signedIn("sales"), await app.addUser()];
  expect((await askForEmail(person, other.email)).text).toContain("already exists");
  await askForEmail(person, "wanted@example.com");
  const link = await app.mailbox.link("wanted@example.com");
  await app.addUser({ email: "wanted@example.com" });
  expect((await person.post(link)).status).toBe(409);
});

test("an address is sent at most three confirmation links an hour", async () => {
  const person = await app.signedIn("sales");
  const statuses = [];
  for (let count = 0; count < 4; count++) {
    statuses.push((await askForEmail(person, "flooded@example.com")).status);
  }
  expect(statuses).toEqual([200, 200, 200, 429]);
});

test("changing the password cancels a requested change of email", async () => {
  const person = await app.signedIn("sales");
  await askForEmail(person, "thief@example.com");
  const link = await app.mailbox.link("thief@example.com");
  await person.post("/profile/password", { currentPassword: PASSWORD, password: NEW_PASSWORD });
  expect((await app.client().post(link)).status).toBe(400);
});
