import fc from "fast-check";
import { expect, test } from "vitest";
import { auth } from "~/auth/better-auth/api";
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

const betterAuthSays = (cookie) =>
  app.asSystem(() => auth().api.getSession({ headers: { cookie } }));

test("we accept only the cookies that Better Auth would, and always the one that we set", async () => {
  const person = await app.signIn(await app.addUser({ phone: "0123", accessEndsOn: "2999-01-01" }));
  const value = person.cookies.get(NAME);
  const [row] = await app.sql`select * from session where user_id = ${person.user.id}`;
  const seen = { confirmed: 0, refused: 0 };

  const agree = fc.asyncProperty(
    fc.constantFrom(...Object.keys(AGES), "fresh"),
    spelling,
    async (age, spell) => {
      await app.sql`delete from session`;
      await app.sql`insert into session ${app.sql({ ...row, expires_at: new Date(Date.now() + 12 * 3600_000) })}`;
      await AGES[age](row.token);
      const header = spell(value);
      const theirs = await betterAuthSays(header);
      const { status } = await app.client().get("/auth/check", { cookie: header });
      expect(theirs ? [200, 401] : [401]).toContain(status);
      if (status === 200) expect(["fresh", "due a refresh"]).toContain(age);
      if (age === "fresh" && header === `${NAME}=${value}`) expect(status).toBe(200);
      seen[status === 200 ? "confirmed" : "refused"]++;
    },
  );
  await fc.assert(agree, { seed: 20261220, numRuns: 400 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(20);
});
