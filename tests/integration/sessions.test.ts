import { describe, expect, test } from "vitest";
import { requireUser, updateUser } from "~/auth.server";
import { sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import { until } from "../support/wait";

const app = sharedApp();
const EXPIRED = "Your session has expired, please login again";
const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:130.0) Gecko/20100101 Firefox/130.0";

/** Moves a person's sessions into the past, as if that much time had gone by. */
const pass = ({ user }, time) => app.sql`
  update session set created_at = created_at - ${time}::interval,
    updated_at = updated_at - ${time}::interval, expires_at = expires_at - ${time}::interval
  where user_id = ${user.id}`;

const isRenewed = async ({ user }) =>
  (
    await app.sql`select from session where user_id = ${user.id} and expires_at > now() + interval '11 hours'`
  ).count;

const sessionIds = async ({ id }) =>
  (await app.sql`select id from session where user_id = ${id} order by created_at`).map(
    (row) => row.id,
  );

describe("time limits", () => {
  test("staying active outlasts the idle limit, and no renewal sends the cookie again", async () => {
    const person = await app.signedIn("admin");
    for (const path of [HOME, "/admin", "/auth/check"]) {
      await pass(person, "11 hours");
      expect((await person.get(path)).headers["set-cookie"]).toBeUndefined();
      await until(() => isRenewed(person));
    }
    expect(await person.isSignedIn()).toBe(true);
  });

  test("staying away past the idle limit says that the session expired", async () => {
    const person = await app.signedIn("sales");
    const [sessionId] = await sessionIds(person.user);
    await pass(person, "12 hours 1 second");
    expect((await person.get((await person.get("/profile")).location)).text).toContain(EXPIRED);
    await expect(app.as(person, requireUser)).rejects.toMatchObject({
      code: "AUTH_SESSION_EXPIRED",
      message: EXPIRED,
    });
    expect(app.logged("Session expired")).toContainEqual(
      expect.objectContaining({ level: "debug", user_id: person.user.id, session_id: sessionId }),
    );
  });

  test("no amount of activity outlasts the absolute limit", async () => {
    const person = await app.signedIn("sales");
    await app.sql`update session set created_at = now() - interval '7 days' where user_id = ${person.user.id}`;
    expect((await person.get("/auth/check")).json().code).toBe("AUTH_SESSION_EXPIRED");
    expect(await sessionIds(person.user)).toEqual([]);
  });

  test("a form posted after the session ended is not replayed, and leads back to its page", async () => {
    const person = await app.signedIn("sales");
    await pass(person, "13 hours");
    const referer = `${app.url}/profile`;
    expect((await person.post("/profile", { name: "Replayed" }, { referer })).location).toBe(
      "/login?redirectTo=%2Fprofile",
    );
    expect((await person.post("/profile.data", { name: "Replayed" }, { referer })).body).toContain(
      '"/login?redirectTo=%2Fprofile"',
    );
    expect((await person.post("/test-feed")).location).toBe(
      `/login?redirectTo=${encodeURIComponent(HOME)}`,
    );
    await person.signIn(person.user.email);
    expect((await person.get("/profile")).field("name")).toBe(person.user.name);
  });
});

describe("devices", () => {
  test("a person sees their devices, even 25 hours after signing in", async () => {
    const here = await app.signedIn("sales");
    const there = await app.signIn(here.user, { headers: { "user-agent": FIREFOX } });
    await app.sql`update session set created_at = now() - interval '25 hours' where user_id = ${here.user.id}`;
    const page = await here.get("/profile/sessions");
    expect(page.text).toMatch(
      new RegExp(
        `Firefox on Windows Last seen [^A-Z]+[A-Z][a-z]+ [^a-z]+ Signed in from ${there.address}`,
      ),
    );
    expect(page.text).toContain("This one");
    expect(page.body).not.toContain(there.cookies.get("gatehouse.session").split(".")[0]);
  });

  test("a person ends one session, or all the others, but not someone else's", async () => {
    const here = await app.signedIn("sales");
    const [second, third] = [await app.signIn(here.user), await app.signIn(here.user)];
    const colleague = await app.signedIn("sales");
    const states = () =>
      Promise.all([here, second, third, colleague].map((client) => client.isSignedIn()));

    await here.post("/profile/sessions", { sessionId: (await sessionIds(colleague.user))[0] });
    await here.post("/profile/sessions", { sessionId: (await sessionIds(here.user))[1] });
    expect(await states()).toEqual([true, false, true, true]);
    await here.post("/profile/sessions");
    expect(await states()).toEqual([true, false, false, true]);
  });

  test("ending sessions asks for the password unless the sign-in was just now", async () => {
    const here = await app.signedIn("sales");
    const there = await app.signIn(here.user);
    await pass(here, "11 minutes");
    expect((await here.post("/profile/sessions")).text).toContain("Enter your password");
    expect((await here.post("/profile/sessions", { currentPassword: "wrong" })).status).toBe(401);
    expect(await there.isSignedIn()).toBe(true);
    await here.post("/profile/sessions", { currentPassword: PASSWORD });
    expect(await there.isSignedIn()).toBe(false);
  });

  test("an admin ends one session, all of a person's, or everyone's", async () => {
    const [admin, first, other] = [
      await app.signedIn("admin"),
      await app.signedIn("sales"),
      await app.signedIn("sales"),
    ];
    const second = await app.signIn(first.user);
    const states = () =>
      Promise.all([first, second, other, admin].map((client) => client.isSignedIn()));
    const page = `/admin/users/${first.user.id}`;

    await admin.edit(page, {
      intent: "end-sessions",
      sessionId: (await sessionIds(first.user))[0],
    });
    expect(await states()).toEqual([false, true, true, true]);
    await admin.post(page, { intent: "end-sessions" });
    expect(await states()).toEqual([false, false, true, true]);
    await admin.post("/admin/users/sign-out-everyone");
    expect(await states()).toEqual([false, false, false, true]);
  });
});

test("extending access that had ended revives no session", async () => {
  const person = await app.signedIn("sales");
  await app.sql`update "user" set access_ends_on = '2020-01-01' where id = ${person.user.id}`;
  await app.asSystem(() => updateUser(person.user.id, { accessEndsOn: null }));
  expect(await person.isSignedIn()).toBe(false);
});
