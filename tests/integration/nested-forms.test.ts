import { sql } from "drizzle-orm";
import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { db } from "~/platform/database";
import { seenField, startingValues } from "~/ui";
import { FormError, refuseIfStale } from "~/ui.server";
import { sharedApp } from "../support/app";
import { litter } from "../support/module/litter";

const app = sharedApp();
const PATH = "/test-litter";
const VACCINES = z.enum(["parvo", "rabies", "lepto"]);
const schema = z.object({
  address: z.object({ street: z.string("Enter a street"), town: z.string("Enter a town") }),
  puppies: z
    .array(
      z.object({
        name: z.string("Enter a name"),
        kilos: z.number().optional(),
        vaccines: z.array(VACCINES),
      }),
    )
    .min(1, "Add a puppy"),
});
const STORED = {
  address: { street: "1 Mill Lane", town: "Ely" },
  puppies: [
    { name: "Ace", kilos: 4.5, vaccines: ["parvo"] },
    { name: "Bo", kilos: null, vaccines: [] },
  ],
};

let staff;
let saved;
beforeAll(async () => {
  staff = await app.signedIn("sales");
});
beforeEach(() => {
  saved = [];
  Object.assign(litter, { schema, defaults: STORED, save: (values) => saved.push(values) });
});

/** Sends the page's form as a browser would, with these inputs changed. */
const send = (page, typed, browser = staff) => browser.post(PATH, { ...page.form(), ...typed });
const press = (page, label, typed) => send(page, { ...typed, ...page.button(label) });
const errorAt = ({ body }, name) =>
  body.split(`-${name}-error" class="field-error">`)[1]?.split("<")[0];

