import { afterEach, beforeAll, expect, test } from "vitest";
import { importUsers } from "~/auth.server";
import { sharedApp } from "../support/app";
import { HOME } from "../support/matrix";

const app = sharedApp({ MAIL_FROM: "Willow Kennels <staff@kennel.example>" });
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
afterEach(() => Object.assign(app.mailbox, { refuse: undefined, stall: undefined }));

const ask = (email) => app.client().submit("/forgot-password", { email });
const rowFor = async ({ id }) => (await app.sql`select * from outbox where user_id = ${id}`)[0];

function stall() {
  let resume;
  app.mailbox.stall = new Promise((resolve) => {
    resume = resolve;
  });
  return resume;
}

test("while SMTP stalls, known and unknown addresses are answered alike, and the mail goes later", async () => {
  const { email } = await app.addUser();
  const resume = stall();
  expect((await ask(email)).text).toBe((await ask("nobody@example.com")).text);
  expect(app.mailbox.to(email)).toEqual([]);
  resume();
  expect((await app.mailbox.take(email)).from.value).toEqual([
    { name: "Willow Kennels", address: "staff@kennel.example" },
  ]);
});

test("a temporary refusal is retried, and the admin can see it waiting", async () => {
  const user = await app.addUser();
  app.mailbox.refuse = 451;
  await ask(user.email);
  await expect
    .poll(async () => (await admin.get(`/admin/users/${user.id}`)).text)
    .toContain("still trying");
  app.mailbox.refuse = undefined;
  await expect
    .poll(async () => (await admin.get(`/admin/users/${user.id}`)).text)
    .toContain("Accepted by the mail server");
  expect(app.mailbox.to(user.email)).toHaveLength(1);
});

test("a permanent refusal is not retried, and shows to the admin", async () => {
  const user = await app.addUser();
  app.mailbox.refuse = 550;
  await ask(user.email);
  await app.outboxSettled();
  expect(await rowFor(user)).toMatchObject({ status: "failed", attempts: 1, sealed_body: null });
  expect((await admin.get(`/admin/users/${user.id}`)).text).toMatch(
    /Could not be delivered: .*550/,
  );
  expect((await admin.get(HOME)).text).toContain(`Mail to ${user.name} has not been delivered`);

  app.mailbox.refuse = undefined;
  await app.resetLink(user.email);
  await app.outboxSettled();
  expect((await admin.get(HOME)).text).not.toContain("has not been delivered");
});

test("a link that expires while it waits is given up, not sent", async () => {
  const user = await app.addUser();
  app.mailbox.refuse = 451;
  await ask(user.email);
  await app.sql`update outbox set give_up_at = now() where user_id = ${user.id}`;
  await app.outboxSettled();
  expect(await rowFor(user)).toMatchObject({
    status: "failed",
    last_error: expect.stringContaining("Not delivered in time"),
  });
});

test("a reset does not wait behind an import's invitations", async () => {
  const { email } = await app.addUser();
  const resume = stall();
  const rows = [1, 2, 3, 4, 5].map((at) => `Bulk,bulk${at}@example.com,sales`);
  await app.asSystem(() =>
    importUsers(Buffer.from(`name,email,roles\n${rows.join("\n")}`), { invite: true }),
  );
  await ask(email);
  app.mailbox.messages.length = 0;
  resume();
  await app.outboxSettled();
  expect(app.mailbox.messages.slice(0, 2).map((mail) => mail.recipient)).toContain(email);
});
