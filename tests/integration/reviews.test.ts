import { describe, expect, test } from "vitest";
import {
  assignRoles,
  createUser,
  deactivateUser,
  getUser,
  inviteUser,
  previewChange,
  removeRoles,
  secureUser,
  sendResetLink,
  setTemporaryPassword,
  updateUser,
} from "~/auth.server";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";

const app = sharedApp();
const pageOf = ({ id }) => `/admin/users/${id}`;
const PAST = { accessEndsOn: "2020-03-04" };
let invited = 0;
const invitee = (domain = "example.com") => ({
  name: `Invitee ${++invited}`,
  email: `invitee${invited}@${domain}`,
  roles: ["sales"],
});

/** Opens the bulk review, and returns it with a function that presses its button. */
async function review(admin, change, people) {
  const path = `/admin/users/bulk?change=${change}&user=${people.map(({ id }) => id).join("&user=")}`;
  const page = await admin.get(path);
  const press = (more) =>
    admin.submit(path, { ...page.hidden(), user: page.fields("user"), ...more });
  return { text: page.text, press };
}

/** Sends the details form on a person's page, as it was shown but for these values. */
async function sendDetails(admin, person, typed) {
  const page = await admin.get(pageOf(person));
  const names = ["name", "email", "phone", "staffNumber", "accessEndsOn"];
  const shown = Object.fromEntries(names.map((name) => [name, page.field(name)]));
  const fields = { ...page.hidden(), ...shown, roles: page.ticked("roles"), ...typed };
  return admin.submit(pageOf(person), fields);
}

describe("a bulk review", () => {
  test("says who changes and who is so already, and saves nothing", async () => {
    const admin = await app.signedIn("admin");
    const people = [];
    for (const role of ["photographer", "sales", "kennel_staff"])
      people.push(await app.addUser({ roles: [role] }));
    const before = await app.snapshot();
    const { text, press } = await review(admin, "add:sales", people);
    expect(await app.snapshot()).toEqual(before);
    expect(text).toMatch(
      new RegExp(`Will change: 2 people.*Already so: 1 person ${people[1].name}`),
    );
    expect((await press()).text).toContain("Done: 2 people changed");
  });

  test("goes on without someone who would be left with no role", async () => {
    const admin = await app.signedIn("admin");
    const [only, both] = [
      await app.addUser(),
      await app.addUser({ roles: ["sales", "photographer"] }),
    ];
    const { text, press } = await review(admin, "remove:sales", [only, both]);
    expect(text).toMatch(
      new RegExp(`left out: 1 person .*${only.name} must keep at least one role`),
    );
    expect((await press()).text).toContain("Done: 1 person changed");
    expect((await app.asSystem(() => getUser(both.id))).roles).toEqual(["photographer"]);
  });

  test("leaves out the last admin, and says why someone is not invited", async () => {
    const own = await ownApp();
    const [admin, other] = [await own.signedIn("admin"), await own.signedIn("admin")];
    expect((await review(admin, "invite", [other.user])).text).toMatch(
      /would change nobody.*have a password already/,
    );
    const { text, press } = await review(admin, "deactivate", [admin.user, other.user]);
    expect(text).toMatch(
      new RegExp(`signs ${other.user.name} out on 1 device.*left out: 1 person ${admin.user.name}`),
    );
    await press();
    expect([await admin.isSignedIn(), await other.isSignedIn()]).toEqual([true, false]);
  });

  test("waits for no lock, and uses up no audit id", async () => {
    const [admin, person] = [await app.signedIn("admin"), await app.signedIn("sales")];
    const lastId = () => app.sql`select last_value from audit_event_id_seq`;
    const before = await lastId();
    await app.sql.begin(async (tx) => {
      await tx`lock table "user", session, verification, gatehouse_lock in exclusive mode`;
      expect((await review(admin, "deactivate", [person.user])).text).toContain("Will change: 1");
    });
    expect(await lastId()).toEqual(before);
  });

  test("is of the whole change, where one person's invitation ends with another's role", async () => {
    const [admin, inviter] = [await app.signedIn("admin"), await app.signedIn("admin", "sales")];
    const invite = async () => (await inviteUser(invitee("staff.invalid"))).user;
    const people = [inviter.user, await app.as(inviter, invite), await app.as(inviter, invite)];
    const { text, press } = await review(admin, "remove:admin", people);
    expect(text).toMatch(/Will change: 1 person.*Already so: 2 people/);
    expect(text).toContain(`${people[1].name} cannot sign in without a new invitation`);
    expect(text).not.toContain("after accepting");
    expect((await press()).text).toContain("Done: 1 person changed");
  });

  test("does not ask for the admin's password, though the change will", async () => {
    const own = await ownApp({ ADMIN_CONFIRM_SECONDS: "60" });
    const [admin, user] = [await own.signedIn("admin"), await own.addUser()];
    await own.sql`update session set created_at = now() - interval '1 hour'`;
    const { text, press } = await review(admin, "add:admin", [user]);
    expect(text).toContain("Will change: 1 person");
    expect((await press()).text).toContain("Your own password");
  });
});

