// After an import, each row and each open account agrees with the file or is named. The pairs of
// lists are made from people whose identity the test knows, and the import does not.

import fc from "fast-check";
import { expect, test } from "vitest";
import { importUsers, listUsers } from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { ownApp, rolledBack } from "../support/app";
import { previewImport } from "../support/business";

const NAMES = ["Ida Bell", "Max Roe", "Una Bell", "Jo Leaver", "Tom Ash"];
const ROLES = { Sales: "sales", Photographer: "photographer" };
const JANUARY = NAMES.map((name, at) => ({
  name,
  email: `desk${at}@k.example`,
  phone: `555 010${at}`,
  title: "Sales",
  end: at % 2 ? "2999-01-31" : "",
}));

const left = (row) => ({ ...row, hasLeft: true });
const hire = (at, more) => ({
  name: `${["Nell", "Kit", "Eve", "Gil", "Dev"][at]} Newhire`,
  email: `hire${at}@k.example`,
  phone: "",
  title: "Sales",
  end: "",
  ...more,
});

/** What can happen to someone in a month, as the rows that it leaves in the next list. */
const FATES = {
  stays: (row) => [row],
  "drops out": () => [],
  leaves: (row) => [left(row)],
  "leaves, with no address": (row) => [left({ ...row, email: "" })],
  "leaves, under another address": (row, at) => [left({ ...row, email: `home${at}@k.example` })],
  "leaves, with only a note": (row) => [{ ...row, note: " (LEFT)" }],
  "is listed twice": (row) => [left(row), row],
  marries: (row) => [{ ...row, name: row.name.replace(/ .*/, " Wed") }],
  "gets a new address": (row, at) => [{ ...row, email: `new${at}@k.example` }],
  "gets a new job": (row) => [{ ...row, title: "Photographer" }],
  "is made permanent": (row) => [{ ...row, end: "" }],
  "hands on the address": (row, at) => [hire(at, { email: row.email })],
  "hands on the address, and is listed": (row, at) => [hire(at, { email: row.email }), left(row)],
  "hands on the address, and stays": (row, at) => [
    hire(at, { email: row.email }),
    { ...row, email: `new${at}@k.example` },
  ],
  "hands on the phone": (row, at) => [hire(at, { phone: row.phone })],
  "hands on both": (row, at) => [hire(at, { email: row.email, phone: row.phone })],
};

const fileOf = (rows) =>
  Buffer.from(
    [
      "Name,Email,Phone,Job title,Contract end,Status",
      ...rows.map(({ name, note = "", email, phone, title, end, hasLeft }) => [
        name + note,
        email,
        phone,
        title,
        end,
        hasLeft ? "Left" : "Active",
      ]),
    ].join("\n"),
  );

const firstNameOf = ({ name }) => name.split(" ")[0];
const theirs = (person) => (other) => firstNameOf(other) === firstNameOf(person);

function agrees(row, account) {
  if (row.hasLeft || row.note) return !account || !hasAccess(account);
  return (
    account &&
    hasAccess(account) &&
    [account.name, account.email, account.roles, account.accessEndsOn ?? ""].join() ===
      [row.name, row.email, ROLES[row.title], row.end].join() &&
    [account.phone, ""].includes(row.phone)
  );
}

async function check({ fates, wasClosed, choices, ticks }) {
  await importUsers(fileOf(JANUARY));
  await importUsers(fileOf([left(JANUARY[wasClosed] ?? hire(0))]), { update: true });
  const before = await listUsers();
  const rows = JANUARY.flatMap((row, at) => FATES[fates[at]](row, at));
  const { decisions } = await previewImport(fileOf(rows), choices);
  const chosen = decisions.flatMap(({ offers }) => offers).map(({ key }, at) => [key, ticks[at]]);
  const options = { ...choices, allowMany: true, ticks: Object.fromEntries(chosen) };
  const foreseen = await previewImport(fileOf(rows), options);
  const done = await importUsers(fileOf(rows), options);
  expect(done.decisions).toEqual(foreseen.decisions);
  const remaining = done.decisions.filter((each) => each.remaining.length > 0);

  const after = await listUsers();
  for (const account of before) {
    const now = after.find(({ id }) => id === account.id);
    expect(firstNameOf(now), "whose account it is").toBe(firstNameOf(account));
  }
  for (const decision of remaining.filter(({ userId }) => userId)) {
    const status = hasAccess(after.find(({ id }) => id === decision.userId))
      ? "can still"
      : "cannot";
    expect(decision.remaining[0]).toContain(`They ${status} sign in`);
  }
  const isNamed = (person) => remaining.some(theirs(person));
  for (const row of rows) {
    const isSettled =
      agrees(row, after.findLast(theirs(row))) ||
      after.filter(theirs(row)).some((account) => agrees(row, account));
    // Of someone's two rows, the admin's answer settles which is true.
    const hasTwo = rows.filter(theirs(row)).length > 1;
    const isAnswered =
      hasTwo &&
      after
        .filter(theirs(row))
        .some(
          (account) =>
            !hasAccess(account) || !before.some((was) => was.id === account.id && hasAccess(was)),
        );
    expect(isSettled || isAnswered || isNamed(row), `the row of ${row.name}`).toBe(true);
  }
  for (const account of after.filter(hasAccess)) {
    const isSettled = rows.some((row) => theirs(account)(row) && agrees(row, account));
    expect(isSettled || isNamed(account), `the account of ${account.name}`).toBe(true);
  }
}

test("everything is accounted for, whatever is ticked", { timeout: 120_000 }, async () => {
  const app = await ownApp();
  const month = fc.record({
    fates: fc
      .array(fc.constantFrom(...Object.keys(FATES)), {
        minLength: NAMES.length,
        maxLength: NAMES.length,
      })
      .filter((fates) => fates.some((fate) => fate !== "drops out")),
    wasClosed: fc.nat(NAMES.length),
    choices: fc.record({
      update: fc.constantFrom(true, true, false),
      deactivateMissing: fc.boolean(),
    }),
    ticks: fc.array(fc.constantFrom(undefined, true, true, false), { maxLength: 12, size: "max" }),
  });
  await fc.assert(
    fc.asyncProperty(month, (each) => rolledBack(app, () => check(each))),
    { seed: 20261224, numRuns: Number(process.env.LIST_PAIRS ?? 60) },
  );
});
