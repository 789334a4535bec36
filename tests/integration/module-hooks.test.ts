import { describe, expect, test, vi } from "vitest";
import * as auth from "~/auth.server";
import { sweep } from "~/operations/housekeeping";
import { deliverModuleEvents } from "~/operations/module-events";
import { transaction } from "~/platform/database";
import { FormError } from "~/ui.server";
import { ownApp, sharedApp } from "../support/app";

const app = sharedApp({ hasBackground: false });

function listen(hooks) {
  app.runtime.modules = new Map(Object.entries(hooks));
}
const deliver = (module, options) => app.asSystem(() => deliverModuleEvents(module, options));
const lapse = ({ id }) => app.sql`update "user" set access_ends_on = '2020-01-01' where id = ${id}`;
const leaversList = ({ name, email }) =>
  Buffer.from(`name,email,roles,status\n${name},${email},sales,left`);
const record = (kind, label, href, changes) =>
  auth.recordAudit({ kind, target: { label, href }, changes });

describe("onAccessEnded", () => {
  test.each([
    ["deactivating", ({ id }) => auth.deactivateUser(id)],
    ["a bulk change", ({ id }) => auth.changeUsers([id], "deactivate")],
    ["an import", (user) => auth.importUsers(leaversList(user), { update: true, allowMany: true })],
    ["a last day in the past", ({ id }) => auth.updateUser(id, { accessEndsOn: "2020-01-01" })],
    ["a last day passing", lapse],
    [
      "a last day that passes and is cleared",
      (user) => lapse(user).then(() => auth.updateUser(user.id, { accessEndsOn: null })),
    ],
    [
      "a last day that passes before an erasure",
      (user) => lapse(user).then(() => auth.eraseUser(user.id)),
    ],
    [
      "deactivating, though that is undone",
      ({ id }) => auth.deactivateUser(id).then(() => auth.reactivateUser(id)),
    ],
  ])("runs once after %s", async (_how, end) => {
    const [user, onAccessEnded] = [await app.addUser(), vi.fn()];
    listen({ dogs: { onAccessEnded } });
    await app.asSystem(() => end(user));
    for (const _twice of [1, 2]) await app.asSystem(sweep).then(() => deliver("dogs"));
    expect(onAccessEnded.mock.calls).toEqual([[{ id: user.id }]]);
  });

  test("does not run for a review, a change that is rolled back, or one that ends nothing", async () => {
    const [{ id }, onAccessEnded] = [await app.addUser(), vi.fn()];
    listen({ dogs: { onAccessEnded } });
    await app.asSystem(async () => {
      await auth.previewChange([id], "deactivate");
      await transaction(() => auth.deactivateUser(id).then(() => Promise.reject())).catch(() => {});
      await auth.updateUser(id, { accessEndsOn: "2999-01-01" });
    });
    await app.addUser({ accessEndsOn: "2020-01-01" });
    await app.asSystem(sweep).then(() => deliver("dogs"));
    expect(onAccessEnded).not.toHaveBeenCalled();
  });

  test("a last day that passes is audited once", async () => {
    const [admin, user] = [await app.signedIn("admin"), await app.addUser()];
    await lapse(user);
    await Promise.all([app.asSystem(sweep), app.asSystem(sweep)]);
    expect((await app.audit(user)).map(({ kind }) => kind)).toEqual([
      "user_created",
      "access_ended",
    ]);
    expect((await admin.get(`/admin/users/${user.id}`)).text).toContain("last day has passed");
  });

  test("that throws or hangs keeps nobody in, holds up nobody else, and is run again", async () => {
    const [first, second] = [await app.signedIn("sales"), await app.signedIn("sales")];
    let release;
    const stuck = vi.fn().mockReturnValueOnce(new Promise((resolve) => (release = resolve)));
    const failing = vi.fn().mockRejectedValue(new Error("No"));
    listen({ stuck: { onAccessEnded: stuck }, failing: { onAccessEnded: failing } });
    await app.asSystem(() => auth.changeUsers([first.user.id, second.user.id], "deactivate"));
    await Promise.all([deliver("stuck", { patience: 0.2 }), deliver("failing")]);
    expect([await first.isSignedIn(), await second.isSignedIn()]).toEqual([false, false]);
    expect([stuck.mock.calls.length, app.logged("Hook failed").length]).toEqual([2, 2]);
    release();

    const retry = () =>
      app.sql`update gatehouse_module_event set due_at = now()`.then(() => deliver("failing"));
    const finding = async () =>
      (await app.asSystem(auth.getSystemReport)).findings.find(
        ({ subject }) => subject === "hooks",
      );
    await retry();
    expect((await finding()).text).toContain("failing (2 people)");
    failing.mockResolvedValue();
    await retry();
    await retry();
    expect([failing.mock.calls.length, (await finding()).verdict]).toEqual([6, "ok"]);
  });
});

const EVERY_FIELD = {
  walker: "walker",
  buyer: "buyer",
  seller: "seller",
  note: "note",
  phone: "phone",
};