describe.each([
  ["in bulk", (admin, person) => review(admin, "reactivate", [person])],
  [
    "singly",
    async (admin, person) => ({
      text: (await admin.get(`${pageOf(person)}/reactivate`)).text,
      press: (more) => admin.submit(`${pageOf(person)}/reactivate`, more),
    }),
  ],
])("reactivating %s someone whose last day has passed", (_how, open) => {
  test.each([
    [{}, "cannot sign in, as the last day of access was 4 Mar 2020", 403],
    [{ clearLastDay: "on" }, "can sign in.", 302],
  ])("with %o says: %s", async (tick, words, status) => {
    const [admin, person] = [await app.signedIn("admin"), await app.addUser(PAST)];
    await app.asSystem(() => deactivateUser(person.id));
    const { text, press } = await open(admin, person);
    expect(text).toMatch(/cannot sign in, as the last day.*Also clear the last day/);
    expect((await press(tick)).text).toContain(`${person.name} ${words}`);
    expect((await app.client().signIn(person.email)).status).toBe(status);
  });
});

describe("a confirmation says what was ended:", () => {
  test("an invitation, by a corrected email", async () => {
    const admin = await app.signedIn("admin");
    const { user } = await app.asSystem(() => inviteUser(invitee()));
    const { text } = await sendDetails(admin, user, { email: `right-${user.email}` });
    expect(text).toContain(`This ended the invitation that ${user.name} had.`);
    expect(text).toMatch(/cannot sign in without an invitation.*Send invitation/);
  });

  test("sessions and a reset link, by a new email", async () => {
    const [admin, { user }] = [await app.signedIn("admin"), await app.signedIn("sales")];
    await app.asSystem(() => sendResetLink(user.id));
    const { text } = await sendDetails(admin, user, { email: `new-${user.email}` });
    expect(text).toContain(`This signed ${user.name} out on 1 device.`);
    expect(text).toContain(`This ended the reset link that ${user.name} had.`);
  });

  test("nothing, when nothing was", async () => {
    const [admin, { user }] = [await app.signedIn("admin"), await app.signedIn("sales")];
    expect((await sendDetails(admin, user, { phone: "555 0100" })).text).not.toMatch(
      /This (ended|signed)/,
    );
  });

  test("a waiting change of email, which the profile showed, by a new password", async () => {
    const person = await app.signedIn("sales");
    const change = { email: "waiting@example.com", currentPassword: PASSWORD };
    await person.submit("/profile/email", change);
    expect((await person.get("/profile")).text).toContain("Changes to waiting@example.com if");
    const passwords = { currentPassword: PASSWORD, password: NEW_PASSWORD };
    const { text } = await person.submit("/profile/password", passwords);
    expect(text).toContain(
      "This ended the change of email to waiting@example.com that you had asked for.",
    );
    expect(text).not.toContain("Changes to");
  });

  test("an invitation, by an import", async () => {
    const admin = await app.signedIn("admin");
    const { user } = await app.asSystem(() => inviteUser(invitee()));
    const file = `name,email,roles,status\n${user.name},${user.email},sales,left`;
    const preview = await admin.upload("/admin/users/import", file);
    const offer = preview.fields("offer").filter((key) => key.startsWith("left"));
    const fields = { ...preview.hidden(), offer, "group-left": "rows", intent: "import" };
    expect((await admin.submit("/admin/users/import", fields)).text).toContain(
      `This ended the invitation that ${user.name} had.`,
    );
  });
});

test("an admin's own new email waits for its link, and the rest is saved", async () => {
  const admin = await app.signedIn("admin");
  const { text } = await sendDetails(admin, admin.user, {
    email: "own@example.com",
    phone: "555 0199",
  });
  expect(text).toContain("Check own@example.com for a link");
  const read = () => app.asSystem(() => getUser(admin.user.id));
  expect(await read()).toMatchObject({ email: admin.user.email, phone: "555 0199" });
  await admin.post(await app.mailbox.link("own@example.com"));
  expect((await read()).email).toBe("own@example.com");
});

