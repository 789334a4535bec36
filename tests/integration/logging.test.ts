import { expect, test } from "vitest";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { dump } from "../support/database";

const app = sharedApp();

test("each event is logged at its level, with its fields and its request's id", async () => {
  const admin = await app.signedIn("admin");
  const email = "logged@example.com";
  const created = await admin.post("/admin/users/new", {
    name: "Lo",
    email,
    roles: "sales",
    password: PASSWORD,
  });
  const id = created.location.split("/").pop();
  const person = app.client();
  await person.signIn(email, "wrong");
  await person.signIn(email);
  await person.get("/admin/users");
  await person.post("/logout");
  await person.post("/login", {}, { origin: "https://other.example" });
  await person.post("/login", { email: "not an email" });
  await person.post(await app.resetLink(email), { password: NEW_PASSWORD });
  await person.post("/forgot-password", { email: "nobody@example.com" });
  await admin.edit(created.location, { name: "Lo", email, roles: "photographer" });
  await admin.post(`${created.location}/deactivate`);

  const by = admin.user.id;
  const ip_address = person.address;
  for (const [msg, level, fields] of [
    [
      "User created",
      "info",
      {
        user_id: id,
        email,
        roles: ["sales"],
        created_by: by,
        request_id: created.headers["x-request-id"],
      },
    ],
    ["Login failed", "warn", { email, ip_address, reason: "AUTH_INVALID_CREDENTIALS" }],
    ["User logged in", "info", { user_id: id, email, ip_address }],
    ["Access denied", "warn", { user_id: id, path: "/admin/users", reason: "AUTH_FORBIDDEN" }],
    ["User logged out", "info", { user_id: id }],
    ["Cross-site post refused", "warn", { origin: "https://other.example", ip_address }],
    ["Form refused", "info", { fields: ["email", "password"] }],
    ["Password reset requested", "info", { email }],
    ["Password reset requested", "info", { email: "nobody@example.com" }],
    ["Password reset completed", "info", { user_id: id }],
    [
      "Roles changed",
      "info",
      { user_id: id, old_roles: ["sales"], new_roles: ["photographer"], changed_by: by },
    ],
    ["User deactivated", "info", { user_id: id, deactivated_by: by }],
  ]) {
    expect(app.logged(msg)).toContainEqual(
      expect.objectContaining({ level, request_id: expect.any(String), ...fields }),
    );
  }
});

test("a refused form gives no password back, in the page, the data or the log", async () => {
  const admin = await app.signedIn("admin");
  const link = await app.resetLink((await app.addUser({ name: "Zebra Marker" })).email);
  const secrets = { password: "zebramarker1", currentPassword: "hunter2marker" };
  for (const address of [
    "/login",
    link,
    "/profile/password",
    "/profile/email",
    "/admin/users/new",
  ]) {
    for (const path of [address, address.replace(/(\?|$)/, ".data$1")]) {
      for (const email of ["bad", "good@example.com"]) {
        const answer = await (await app.signIn(await app.addUser({ roles: ["admin"] }))).post(
          path,
          { name: "Zebra Marker", roles: "sales", email, ...secrets },
        );
        expect(answer.status, path).toBeGreaterThanOrEqual(400);
        expect(answer.body, path).not.toMatch(/zebramarker1|hunter2marker/);
      }
    }
  }
  await admin.signIn(secrets.password, secrets.password);
  expect(JSON.stringify(app.logs)).not.toMatch(/zebramarker1|hunter2marker/);
});

test("no log or table holds a usable token, hash or cookie, even after a database error", async () => {
  // The shared app is still mailing each of the last test's admins about every other.
  const app = await ownApp();
  const person = await app.signedIn("sales");
  const { email } = person.user;
  let resume;
  app.mailbox.stall = new Promise((resolve) => {
    resume = resolve;
  });
  await app.client().post("/forgot-password", { email });
  const whileQueued = await dump(app.sql);
  resume();
  const link = await app.mailbox.link(email);
  await app.outboxSettled();
  expect(await app.sql`select from outbox where sealed_body is not null`).toHaveLength(0);

  await app.sql.unsafe(
    "alter table account add constraint broken check (false) not valid; alter table session add constraint broken check (false) not valid",
  );

  expect((await person.post(link, { password: NEW_PASSWORD })).status).toBe(500);
  expect((await app.client().signIn(email)).status).toBe(500);

  const logs = JSON.stringify(app.logs);
  expect(logs).toContain("violates check constraint");
  expect(logs).not.toMatch(/\$argon2|params:/);
  expect(logs).not.toContain(person.cookies.get("gatehouse.session").split(".")[0]);
  expect(logs + whileQueued + (await dump(app.sql))).not.toContain(link.split("=")[1]);
});
