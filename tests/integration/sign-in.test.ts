import { expect, test, vi } from "vitest";
import { deactivateUser, signIn, updateUser } from "~/auth.server";
import { holdNextHash, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp();

test("a person signs in and returns to the page they asked for", async () => {
  const { email } = await app.addUser();
  const client = app.client();
  const { location } = await client.get("/profile?tab=1");
  expect((await client.get(location)).text).toContain("Please login to continue");
  expect((await client.post(location, { email, password: PASSWORD })).location).toBe(
    "/profile?tab=1",
  );
  expect((await client.get("/login")).location).toBe(HOME);
});

test.each([
  "//other.example",
  "/\\other.example",
  "/\t/other.example",
  "http:other.example",
  "https://other.example/",
  "/.//other.example",
  "/profile.data",
])("redirectTo %j leads to a local page", async (redirectTo) => {
  const { email } = await app.addUser();
  const answer = await app
    .client()
    .post(`/login?${new URLSearchParams({ redirectTo })}`, { email, password: PASSWORD });
  expect(answer.location).toBe(HOME);
});

test("known and unknown addresses get the same answer for the same slow work", async () => {
  const known = await app.addUser();
  const invited = await app.addUser({ password: undefined });
  const enqueue = vi.spyOn(app.runtime.hasher, "enqueue");
  const answers = [];
  for (const email of [known.email, invited.email, "nobody@example.com"]) {
    enqueue.mockClear();
    const { status, text } = await app.client().signIn(email, "not the password");
    answers.push({ status, text, hashes: enqueue.mock.calls.length });
  }
  enqueue.mockRestore();
  expect(answers[0]).toEqual({
    status: 401,
    hashes: 1,
    text: expect.stringContaining("Invalid email or password"),
  });
  expect(answers).toEqual([answers[0], answers[0], answers[0]]);
});

test("a deactivated account says so only after the right password", async () => {
  const { id, email } = await app.addUser();
  await app.asSystem(() => deactivateUser(id));
  const attempt = (password) => app.as(app.client(), () => signIn({ email, password }));
  await expect(attempt("wrong")).rejects.toMatchObject({
    code: "AUTH_INVALID_CREDENTIALS",
    message: "Invalid email or password",
  });
  await expect(attempt(PASSWORD)).rejects.toMatchObject({
    code: "AUTH_USER_INACTIVE",
    message: "Your account has been deactivated",
  });
  const answer = await app.client().signIn(email);
  expect([answer.status, answer.headers["set-cookie"]]).toEqual([403, undefined]);
});

test.each([
  ["deactivated", ({ id }) => app.asSystem(() => deactivateUser(id))],
  [
    "given another email",
    ({ id }) => app.asSystem(() => updateUser(id, { email: "moved@example.com" })),
  ],
  [
    "reset",
    async ({ email }) => app.client().post(await app.resetLink(email), { password: NEW_PASSWORD }),
  ],
])("an account %s while its sign-in is being hashed gets no session", async (_what, change) => {
  const user = await app.addUser();
  const client = app.client();
  const hash = holdNextHash(app);
  const signingIn = client.signIn(user.email);
  await hash.reached;
  await change(user);
  hash.release();

  expect([401, 403]).toContain((await signingIn).status);
  expect(client.cookies.size).toBe(0);
  expect(await app.sql`select from session where user_id = ${user.id}`).toHaveLength(0);
});

test("an email matches whatever its case and padding", async () => {
  await app.addUser({ email: "A.B@Example.com" });
  await app.addUser({ email: "o'neil+pups@mail.example.co.uk" });
  expect((await app.client().signIn(" a.b@example.com ")).status).toBe(302);
  expect((await app.client().signIn("O'Neil+Pups@mail.example.co.uk")).status).toBe(302);
});

test("a password is taken as typed, except for how an accent is composed", async () => {
  const { email } = await app.addUser({ password: "ma\u00f1ana is fine " });
  const statusFor = async (password) => (await app.client().signIn(email, password)).status;
  expect(await statusFor("man\u0303ana is fine ")).toBe(302);
  expect(await statusFor("ma\u00f1ana is fine")).toBe(401);
  expect(await statusFor("MA\u00d1ANA IS FINE ")).toBe(401);
});

test("signing in ends the session the browser had, and issues a new token", async () => {
  const client = await app.signedIn("sales");
  const stolen = app.client();
  stolen.cookies = new Map(client.cookies);
  await client.signIn((await app.addUser()).email);
  expect(await stolen.isSignedIn()).toBe(false);
  expect(await client.isSignedIn()).toBe(true);
  expect(client.cookies.get("gatehouse.session")).toMatch(/^[A-Za-z0-9]{32}\./);
});

test("signing out ends the session on the server, and only a post does it", async () => {
  const client = await app.signedIn("sales");
  const copy = app.client();
  copy.cookies = new Map(client.cookies);
  await client.get("/logout");
  expect(await client.isSignedIn()).toBe(true);

  expect((await client.submit("/logout")).text).toContain("You have signed out");
  expect(await copy.isSignedIn()).toBe(false);
  expect((await client.get("/login")).text).not.toContain("expired");
});

test("a full hashing queue answers 503, and costs the person no attempt", async () => {
  const { email } = await app.addUser();
  let release;
  const blocked = new Promise((resolve) => {
    release = resolve;
  });
  while (app.runtime.hasher.enqueue(() => blocked));
  const client = app.client();
  for (let attempt = 0; attempt < 6; attempt++) {
    const answer = await client.signIn(email);
    expect([answer.status, answer.headers["retry-after"], answer.field("email")]).toEqual([
      503,
      "2",
      email,
    ]);
  }
  release();
  expect((await client.signIn(email)).status).toBe(302);
});
