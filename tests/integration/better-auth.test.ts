// What we rely on in Better Auth beyond its documentation. `fast-path` covers its cookie.

import { expect, onTestFinished, test } from "vitest";
import { betterAuthSignIn } from "~/auth/better-auth/api";
import { requestPasswordReset, resetPassword, signOut } from "~/auth.server";
import { digest } from "~/platform/crypto";
import { transaction } from "~/platform/database";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";

const app = sharedApp();
const tokenIn = (link) => new URL(link, app.url).searchParams.get("token");

/** Makes each such statement fail as it would in an outage, for one test. */
async function failEvery(statement, table) {
  await app.sql.unsafe(`
    create function fail() returns trigger language plpgsql as $$ begin raise 'down' using errcode = '57P03'; end $$;
    create trigger fail before ${statement} on ${table} for each row execute function fail()`);
  onTestFinished(() => app.sql`drop function fail cascade`);
}

test("the hash that it gives to `verify` is the stored one, so a sign-in costs one hash", async () => {
  const { id, email } = await app.addUser();
  const [{ password: stored }] = await app.sql`select password from account where user_id = ${id}`;
  const made = await app.as(app.client(), () =>
    betterAuthSignIn({ email, password: PASSWORD }, { isShared: false }),
  );
  expect(made.verifiedHash).toBe(stored);
});

test("a sign-out whose delete fails says so, and keeps the cookie", async () => {
  const person = await app.signedIn("sales");
  await failEvery("delete", "session");
  expect((await person.post("/logout")).status).toBeGreaterThanOrEqual(500);
  expect(await person.isSignedIn()).toBe(true);
  expect((await app.audit(person.user)).map(({ kind }) => kind)).not.toContain("signed_out");
});

test("a reset whose mail cannot be queued fails, and leaves the earlier link good", async () => {
  const { email } = await app.addUser();
  const earlier = await app.resetLink(email);
  await failEvery("insert", "outbox");
  expect((await app.client().post("/forgot-password", { email })).status).toBe(503);
  expect((await app.client().get(earlier)).status).toBe(200);
});

test("its reset token is as long as our own, and is stored as every release has stored one", async () => {
  const { id, email } = await app.addUser();
  const token = tokenIn(await app.resetLink(email));
  expect(token).toMatch(/^[\w-]{43}$/);
  expect(await app.sql`select identifier, purpose from verification where value = ${id}`).toEqual([
    { identifier: digest(`reset-password:${token}`), purpose: "reset-password" },
  ]);
});

test("a reset hashes nothing while it holds the person's lock", async () => {
  const { id, email } = await app.addUser();
  const token = tokenIn(await app.resetLink(email));
  const { hasher } = app.runtime;
  const { enqueue } = hasher;
  const free = [];
  hasher.enqueue = async (work) => {
    free.push((await app.sql`select from "user" where id = ${id} for update skip locked`).count);
    return enqueue(work);
  };
  onTestFinished(() => Object.assign(hasher, { enqueue }));
  await app.as(app.client(), () => resetPassword(token, NEW_PASSWORD));
  // One to compare with the old password, and one for the new.
  expect(free).toEqual([1, 1]);
  expect((await app.client().signIn(email, NEW_PASSWORD)).status).toBe(302);
});

test("its sign-out and reset roll back with the caller's transaction", async () => {
  const person = await app.signedIn("sales");
  const { email } = person.user;
  const link = await app.resetLink(email);
  for (const call of [
    signOut,
    () => requestPasswordReset(email),
    () => resetPassword(tokenIn(link), NEW_PASSWORD),
  ]) {
    const undone = () => transaction(() => call().then(() => Promise.reject(new Error("undo"))));
    await expect(app.as(person, undone)).rejects.toThrow("undo");
    expect([await person.isSignedIn(), (await person.get(link)).status]).toEqual([true, 200]);
  }
  expect((await app.client().signIn(email)).status).toBe(302);
});
