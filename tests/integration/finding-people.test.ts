import { beforeAll, describe, expect, test } from "vitest";
import {
  assignRoles,
  createUser,
  getAuditPage,
  importUsers,
  listUsers,
  removeRoles,
  updateUser,
} from "~/auth.server";
import { sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { until } from "../support/wait";

const app = sharedApp({ SESSION_MAX_SECONDS: String(365 * 86_400) });
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
const found = async (filters) => (await app.asSystem(() => listUsers(filters))).map(({ id }) => id);

test.each([
  ["07700 900123", "07700900123"],
  ["07700900124", "0770 090 0124"],
  ["+44 (0)7700 900-125", "07700 900125"],
  ["07700 900126", "+44 7700 900126"],
  ["(555) 010-4477", "010.4477"],
])("the phone %s is found by %s", async (phone, search) => {
  const { id } = await app.addUser({ phone });
  expect(await found({ search })).toEqual([id]);
});

test("someone who uses a long session has been seen, also after it ends", async () => {
  const [daily, absent] = [await app.signedIn("sales"), await app.signedIn("sales")];
  const ids = [daily.user.id, absent.user.id];
  await app.sql`update "user" set last_sign_in_at = now() - interval '100 days' where id in ${app.sql(ids)}`;
  await app.sql`update session set updated_at = now() - interval '100 days' where user_id in ${app.sql(ids)}`;
  expect(await found({ notSeen: true })).toHaveLength(2);
  await daily.get("/profile");
  await until(async () => (await found({ notSeen: true })).length === 1);
  await daily.post("/logout");
  expect(await found({ notSeen: true })).toEqual([absent.user.id]);
});

describe("the audit trail", () => {
  test("finds every grant and loss of a role, and tells by from about", async () => {
    const person = (name) => ({ name, email: `${name}@example.com`, password: PASSWORD });
    await app.as(admin, async () => {
      const ada = await createUser({ ...person("Ada"), roles: ["admin", "sales"] });
      const bea = await createUser({ ...person("Bea"), roles: ["sales"] });
      await importUsers(Buffer.from("name,email,roles\nCleo,cleo@example.com,admin"));
      await assignRoles(bea.id, ["admin"]);
      await assignRoles(bea.id, ["photographer"]);
      await updateUser(bea.id, { phone: "555 0100" });
      await removeRoles(ada.id, ["admin"]);
    });
    const rows = async (filters) =>
      (await app.as(admin, () => getAuditPage(filters))).entries.map(
        ({ kind, subjectName }) => `${kind} ${subjectName}`,
      );
    expect(await rows({ role: "admin", by: admin.user.email })).toEqual([
      "roles_changed Ada",
      "roles_changed Bea",
      "user_created Cleo",
      "user_created Ada",
    ]);
    expect(await rows({ role: "admin", about: admin.user.email })).toEqual([
      `user_created ${admin.user.name}`,
    ]);
    expect(await rows({ role: "admin", person: admin.user.email })).toHaveLength(5);
    const file = await admin.get("/admin/audit/export.csv?role=admin&about=Bea");
    expect(file.body.trim().split("\n")).toHaveLength(2);
  });
});

test.each([
  ["/admin/audit?person=Ada&from=0026-01-01", "from", "person", "Enter a year from 1970 to 2999"],
  ["/admin/audit?person=Ada&to=20261-01-01", "to", "person", "Enter a real date"],
  ["/admin/users?search=Ada&status=gone", "status", "search", "Change or clear it"],
])(
  "%s shows the error beside its field, and keeps the other filters",
  async (path, name, kept, words) => {
    const page = await admin.get(path);
    expect([page.status, page.field(kept)]).toEqual([400, "Ada"]);
    expect(page.body).toMatch(new RegExp(`id="${name}-error"[^>]*>[^<]*${words}`));
    expect(page.text).not.toMatch(/Nobody matches|Nothing matches|Invalid/);
  },
);
