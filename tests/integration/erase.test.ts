import { expect, test } from "vitest";
import * as auth from "~/auth.server";
import { digest, unseal } from "~/platform/crypto";
import { keepTemporarily } from "~/platform/temporary-store";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { dump } from "../support/database";
import { until } from "../support/wait";

const app = sharedApp();

/** The whole database, with what is encrypted in it opened. */
async function everything() {
  const sealed = await app.sql`
    select 'mail' as purpose, sealed_body as value from outbox
    union all select 'stash', sealed_value from gatehouse_stash
    union all select 'receipt', sealed_answer from gatehouse_receipt`;
  return (
    (await dump(app.sql)) +
    app.asSystem(() =>
      JSON.stringify(sealed.map(({ purpose, value }) => unseal(purpose, value ?? ""))),
    )
  );
}

test("erasing removes details that were planted by every path, and keeps what happened", async () => {
  const admin = await app.signIn(await app.addUser({ name: "Ada Admin", roles: ["admin"] }));
  const file = "name,email,roles,phone\nQuentin Zorblax,qz.one@example.com,sales,07700 900111";
  await app.as(admin, () => auth.importUsers(Buffer.from(file), { invite: true }));
  const [{ id }] = await app.asSystem(() => auth.listUsers({ search: "zorblax" }));
  const page = `/admin/users/${id}`;
  const phone = app.client({ headers: { "user-agent": "ZorblaxPhone/1.0" } });
  await phone.post(await app.mailbox.link("qz.one@example.com"), { password: PASSWORD });
  await phone.edit("/profile", { name: "Quentin Yxwell", phone: "07700 900222" });
  await phone.post("/profile/email", { email: "qz.two@example.com", currentPassword: PASSWORD });
  await phone.post(await app.mailbox.link("qz.two@example.com"));
  const laptop = app.client();
  for (let count = 0; count < 5; count++) await laptop.signIn("qz.two@example.com", "wrong");
  await laptop.post("/forgot-password", { email: "qz.two@example.com" });
  for (const to of [{ role: "admin" }, { email: "qz.one@example.com" }])
    await app.asSystem(() =>
      auth.sendMail({ to, subject: "Cover for Quentin Zorblax", text: "On Monday" }),
    );
  await app.outboxSettled();

  // From here on mail waits, and one message is in the middle of being sent.
  const stall = {};
  app.mailbox.stall = new Promise((resolve) => Object.assign(stall, { resolve }));
  await admin.edit(page, {
    name: "Quentin Yxwell",
    email: "qz.three@example.com",
    roles: "admin",
    phone: "07700 900333",
  });
  await phone.signIn("qz.three@example.com");
  await phone.post("/admin/users/new", {
    name: "Ivy Invited",
    email: "ivy@example.com",
    roles: "sales",
  });
  await phone.post("/profile/email", { email: "qz.four@example.com", currentPassword: PASSWORD });
  const form = (await phone.get("/profile/password")).hidden();
  await phone.post("/profile/password", {
    ...form,
    currentPassword: PASSWORD,
    password: NEW_PASSWORD,
  });
  await app.as(phone, () =>
    auth.recordAudit({
      kind: "shift",
      target: { label: "Rota for Quentin Yxwell" },
      changes: { call: { to: "07700 900333" }, dog: { to: "Rex" } },
    }),
  );
  const profile = (await phone.get("/profile")).hidden();
  expect((await admin.post(`${page}/erase`)).text).toContain("still has access");
  await admin.post(`${page}/deactivate`);
  await phone.edit("/profile", { ...profile, name: "Quentin Yxwell" });
  await until(
    async () =>
      (await app.sql`select from outbox where next_attempt_at > now() + interval '2 seconds'`)
        .count,
  );

  const planted = [
    "Zorblax",
    "Yxwell",
    "qz.",
    "07700 900",
    `${phone.address},`,
    `${laptop.address},`,
    digest("qz.two@example.com"),
  ];
  const found = async () => {
    const text = (await everything()).toLowerCase();
    return planted.filter((detail) => text.includes(detail.toLowerCase()));
  };
  const events = () =>
    app.sql`select id, at, kind, actor_id, subject_id from audit_event where kind <> 'user_erased' order by id`;
  const before = await events();
  expect(await found()).toEqual(planted);
  expect((await admin.get(`${page}/erase`)).text).toMatch(
    /cannot be undone.*Backups.*logs.*other modules/,
  );
  expect((await admin.submit(`${page}/erase`)).text).toContain("have been erased");
  expect([await found(), await events()]).toEqual([[], before]);

  stall.resolve();
  expect((await app.mailbox.take("ivy@example.com")).text).toContain("/invitation?token=");
  expect((await admin.get("/admin/audit")).text).toMatch(
    /Rota for \(erased\), by Erased person .*Rex.*Erased person added Ivy Invited/,
  );
  expect(await app.as(admin, () => auth.getStaffNames([id]))).toEqual(
    new Map([[id, "Erased person"]]),
  );
  for (const path of ["/admin/users", "/admin/users/export.csv"])
    expect((await admin.get(path)).body).not.toContain("Erased");
  expect((await admin.post(`${page}/reactivate`)).text).toContain("has been erased");
});