test("whatever a schema holds comes back the same from an untouched form", async () => {
  const text = fc.stringMatching(/^[\w é"<&',.[\]]{1,12}$/);
  const ticks = fc.subarray(VACCINES.options);
  const leaves = [
    [z.string(), text],
    [z.number(), fc.integer().map((each) => each / 100)],
    [z.boolean().optional(), fc.boolean()],
    [z.boolean(), fc.boolean()],
    [z.string().optional(), fc.option(text)],
    [z.number().nullable(), fc.option(fc.nat())],
    [z.date(), fc.nat(30_000).map((days) => new Date(days * 86_400_000))],
    [VACCINES, fc.constantFrom(...VACCINES.options)],
    ...["group", "select", "apart"].map((kind) => [z.array(VACCINES).describe(kind), ticks]),
    [z.array(z.string()), fc.array(text, { maxLength: 3 })],
  ];
  // Each has a name, since a row of nothing but empty tick-boxes posts nothing at all.
  const objectOf = (parts) => {
    const all = [["name", leaves[0]], ...parts.map((part, at) => [`part${at}`, part])];
    const side = (at) => Object.fromEntries(all.map(([name, part]) => [name, part[at]]));
    return [z.object(side(0)), fc.record(side(1), { noNullPrototype: true })];
  };
  const listOf = ([type, values]) => [z.array(type), fc.array(values, { maxLength: 3 })];
  const object = (depth) => fc.array(part(depth), { maxLength: 4 }).map(objectOf);
  const part = (depth) =>
    depth === 0
      ? fc.constantFrom(...leaves)
      : fc.oneof(part(0), object(depth - 1), object(depth - 1).map(listOf));
  const forms = object(2).chain(([type, values]) => values.map((each) => ({ type, values: each })));

  await fc.assert(
    fc.asyncProperty(forms, async ({ type, values }) => {
      Object.assign(litter, { schema: type, defaults: values });
      expect((await send(await staff.get(PATH))).status).toBe(302);
      expect(saved.pop()).toEqual(values);
    }),
    { seed: 20261225, numRuns: 80 },
  );
});

test("errors stand beside their fields, and the typing stays", async () => {
  const typed = {
    "address.town": "",
    "puppies[1].name": "",
    "puppies[0].name": "Alf",
    "puppies[0].vaccines": "rum",
  };
  const page = await send(await staff.get(PATH), typed);
  expect(page.status).toBe(400);
  expect([errorAt(page, "address.town"), errorAt(page, "puppies[1].name")]).toEqual([
    "Enter a town",
    "Enter a name",
  ]);
  expect(errorAt(page, "puppies[0].vaccines")).toMatch(/Invalid option/);
  expect(page.field("puppies[0].name")).toBe("Alf");

  litter.save = () => Promise.reject(new FormError("Too heavy", "puppies[0].kilos"));
  expect(errorAt(await send(await staff.get(PATH)), "puppies[0].kilos")).toBe("Too heavy");
});

test("a row is added, moved and removed without scripts, and only Save saves", async () => {
  const added = await press(await staff.get(PATH), "Add to puppies", { "address.town": "" });
  expect([added.status, added.field("puppies[2].name")]).toEqual([200, ""]);
  expect(added.body).toMatch(/<fieldset id="[^"]*puppies\[2\]"[^>]*autofocus/);
  expect(added.text).not.toMatch(/There is a problem|Error:/);
  const raised = await press(added, "Raise puppies[2]", {
    "puppies[2].name": "Cy",
    "address.town": "Diss",
  });
  const removed = await press(raised, "Remove puppies[2]");
  expect(saved).toEqual([]);
  await Promise.all([send(removed), send(removed)]);
  expect(saved).toEqual([
    {
      address: { ...STORED.address, town: "Diss" },
      puppies: [{ name: "Cy", kilos: null, vaccines: [] }, STORED.puppies[0]],
    },
  ]);
});

test("an empty list's own error is shown", async () => {
  litter.defaults = { address: STORED.address };
  expect(errorAt(await send(await staff.get(PATH)), "puppies")).toBe("Add a puppy");
});

test.each(["/login", "/forgot-password"])(
  "%s refuses names that its schema lacks",
  async (path) => {
    const posts = [
      { "email[0]": "x", "email.999999999": "x" },
      { [`email${".a".repeat(5000)}`]: "x" },
    ];
    for (const post of posts) expect((await app.client().post(path, post)).status).toBe(400);
  },
);

test("500 rows are taken, and no more", async () => {
  const rows = (count) =>
    Object.fromEntries(many(count).map((_, at) => [`puppies[${at}].name`, "A"]));
  expect((await send(await staff.get(PATH), rows(501))).status).toBe(400);
  expect((await send(await staff.get(PATH), rows(500))).status).toBe(302);
  expect(saved.map(({ puppies }) => puppies.length)).toEqual([500]);
});

const many = (count, value) => Array(count).fill(value);
const intent = (type, payload) => ({ __intent__: JSON.stringify({ type, payload }) });

test.each([
  [{ "puppies[999999999].name": "Far" }, /at most 500 rows/],
  [{ "puppies[499].name": "Last", ...intent("insert", { name: "puppies" }) }, /at most 500 rows/],
  [intent("update", { name: "puppies", index: 999999999, value: "x" }), /at most 500 rows/],
  [
    intent("insert", { name: "address.town" }),
    /not a form we can read\. Go back and try again\. Go to/,
  ],
  [{ __intent__: "{" }, /not a form we can read/],
  [{ "puppies[]": many(3000, "a") }, /not a form we can read/],
  [{ puppies: many(5000, "a") }, /not a form we can read/],
  [{ "puppies.1.name": "Dot" }, /not a form we can read/],
  [{ "puppies[01].name": "Nought" }, /not a form we can read/],
  [{ "puppies.length": "999999999" }, /not a form we can read/],
  [{ "puppies[0].colour": "Red" }, /not a form we can read/],
  [{ "address.town": ["Ely", "Diss"] }, /not a form we can read/],
  [{ "puppies[0].vaccines": many(501, "a") }, /at most 500 rows/],
  [intent("update", { name: "puppies", value: many(3000, {}) }), /at most 500 rows/],
  [intent("update", { name: "puppies", value: many(5000, 0) }), /not a form we can read/],
  [intent("update", { name: "puppies", value: "x" }), /not a form we can read/],
  [intent("insert", { name: "puppies", defaultValue: { a: 1 } }), /not a form we can read/],
  [intent("reset", { name: "puppies.999999999" }), /not a form we can read/],
  [{ a: many(10_001, "") }, /at most 10.?000 fields/],
])("post %# is refused", async (typed, words) => {
  const page = await send(await staff.get(PATH), typed);
  expect([page.status, page.text, saved]).toEqual([400, expect.stringMatching(words), []]);
});

test("rows that were typed before a session ended come back", async () => {
  const browser = await app.signedIn("sales");
  const page = await browser.get(PATH);
  await app.sql`update session set expires_at = now() where user_id = ${browser.user.id}`;
  await send(
    page,
    { "puppies[2].name": "Cy", "puppies[2].vaccines": ["rabies", "lepto"] },
    browser,
  );
  await browser.signIn(browser.user.email);
  await send(await browser.get(PATH), {}, browser);
  expect(saved[0].puppies).toEqual([
    ...STORED.puppies,
    { name: "Cy", kilos: null, vaccines: ["rabies", "lepto"] },
  ]);
});

describe("a stale form", () => {
  function overtake(now) {
    litter.schema = schema.extend({ seen: seenField });
    litter.defaults = startingValues(STORED, ["address", "puppies"]);
    litter.save = ({ seen, ...values }) => {
      refuseIfStale(now, { seen, ...values });
      saved.push(values);
    };
  }

  test("keeps both people's changes to different rows, and warns where it cannot", async () => {
    const [ace, bo] = STORED.puppies;
    overtake({ ...STORED, puppies: [{ ...ace, kilos: 5 }, bo] });
    const merged = await send(await staff.get(PATH), { "puppies[1].name": "Beau" });
    expect(merged.text).toMatch(/open: puppies 1 kilos is now "5"\. (?!.*You both)/);
    await send(merged);
    expect(saved[0].puppies).toEqual([
      { ...ace, kilos: 5 },
      { ...bo, name: "Beau" },
    ]);
    expect((await send(await staff.get(PATH), { "puppies[0].name": "Alf" })).text).toContain(
      "You both changed puppies, so saving again would replace their list",
    );
  });

  test("rows with ids keep both people's additions, removals and edits", async () => {
    const row = z.object({ id: z.string().optional(), name: z.string(), price: z.number() });
    const [ace, bo, cy, di] = ["Ace", "Bo", "Cy", "Di"].map((name) => ({
      id: name.toLowerCase(),
      name,
      price: "1771.00",
    }));
    const stored = { notes: "", puppies: [ace, bo, cy] };
    litter.schema = z.object({
      notes: z.string().optional(),
      puppies: z.array(row),
      seen: seenField,
    });
    litter.defaults = startingValues(stored, ["notes", "puppies"]);
    litter.save = (values) => {
      refuseIfStale({ ...stored, puppies: [ace, cy, di] }, values);
      saved.push(values.puppies.map(({ name }) => name));
    };
    const typed = {
      notes: "Calm",
      "puppies[2].name": "Cyd",
      "puppies[3].name": "Ed",
      "puppies[3].price": "1",
    };
    const merged = await send(await staff.get(PATH), typed);
    expect(merged.text).toMatch(
      /open: puppies Bo was removed; puppies Di was added\. (?!.*You both)/,
    );
    await send(merged);
    expect(saved).toEqual([["Ace", "Cyd", "Di", "Ed"]]);
  });

  const moved = { ...STORED, address: { ...STORED.address, town: "Diss" } };
  const reordered = { ...STORED, puppies: STORED.puppies.toReversed() };

  test.each([moved, reordered])(
    "takes in the other person's change, and keeps its own",
    async (now) => {
      overtake(now);
      const refused = await send(await staff.get(PATH), { "address.street": "2 Mill Lane" });
      expect([refused.status, saved]).toEqual([409, []]);
      await send(refused);
      expect(saved).toEqual([{ ...now, address: { ...now.address, street: "2 Mill Lane" } }]);
    },
  );
});

test.each([
  ["name", "(name)", "puppies[1].name"],
  ["name", "(litter, lower(name))", "puppies[1].name"],
  ["called", "(called)", undefined],
])(
  "a repeat in the column %s, unique by %s, is an error on the form",
  async (column, key, field) => {
    await app.sql.unsafe(
      `drop table if exists pup; create table pup (litter int, ${column} text); create unique index on pup ${key}`,
    );
    litter.save = async ({ puppies }) => {
      for (const { name } of puppies) await db().execute(sql`insert into pup values (1, ${name})`);
    };
    const page = await send(await staff.get(PATH), { "puppies[1].name": "Ace" });
    expect([page.status, page.field("puppies[1].name")]).toEqual([400, "Ace"]);
    expect(field ? errorAt(page, field) : page.text).toMatch(/already in use/);
  },
);

describe("the database's refusal", () => {
  const [dog, other] = [crypto.randomUUID(), crypto.randomUUID()];
  beforeAll(() =>
    app.sql.unsafe(`create table hound (id uuid primary key); insert into hound values ('${dog}');
      create table booking (dog uuid unique references hound, price numeric(8, 2), count int not null, code varchar(3));
      insert into booking values ('${dog}', 1, 1, 'a')`),
  );
  const optional = (type) => type.optional();
  const booking = z.object({
    dog: z.enum([dog, other]).optional(),
    price: optional(z.number()),
    count: optional(z.number()),
    code: optional(z.string()),
  });

  test.each([
    ["dog", dog, "That one is already in use. Choose another"],
    ["dog", other, "That one no longer exists. Choose another"],
    ["price", "1000000", "That number is too large"],
    ["count", "3000000000", "That number is too large"],
    ["count", "1.5", "That value is not valid"],
    ["count", "", "Fill this in"],
    ["code", "abcd", "A text here is too long"],
  ])("of the %s %j stands beside its field", async (field, value, message) => {
    Object.assign(litter, { schema: booking, defaults: { count: 1 } });
    litter.save = ({ dog, price, count, code }) =>
      db().execute(sql`insert into booking values (${dog}, ${price}, ${count}, ${code})`);
    const page = await send(await staff.get(PATH), { [field]: value });
    expect([page.status, errorAt(page, field)]).toEqual([400, message]);
  });

  test("to delete a row that another refers to is a 409", async () => {
    litter.save = () => db().execute(sql`delete from hound`);
    expect(await send(await staff.get(PATH))).toMatchObject({
      status: 409,
      text: expect.stringContaining("still in use"),
    });
  });
});
