import fc from "fast-check";
import { expect, test } from "vitest";
import { readSessionToken } from "~/auth/better-auth/api";
import { signedToken } from "~/auth/sessions/cookies";
import { findSession } from "~/auth/sessions/fast-path";
import { readCookie } from "~/platform/http/cookies";
import { sharedApp } from "../support/app";

const app = sharedApp();
const NAME = "gatehouse.session";

const AGES = {
  fresh: () => app.sql`select`,
  "due a refresh": (token) =>
    app.sql`update session set expires_at = expires_at - interval '61 seconds' where token = ${token}`,
  expired: (token) =>
    app.sql`update session set expires_at = now() - interval '1 second' where token = ${token}`,
  revoked: (token) => app.sql`delete from session where token = ${token}`,
};

const printable = fc.string({ unit: fc.constantFrom(...'abcXYZ019%.=;"+/ -_') });

/** Each takes a valid cookie value and makes a Cookie header of it. */
const spelling = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      (value) => `${NAME}=${value}`,
      (value) => `a=b; ${NAME}=${value}; c=d`,
    ),
  },
  fc.constantFrom(
    (value) => `${NAME}="${value}"`,
    (value) => `${NAME}=${decodeURIComponent(value)}`,
  ),
  fc.constantFrom(
    (value) => `${NAME}=${value.split(".")[0]}`,
    (value) => `${NAME}=junk; ${NAME}=${value}`,
    (value) => `${NAME}=; ${NAME}=${value}`,
    (value) => `${NAME}=${value}; ${NAME}=junk`,
    (value) => `x${NAME}=${value}`,
    (value) => `a="b; ${NAME}=${value}`,
  ),
  fc.tuple(fc.nat(78), fc.nat(2), printable).map(
    ([at, drop, text]) =>
      (value) =>
        `${NAME}=${value.slice(0, at)}${text}${value.slice(at + drop)}`,
  ),
  printable.map((text) => (value) => `${text}${NAME}=${value}`),
  printable.map((text) => () => `${NAME}=${text}`),
);

test("the fast path confirms only what Better Auth would, and all of the usual case", async () => {
  const person = await app.signIn(await app.addUser({ phone: "0123", accessEndsOn: "2999-01-01" }));
  const value = person.cookies.get(NAME);
  const [row] = await app.sql`select * from session where user_id = ${person.user.id}`;
  const seen = { confirmed: 0, handedOver: 0, refused: 0 };

  const agree = fc.asyncProperty(
    fc.constantFrom(...Object.keys(AGES), "fresh"),
    spelling,
    async (age, spell) => {
      await app.sql`delete from session`;
      await app.sql`insert into session ${app.sql({ ...row, expires_at: new Date(Date.now() + 12 * 3600_000) })}`;
      await AGES[age](row.token);
      const header = spell(value);
      const client = { address: "127.0.0.1", cookies: [[header]] };

      const fast = await app.as(client, () =>
        findSession(signedToken(readCookie("session") ?? "")),
      );
      const slow = await app.as(client, readSessionToken);
      const isConfirmed = fast?.session.expiresAt > new Date();
      if (isConfirmed) {
        expect(["fresh", "due a refresh"]).toContain(age);
        expect([fast.session.token, fast.user.id]).toEqual([slow, person.user.id]);
      }
      if (age === "fresh" && header === `${NAME}=${value}`) expect(fast).toBeDefined();
      const { status } = await app.client().get("/auth/check", { cookie: header });
      expect(status).toBe(slow ? 200 : 401);
      seen[isConfirmed ? "confirmed" : slow ? "handedOver" : "refused"]++;
    },
  );
  await fc.assert(agree, { seed: 20261220, numRuns: 400 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(20);
});