describe("erasing", () => {
  async function leaver(name) {
    const user = await app.addUser({ name });
    await app.asSystem(() => auth.deactivateUser(user.id));
    return { ...user, page: `/admin/users/${user.id}/erase` };
  }
  const sentences = async (href) =>
    (await app.asSystem(() => auth.getHistory(href, { fields: EVERY_FIELD }))).map(
      ({ sentence, changes }) => [sentence, ...changes].join(" "),
    );

  test("runs onErase before the details go, and takes its texts from its own rows alone", async () => {
    const user = await leaver("Edna Gone");
    const seen = [];
    async function onErase({ id }) {
      seen.push((await auth.getUser(id)).name);
      return ["07700 111222", " "];
    }
    listen({
      dogs: { onErase, auditKinds: { dog: "Dog" } },
      shop: { auditKinds: { sale: "Sale" } },
    });
    for (const kind of ["dog", "sale"])
      await app.asSystem(() => record(kind, "Call 07700 111222", "/erased-texts"));
    await app.asSystem(() => auth.eraseUser(user.id));
    expect(seen).toEqual(["Edna Gone"]);
    expect(await sentences("/erased-texts")).toEqual([
      "Sale: Call 07700 111222, by the system",
      "Dog: Call (erased), by the system",
    ]);
  });

  test("is stopped by a module's FormError, and undoes what the modules did", async () => {
    const [admin, user] = [await app.signedIn("admin"), await leaver("Owen Owes")];
    listen({
      dogs: { onErase: () => record("dog", "Undone", "/undone") },
      shop: { onErase: () => Promise.reject(new FormError("They still hold a deposit")) },
    });
    expect((await admin.submit(user.page)).text).toContain("They still hold a deposit");
    expect([
      (await app.asSystem(() => auth.getUser(user.id))).name,
      await sentences("/undone"),
    ]).toEqual(["Owen Owes", []]);
  });

  test("lists the modules' rows with the name, and leaves the name in those that are ticked", async () => {
    listen({});
    const [admin, user] = [await app.signedIn("admin"), await leaver("John Smith")];
    await app.asSystem(async () => {
      await record("sold", "Rex", "/smith", {
        buyer: { to: "John Smith" },
        seller: { to: user.email },
      });
      await record("walked", "Rex", "/smith", { walker: { to: "John Smith" } });
      await record("sold", "Bo", "/smith", { buyer: { to: "John Smithson" } });
    });
    const page = await admin.get(user.page);
    expect(page.text).toMatch(/name is in 2 audit rows.*walker: John Smith.*buyer: John Smith/);
    await admin.post(user.page, { keepNameIn: page.fields("keepNameIn").at(-1) });
    expect(await sentences("/smith")).toEqual([
      expect.stringContaining("John Smithson"),
      expect.stringContaining("walker: (erased)"),
      expect.stringContaining("buyer: John Smith seller: (erased)"),
    ]);
  });
});

test("a history names the values that changed inside a list of rows", async () => {
  const from = [{ name: "Ace", kilos: 4, chip: null }];
  const to = [{ name: "Ace", kilos: 4.5 }, { name: "Bo" }];
  await app.asSystem(() =>
    record("weighed", "Litter", "/test-litters/1", { puppies: { from, to } }),
  );
  const [{ changes }] = await app.asSystem(() =>
    auth.getHistory("/test-litters/1", { fields: { puppies: "puppies" } }),
  );
  expect(changes).toEqual(["puppies 1 kilos from 4 to 4.5", "puppies 2 name: Bo"]);
});

test("getHistory gives any signed-in person a record's last 100 rows, by an index, without addresses", async () => {
  listen({});
  await app.asUser("sales", async () => {
    for (let price = 0; price < 102; price++)
      await record("priced", "Rex", "/dogs/1", { price: { from: price, to: price + 1 } });
    await record(
      "priced",
      "Bo",
      `/dogs/${crypto.getRandomValues(Buffer.alloc(4000)).toString("hex")}`,
    );
  });
  const history = await app.asUser("photographer", () =>
    auth.getHistory("/dogs/1", { fields: { price: "price" } }),
  );
  expect([history.length, history[0].changes]).toEqual([100, ["price from 101 to 102"]]);
  expect(JSON.stringify(history)).not.toContain("127.");
  expect(await app.asUser("photographer", () => auth.getHistory(undefined))).toEqual([]);
  const plan = await app.sql.begin(async (tx) => {
    await tx`set local enable_seqscan = off`;
    return tx`explain select from audit_event where href = '/dogs/1'`;
  });
  expect(JSON.stringify(plan)).toContain("audit_by_href");
});

test("a history has only the values that were asked for, and knows rows by their ids", async () => {
  const app = await ownApp();
  const from = ["Ace", "Rex", "Cy"].map((name) => ({ id: name, name, price: "1771.00" }));
  const to = [from[0], from[2]].map((row) => ({ ...row, price: 1771 }));
  const changes = {
    puppies: { from, to },
    price: { from: 1999, to: 2345 },
    note: { from: "Limps", to: undefined },
  };
  const shown = await app.asSystem(async () => {
    await auth.recordAudit({ kind: "changed", target: { label: "Litter", href: "/a" }, changes });
    return [
      await auth.getHistory("/a"),
      await auth.getHistory("/a", { fields: { puppies: "Puppy", note: "Note" } }),
    ];
  });
  expect(shown.map(([entry]) => entry.changes)).toEqual([[], ["Puppy Rex was removed"]]);
});

test("onRolesChanged hears of a change of roles by any path, and of no other change", async () => {
  const told = [];
  const app = await ownApp();
  app.runtime.modules = new Map([["rota", { onRolesChanged: ({ id }) => told.push(id) }]]);
  const { id, name, email } = await app.addUser();
  const changes = [
    () => auth.assignRoles(id, ["photographer"]),
    () => auth.changeUsers([id], "remove:photographer"),
    () => auth.updateUser(id, { roles: ["kennel_staff"] }),
    () =>
      auth.importUsers(Buffer.from(`name,email,roles\n${name},${email},sales`), { update: true }),
    () => auth.updateUser(id, { phone: "555 0100" }),
  ];
  for (const change of changes) await app.asSystem(change);
  await app.asSystem(() => deliverModuleEvents("rota"));
  await expect.poll(() => told).toEqual([id, id, id, id]);
  expect(await app.sql`select from gatehouse_module_event`).toHaveLength(0);
});
