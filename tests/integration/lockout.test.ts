import { describe, expect, test } from "vitest";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";

const app = sharedApp();
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, at) => work(at)));
const tally = (answers) =>
  answers.reduce(
    (counts, { status }) => Object.assign(counts, { [status]: (counts[status] ?? 0) + 1 }),
    {},
  );
const fail = (client, email, count) => times(count, () => client.signIn(email, "wrong password"));

test.each(["a known", "an unknown"])(
  "%s account takes 5 parallel guesses from one address, whatever it forwards",
  async (kind) => {
    const { email } = kind === "a known" ? await app.addUser() : { email: "nobody@example.com" };
    const client = app.client();
    const answers = await times(15, (at) =>
      client.signIn(email, "wrong", {
        "x-forwarded-for": `203.0.113.${at}`,
        "cf-connecting-ip": `203.0.113.${at}`,
      }),
    );
    expect(tally(answers)).toEqual({ 401: 5, 429: 10 });

    const refused = await client.signIn(email);
    expect(refused.text).toContain("Too many attempts. Try again in 15 minutes");
    expect(Number(refused.headers["retry-after"])).toBeGreaterThan(840);
    expect(app.logged("Throttled").at(-1)).toMatchObject({
      level: "warn",
      ip_address: client.address,
    });
  },
);

test("only failures use the allowance up, even in parallel", async () => {
  const { email } = await app.addUser();
  const { address } = app.client();
  expect(tally(await times(12, () => app.client({ address }).signIn(email)))).toEqual({ 302: 12 });
});

test("one person's failures leave colleagues alone, retries add no wait, and a reset lets them in", async () => {
  const [clumsy, colleague] = [await app.addUser(), await app.addUser()];
  const office = app.client();
  const waitEnds = async () => (await app.sql`select max(expires_at) from throttle_hit`)[0].max;
  await fail(office, clumsy.email, 5);
  const before = await waitEnds();
  expect(tally(await fail(office, clumsy.email, 5))).toEqual({ 429: 5 });
  expect(await waitEnds()).toEqual(before);
  expect((await app.client({ address: office.address }).signIn(colleague.email)).status).toBe(302);

  await app.client().post(await app.resetLink(clumsy.email), { password: NEW_PASSWORD });
  expect((await office.signIn(clumsy.email, NEW_PASSWORD)).status).toBe(302);
});

test("the wait ends by itself", async () => {
  const { email } = await app.addUser();
  const client = app.client();
  await fail(client, email, 5);
  await app.sql`update throttle_hit set expires_at = expires_at - interval '15 minutes'`;
  expect((await client.signIn(email)).status).toBe(302);
});

test("an account takes 50 guesses an hour from anywhere, but its known browsers still get in", async () => {
  const own = await app.signedIn("sales");
  const { email } = own.user;
  await own.post("/logout");
  const stranger = await app.signedIn("sales");

  expect(tally(await times(56, () => app.client().signIn(email, "wrong")))).toEqual({
    401: 50,
    429: 6,
  });
  expect((await stranger.signIn(email)).status).toBe(429);
  expect((await own.signIn(email)).status).toBe(302);
  expect(tally(await fail(own, email, 7))).toEqual({ 401: 5, 429: 2 });
});

test("an address takes 100 guesses in 15 minutes, across accounts", async () => {
  const client = app.client();
  const answers = [];
  for (let round = 0; round < 7; round++) {
    answers.push(
      ...(await times(15, (at) => client.signIn(`guess${round}-${at}@example.com`, "wrong"))),
    );
  }
  expect(tally(answers)).toEqual({ 401: 100, 429: 5 });
});

test("the user's page shows the lock, and an admin can lift it", async () => {
  const [admin, user, client] = [await app.signedIn("admin"), await app.addUser(), app.client()];
  const page = `/admin/users/${user.id}`;
  await fail(client, user.email, 4);
  expect((await admin.get(page)).text).toContain("Account lock Not locked");
  await fail(client, user.email, 1);
  expect((await admin.get(page)).text).toContain(
    "Account lock Locked after too many wrong passwords",
  );

  expect((await admin.submit(page, { intent: "unlock" })).text).toMatch(
    /Account lock Not locked.*unlocked/,
  );
  expect((await client.signIn(user.email)).status).toBe(302);
});

test.each([
  ["/profile/password", { password: NEW_PASSWORD }],
  ["/profile/email", { email: "elsewhere@example.com" }],
])("the password prompt on %s is limited too", async (path, fields) => {
  const person = await app.signedIn("sales");
  expect(
    tally(await times(7, () => person.post(path, { ...fields, currentPassword: "wrong" }))),
  ).toEqual({ 401: 5, 429: 2 });
  expect((await person.post(path, { ...fields, currentPassword: PASSWORD })).status).toBe(429);
});

describe("behind a trusted proxy", () => {
  const proxied = sharedApp({ TRUST_PROXY: "1" });
  const guessFrom = (email, forwarded) =>
    proxied.client().signIn(email, "wrong", { "x-forwarded-for": forwarded });

  test("only the address that the proxy added is believed", async () => {
    const answers = await times(7, (at) =>
      guessFrom("a@example.com", `198.51.100.${at}, 203.0.113.9`),
    );
    expect(tally(answers)).toEqual({ 401: 5, 429: 2 });
    expect(proxied.logged("Login failed").at(-1).ip_address).toBe("203.0.113.9");
  });

  test("IPv6 addresses are counted by their /64", async () => {
    expect(
      tally(await times(7, (at) => guessFrom("b@example.com", `2001:db8:0:1::${at + 1}`))),
    ).toEqual({ 401: 5, 429: 2 });
    expect((await guessFrom("b@example.com", "2001:db8:0:2::1")).status).toBe(401);
  });
});

test("a proxy that adds ports to the addresses is still known as a proxy", async () => {
  const own = await ownApp({ TRUST_PROXY: "loopback,10.0.0.0/8,fd00::/8" });
  const forwarded = {
    "198.51.100.8:50123, 10.0.0.5:4431": "198.51.100.8",
    "[2001:db8::8]:50123, [fd00::5]:4431, [::ffff:10.0.0.6]:80": "2001:db8::8",
    "203.0.113.1, 198.51.100.9:1, 10.0.0.5": "198.51.100.9",
  };
  for (const header of Object.keys(forwarded))
    await own.client().signIn("a@example.com", "wrong", { "x-forwarded-for": header });
  expect(own.logged("Login failed").map((line) => line.ip_address)).toEqual(
    Object.values(forwarded),
  );
});
