import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { sharedApp } from "../support/app";
import { HOME } from "../support/matrix";
import { until } from "../support/wait";

const app = sharedApp({ isFarAway: true });
let admin;

beforeAll(async () => {
  admin = await app.signedIn("admin", "sales");
});

test.each([
  ["/healthz", 0],
  ["/auth/check", 1],
  ["/orders", 1],
  ["/profile", 2],
  ["/profile/sessions", 2],
  [HOME, 2],
  ["/admin/users", 2],
  ["/admin/users?search=person&role=sales&status=active", 2],
  ["/admin/users/:id", 3],
  ["/admin/audit", 2],
])("%s takes %i", async (path, trips) => {
  expect(await app.relay.count(() => admin.get(path.replace(":id", admin.user.id)))).toBe(trips);
});

test("a sign-in takes 6, with or without an old cookie", async () => {
  const browser = app.client();
  expect(await app.relay.count(() => app.client().signIn(admin.user.email))).toBe(6);
  await browser.signIn(admin.user.email);
  expect(await app.relay.count(() => browser.signIn(admin.user.email))).toBe(6);
});

test("a wrong password takes 3, whether or not there is such an account", async () => {
  for (const email of [admin.user.email, "nobody@example.com"]) {
    expect(
      await app.relay.count(() => app.client().post("/login.data", { email, password: "wrong" })),
    ).toBe(3);
  }
});

describe("after a pause", () => {
  const secondsLeft = async ({ user }) =>
    (
      await app.sql`select extract(epoch from expires_at - now())::int as left from session where user_id = ${user.id}`
    )[0]?.left;

  /** Makes the session due, and keeps its row locked so that its renewal has to wait. */
  async function paused(left = "1 hour") {
    const person = await app.signedIn("sales");
    await app.sql`update session set expires_at = now() + ${left}::interval where user_id = ${person.user.id}`;
    const holder = await app.sql.reserve();
    onTestFinished(() => holder.release());
    await holder`begin`;
    await holder`select from session where user_id = ${person.user.id} for update`;
    return { person, holder };
  }

  test.each(["/auth/check", "/orders"])("%s takes 1, and the renewal follows", async (path) => {
    const { person, holder } = await paused();
    const before = app.relay.trips;
    expect([(await person.get(path)).status, app.relay.trips - before]).toEqual([200, 1]);
    await holder`commit`;
    await until(async () => (await secondsLeft(person)) > 11 * 3600);
    await person.get(path);
  });

  test.each([
    ["ended", (sql, id) => sql`delete from session where user_id = ${id}`],
    [
      "expired",
      (sql, id) =>
        sql`update session set expires_at = now() - interval '1 minute' where user_id = ${id}`,
    ],
  ])("a renewal does not revive a session that has %s meanwhile", async (_how, end) => {
    const { person, holder } = await paused();
    const waiting = () =>
      app.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    expect(await person.isSignedIn()).toBe(true);
    await until(async () => (await waiting()).count > 0);
    await end(holder, person.user.id);
    await holder`commit`;
    await until(async () => (await waiting()).count === 0);
    expect(await person.isSignedIn()).toBe(false);
  });

  test("a session about to lapse is renewed before the answer", async () => {
    const { person, holder } = await paused("20 seconds");
    await holder`commit`;
    await person.get("/auth/check");
    expect(await secondsLeft(person)).toBeGreaterThan(11 * 3600);
  });
});