describe("what an admin was shown", () => {
  async function handOver() {
    const admin = await app.signedIn("admin", "sales");
    const [forgetful, byHand] = [await app.addUser(), await app.addUser(invitee("staff.invalid"))];
    return app.as(admin, async () => {
      const invitation = await inviteUser(invitee("staff.invalid"));
      const mailed = await inviteUser(invitee());
      const first = await createUser({
        ...invitee(),
        password: PASSWORD,
        mustChangePassword: true,
      });
      const [reset, password] = [
        await sendResetLink(byHand.id),
        await setTemporaryPassword(forgetful.id),
      ];
      const opens = async (link) => (await app.client().get(linkIn(link))).status === 200;
      const signsIn = async (...login) => (await app.client().signIn(...login)).status === 302;
      const works = async () => [
        await opens(invitation.link),
        await opens(reset),
        await signsIn(forgetful.email, password),
        await signsIn(first.email),
      ];
      return {
        admin: admin.user,
        works,
        mailed: mailed.user,
        names: [invitation.user, byHand, forgetful, first],
      };
    });
  }

  test.each([
    ["deactivated", (id) => deactivateUser(id)],
    ["secured", (id) => secureUser(id)],
    ["no longer an admin", (id) => removeRoles(id, ["admin"])],
    ["past their last day", (id) => updateUser(id, PAST)],
  ])("ends when they are %s, and does not come back", async (_how, end) => {
    await app.signedIn("admin");
    const { admin, works, mailed } = await handOver();
    expect(await works()).toEqual([true, true, true, true]);
    await app.asSystem(() => end(admin.id));
    await app.asSystem(() => assignRoles(admin.id, ["admin"]));
    expect(await works()).toEqual([false, false, false, false]);
    expect((await app.client().get(await app.mailbox.link(mailed.email))).status).toBe(200);
  });

  test("is named in the review, and lasts no longer than a last day to come", async () => {
    const other = await app.signedIn("admin");
    const { admin, works, names } = await handOver();
    const [{ points }] = await app.as(other, () => previewChange([admin.id], "deactivate"));
    for (const { name } of names)
      expect(points.join()).toMatch(
        new RegExp(`${name}\\b[^.]*had, because ${admin.name} has seen it`),
      );

    const today = new Date().toISOString().slice(0, 10);
    const { text } = await sendDetails(other, admin, { accessEndsOn: today });
    expect(text).toContain(
      `When ${admin.name}'s last day ends, so does the invitation that ${names[0].name} had.`,
    );
    expect(await works()).toEqual([true, true, true, true]);
    const [{ ends }] =
      await app.sql`select expires_at as ends from verification where value = ${names[0].id}`;
    expect(Number(new Date(ends))).toBe(Date.parse(today) + 86_400_000);
  });
});

describe("a person's page", () => {
  test.each([
    { intent: "unlock" },
    { intent: "end-sessions" },
    { sessionId: "any" },
    { open: "/admin/users" },
  ])("keeps what was typed when %o is pressed", async (button) => {
    const [admin, person] = [await app.signedIn("admin"), await app.signedIn("sales")];
    const page = await sendDetails(admin, person.user, { phone: "555 0142", ...button });
    expect([page.status, page.field("phone"), await person.isSignedIn()]).toEqual([
      400,
      "555 0142",
      true,
    ]);
    expect(page.text).toContain("you have changes that are not saved");
    expect((await sendDetails(admin, person.user, button)).status).toBe(200);
  });

  test("lets a stored value that is not valid stop no button", async () => {
    const [admin, person] = [await app.signedIn("admin"), await app.signedIn("sales")];
    await app.sql`update "user" set phone = 'ask at the desk!' where id = ${person.user.id}`;
    await sendDetails(admin, person.user, { intent: "end-sessions" });
    expect(await person.isSignedIn()).toBe(false);
  });

  test("can secure a closed account, so that reactivating revives no password", async () => {
    const [admin, person] = [await app.signedIn("admin"), await app.addUser()];
    await app.asSystem(() => deactivateUser(person.id));
    expect((await admin.get(pageOf(person))).text).toContain("Secure this account");
    await admin.post(`${pageOf(person)}/secure`);
    expect((await admin.submit(`${pageOf(person)}/reactivate`)).text).toContain(
      "cannot sign in without a temporary password or a link from an admin",
    );
    expect((await app.client().signIn(person.email)).status).toBe(401);
  });

  test("says in words that an address was passed on, and still saves", async () => {
    const [admin, leaver] = [await app.signedIn("admin"), await app.addUser(PAST)];
    await app.asSystem(() =>
      inviteUser({ ...invitee(), email: leaver.email, takeOverEmail: true }),
    );
    const saved = await sendDetails(admin, leaver, { phone: "555 0177" });
    expect([saved.field("phone"), saved.field("email")]).toEqual(["555 0177", ""]);
    for (const { text } of [
      saved,
      await admin.get(`/admin/users?search=${encodeURI(leaver.name)}`),
      await admin.get(`${pageOf(leaver)}/erase`),
    ]) {
      expect(text).toContain("it was passed on to someone else");
      expect(text).not.toContain("passed-on.invalid");
    }
  });
});

test("a link is not simply promised while mail is failing", async () => {
  const own = await ownApp();
  const [admin, person] = [await own.signedIn("admin"), await own.addUser()];
  const send = () => admin.submit(pageOf(person), { intent: "reset-link" });
  expect((await send()).text).not.toContain("may not arrive");
  await own.outboxSettled();
  await own.sql`update outbox set status = 'failed', last_error = '554 no'`;
  expect((await send()).text).toMatch(/on its way.*may not arrive/);
});

test("Users and Home say that a secured person waits for a way back in", async () => {
  const own = await ownApp();
  const [admin, person] = [await own.signedIn("admin"), await own.addUser()];
  await own.asSystem(() => secureUser(person.id));
  expect((await admin.get("/admin/users?status=not_invited")).text).toMatch(
    new RegExp(`${person.email} Sales Waiting for a way back in`),
  );
  expect((await admin.get(HOME)).text).toContain(`${person.name} has no password, and is waiting`);
  await own.asSystem(() => setTemporaryPassword(person.id));
  expect((await admin.get(HOME)).text).not.toContain("is waiting");
});
