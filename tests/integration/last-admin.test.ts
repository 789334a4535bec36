import { beforeEach, expect, test } from "vitest";
import { createUser, removeRoles } from "~/auth.server";
import { holdNextHash, sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp();
const WHY = "This would leave no active admin with permanent access";
const activeAdmins = async () =>
  (await app.sql`select from "user" where is_active and 'admin' = any(roles)`).count;
const edit = (by, { id, name, email }, fields) =>
  by.edit(`/admin/users/${id}`, { name, email, roles: "admin", stepDown: "on", ...fields });

beforeEach(() => app.sql`update "user" set is_active = false`);

test("the only admin cannot deactivate, demote or time-limit themselves, and the page says why", async () => {
  const admin = await app.signedIn("admin", "sales");
  const answers = [
    await admin.post(`/admin/users/${admin.user.id}/deactivate`),
    await edit(admin, admin.user, { roles: "sales" }),
    await edit(admin, admin.user, { accessEndsOn: "2999-01-01" }),
    await admin.post("/admin/users/bulk", { user: admin.user.id, change: "remove:admin" }),
  ];
  for (const { status, text } of answers) {
    expect([status, text]).toEqual([409, expect.stringContaining(WHY)]);
  }
  expect((await admin.get("/admin/users")).status).toBe(200);
  expect((await admin.get(HOME)).text).toContain("only one admin");
});

test.each([
  ["seasonal", { accessEndsOn: "2999-01-01" }],
  ["only invited", { password: undefined }],
])("an admin who is %s is no replacement", async (_what, details) => {
  const admin = await app.signedIn("admin");
  await app.addUser({ roles: ["admin"], ...details });
  expect((await edit(admin, admin.user, { roles: "sales" })).text).toContain(WHY);
});

test("with a second admin, one can step down and lands on a page they may see", async () => {
  const [leaving] = [await app.signedIn("admin"), await app.addUser({ roles: ["admin"] })];
  expect((await leaving.get(HOME)).text).not.toContain("only one admin");
  expect((await edit(leaving, leaving.user, { roles: "sales" })).location).toBe(HOME);
});

test.each([
  [
    "demote each other",
    ([a, b]) => [edit(a, b.user, { roles: "sales" }), edit(b, a.user, { roles: "sales" })],
  ],
  ["step down", (both) => both.map((admin) => edit(admin, admin.user, { roles: "sales" }))],
  [
    "deactivate themselves",
    (both) => both.map((admin) => admin.post(`/admin/users/${admin.user.id}/deactivate`)),
  ],
])("when two admins %s at once, one remains", async (_what, race) => {
  for (let round = 0; round < 5; round++) {
    await app.sql`update "user" set is_active = false`;
    const answers = await Promise.all(
      race([await app.signedIn("admin"), await app.signedIn("admin")]),
    );
    expect(await activeAdmins()).toBe(1);
    expect(answers.find(({ status }) => status !== 302).text).toMatch(
      new RegExp(`${WHY}|don't have permission`),
    );
  }
});

test("an admin demoted while their change is under way does not get to make it", async () => {
  const [admin] = [await app.signedIn("admin", "sales"), await app.addUser({ roles: ["admin"] })];
  const hash = holdNextHash(app);
  const backDoor = {
    name: "Back Door",
    email: "back@example.com",
    roles: ["admin"],
    password: PASSWORD,
  };
  const creating = app.as(admin, () => createUser(backDoor));
  await hash.reached;
  await app.asSystem(() => removeRoles(admin.user.id, ["admin"]));
  hash.release();
  await expect(creating).rejects.toMatchObject({ code: "AUTH_FORBIDDEN" });
});
