import { beforeAll, describe, expect, test } from "vitest";
import {
  assignRoles,
  createUser,
  deactivateUser,
  getUser,
  listUsers,
  removeRoles,
  updateUser,
} from "~/auth.server";
import { sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";

const app = sharedApp();
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
const asAdmin = (work) => app.as(admin, work);
const read = ({ id }) => asAdmin(() => getUser(id));

describe("creating", () => {
  test("an admin creates a person, lands on their page, and is still themselves", async () => {
    const fields = {
      name: "Pia",
      email: "Pia@Example.com",
      phone: "0123",
      roles: ["photographer", "sales"],
      password: PASSWORD,
    };
    const { location } = await admin.post("/admin/users/new", {
      ...fields,
      mustChangePassword: "on",
    });
    expect((await admin.get(location)).text).toContain("Pia has been added");
    expect(await read({ id: location.split("/").pop() })).toMatchObject({
      email: "pia@example.com",
      phone: "0123",
      roles: ["sales", "photographer"],
      mustChangePassword: true,
    });
    expect((await admin.get("/auth/check")).json().id).toBe(admin.user.id);
  });

  test("one email makes one user, in any case and on a double click", async () => {
    const post = (email) =>
      admin.post("/admin/users/new", { name: "Twin", email, roles: "sales", password: PASSWORD });
    const answers = await Promise.all([
      post("twin@example.com"),
      post("twin@example.com"),
      post("TWIN@example.com"),
    ]);
    expect(answers.map(({ status }) => status).sort()).toEqual([302, 409, 409]);
    await expect(
      asAdmin(() =>
        createUser({ name: "T", email: "Twin@example.com", roles: ["sales"], password: PASSWORD }),
      ),
    ).rejects.toMatchObject({
      code: "AUTH_EMAIL_EXISTS",
      message: "An account with this email already exists",
    });
    expect(await asAdmin(() => listUsers({ search: "twin" }))).toHaveLength(1);
  });

  test.each([
    [[], "Choose at least one role"],
    [["sales"], "Enter an email address like"],
    [["sales", "admin"], "Enter an email address like"],
    [["sales", "owner"], "Choose from the roles listed"],
  ])("ticks %j survive an error, and it says %j", async (roles, message) => {
    const page = await admin.post("/admin/users/new", {
      name: "Kept",
      email: "not-an-email",
      roles,
    });
    expect([page.status, page.field("name"), page.field("email")]).toEqual([
      400,
      "Kept",
      "not-an-email",
    ]);
    expect(page.ticked("roles")).toEqual(roles.filter((role) => role !== "owner"));
    expect(page.ticked("mustChangePassword")).toEqual([]);
    expect(page.text).toContain(message);
  });

  test.each([
    ["name", "x".repeat(201)],
    ["name", "two\nlines"],
    ["email", `${"x".repeat(250)}@example.com`],
    ["phone", "1".repeat(41)],
    ["roles", []],
    ["accessEndsOn", "2031-02-30"],
  ])("a program's bad %s is refused by name", async (field, value) => {
    await expect(app.addUser({ [field]: value })).rejects.toMatchObject({
      code: "AUTH_INVALID_INPUT",
      details: { field },
    });
  });
});

describe("editing", () => {
  test("assignRoles adds, removeRoles removes, updateUser replaces, and one role always stays", async () => {
    const { id } = await app.addUser({ roles: ["sales"] });
    expect((await asAdmin(() => assignRoles(id, ["photographer", "sales"]))).roles).toEqual([
      "sales",
      "photographer",
    ]);
    expect((await asAdmin(() => removeRoles(id, ["sales"]))).roles).toEqual(["photographer"]);
    expect((await asAdmin(() => updateUser(id, { roles: ["kennel_staff"] }))).roles).toEqual([
      "kennel_staff",
    ]);
    await expect(asAdmin(() => removeRoles(id, ["kennel_staff"]))).rejects.toThrow(
      "at least one role",
    );
    await expect(asAdmin(() => assignRoles(id, ["owner"]))).rejects.toThrow(
      "Choose from the roles listed",
    );
  });

  test("a phone number is kept when left out, and cleared when blanked", async () => {
    const user = await app.addUser({ phone: "0123" });
    expect((await asAdmin(() => updateUser(user.id, { name: "Renamed" }))).phone).toBe("0123");
    await admin.edit(`/admin/users/${user.id}`, {
      name: "Renamed",
      email: user.email,
      roles: "sales",
      phone: "",
    });
    expect((await read(user)).phone).toBeUndefined();
  });

  test("an admin's change of email is mailed to the old address, and cannot take another's", async () => {
    const user = await app.addUser();
    await expect(
      asAdmin(() => updateUser(user.id, { email: admin.user.email })),
    ).rejects.toMatchObject({ code: "AUTH_EMAIL_EXISTS" });
    await asAdmin(() => updateUser(user.id, { email: "fresh@example.com" }));
    expect((await app.mailbox.take(user.email, /email was changed/)).text).toContain(
      "fresh@example.com",
    );
    expect((await app.client().signIn("fresh@example.com")).status).toBe(302);
  });

  test("a stale form brings no role back, shows what changed, and keeps the typing", async () => {
    const user = await app.addUser({ roles: ["sales", "admin"] });
    const path = `/admin/users/${user.id}`;
    const formOf = (page) => ({
      seen: page.field("seen"),
      name: page.field("name"),
      email: page.field("email"),
      phone: page.field("phone"),
      roles: page.ticked("roles"),
    });
    const tab = formOf(await admin.get(path));
    await admin.post(path, { ...tab, roles: "sales", name: "Renamed" });

    // A refusal for another reason must not make the form look fresh.
    const mistyped = await admin.post(path, { ...tab, phone: "none" });
    const stale = await admin.post(path, { ...formOf(mistyped), phone: "0999" });
    expect(stale.status).toBe(409);
    expect(stale.text).toContain("Roles from Sales, Admin to Sales");
    expect(await read(user)).toMatchObject({ roles: ["sales"], phone: undefined });

    await admin.post(path, formOf(stale));
    expect(await read(user)).toMatchObject({ name: "Renamed", roles: ["sales"], phone: "0999" });
  });

  test("asking to deactivate changes nothing until it is confirmed", async () => {
    const user = await app.addUser();
    for (const [action, isActive] of [
      ["deactivate", false],
      ["reactivate", true],
    ]) {
      expect((await admin.get(`/admin/users/${user.id}/${action}`)).text).toContain(
        `${user.name}?`,
      );
      expect((await read(user)).isActive).toBe(!isActive);
      expect((await admin.submit(`/admin/users/${user.id}/${action}`)).text).toContain(
        `has been ${action}d`,
      );
      expect((await read(user)).isActive).toBe(isActive);
    }
  });

  test.each(["missing", "\0", "x".repeat(500)])("an unknown id is not found", async (id) => {
    for (const call of [getUser, deactivateUser]) {
      await expect(asAdmin(() => call(id))).rejects.toMatchObject({
        code: "AUTH_USER_NOT_FOUND",
        message: "User not found",
      });
    }
    const page = await admin.get(`/admin/users/${encodeURIComponent(id)}`);
    expect([page.status, page.text]).toEqual([404, expect.stringContaining("User not found")]);
  });
});

describe("several at once", () => {
  test("a confirm page names them, and then all are changed", async () => {
    const people = [await app.addUser(), await app.addUser()];
    const user = people.map(({ id }) => id);
    const confirm = await admin.get(
      `/admin/users/bulk?change=add:photographer&user=${user.join("&user=")}`,
    );
    expect(confirm.text).toMatch(
      new RegExp(`Add the Photographer role: 2 people.*${people[0].name}`),
    );

    for (const [change, expected] of [
      ["add:photographer", { roles: ["sales", "photographer"] }],
      ["remove:sales", { roles: ["photographer"] }],
      ["deactivate", { isActive: false }],
      ["reactivate", { isActive: true }],
    ]) {
      expect((await admin.submit("/admin/users/bulk", { user, change })).text).toContain(
        "2 people changed",
      );
      for (const person of people) expect(await read(person)).toMatchObject(expected);
    }
  });

  test("if one cannot be changed, none is", async () => {
    const [able, unable] = [
      await app.addUser({ roles: ["sales", "photographer"] }),
      await app.addUser(),
    ];
    const refused = await admin.post("/admin/users/bulk", {
      user: [able.id, unable.id],
      change: "remove:sales",
    });
    expect([refused.status, refused.text]).toEqual([
      400,
      expect.stringContaining(`${unable.name} must keep at least one role`),
    ]);
    expect(
      (await admin.post("/admin/users/bulk", { user: [able.id, "missing"], change: "deactivate" }))
        .status,
    ).toBe(404);
    expect(await read(able)).toEqual(able);
    expect(await app.audit(able)).toHaveLength(1);
  });
});