test("the trail stays append-only for everything else", async () => {
  const [gone, other] = [await app.addUser({ accessEndsOn: "2020-01-01" }), await app.addUser()];
  await app.asSystem(() => auth.eraseUser(gone.id));
  for (const [erasing, change] of [
    [other.id, `update audit_event set subject_name = 'X' where subject_id = '${other.id}'`],
    [gone.id, `update audit_event set subject_name = 'X' where subject_id = '${other.id}'`],
    [gone.id, `update audit_event set kind = 'X' where subject_id = '${gone.id}'`],
    [gone.id, `delete from audit_event where subject_id = '${gone.id}'`],
  ]) {
    await expect(
      app.sql.unsafe(`select set_config('gatehouse.erasing', '${erasing}', true); ${change}`),
    ).rejects.toThrow("cannot be altered");
  }
});

test("a name is erased wherever it stands in kept typing, an audit row or a remembered answer", async () => {
  const name = 'Zebedee "Zeb" Quill';
  const [admin, { id }] = [await app.signedIn("admin"), await app.addUser({ name })];
  for (const [at, note] of [
    `Ask\n${name}`,
    `\t${name.replace(" ", "\r\n")}`,
    JSON.stringify(`\n${name}`).replaceAll('\\"', '"'),
  ].entries())
    await app.asSystem(() => keepTemporarily(["draft", admin.user.id, `${at}`], { note }));
  const changes = { [name]: { to: `On leave:\n${name}` } };
  const file = `name,email,job title\nCal Cover,cal@example.com,"Covers for ${name.replaceAll('"', '""')}"`;
  await app.as(admin, async () => {
    await auth.recordAudit({ kind: "rota_changed", target: { label: "Rota" }, changes });
    const titles = { [`Covers for ${name}`]: ["sales"], Groom: ["kennel_staff"] };
    await auth.importUsers(Buffer.from(file), { update: true, titles });
  });
  expect((await everything()).match(/Quill/g).length).toBeGreaterThan(5);
  await app.as(admin, () => auth.deactivateUser(id).then(() => auth.eraseUser(id)));
  expect(await everything()).not.toContain("Quill");
  expect(await everything()).toContain("Groom");
});

test("the audit trail finds everyone who has had an address", async () => {
  const email = "office@example.com";
  const leaver = await app.addUser({ name: "Lou Leaver", email });
  await app.asSystem(() => auth.deactivateUser(leaver.id));
  const mover = await app.addUser({ name: "Mo Mover", email, takeOverEmail: true });
  await app.asSystem(() => auth.updateUser(mover.id, { email: "mo@example.com" }));
  await app.addUser({ name: "Nell Newcomer", email });
  await app.addUser({ name: "Bo Bystander", email: `back.${email}` });
  const { entries } = await app.asSystem(() =>
    auth.getAuditPage({ person: email, kind: "user_created" }),
  );
  expect(entries.map(({ subjectName }) => subjectName)).toEqual([
    "Nell Newcomer",
    "Mo Mover",
    "Lou Leaver",
  ]);
});
