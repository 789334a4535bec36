// Pairs of monthly lists, made from people whose true identities only the test knows. The pools of
// names, addresses and numbers are small, so that they are often shared and reused.
import fc from "fast-check";
import { expect, test } from "vitest";
import { importUsers, listUsers } from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { ownApp, rolledBack } from "../support/app";

const FIRST_NAMES = ["Paul", "Pauline", "Jan", "María", "José María"];
const SURNAMES = ["Lang", "Patel", "Roth"];

const person = fc.record({
  first: fc.constantFrom(...FIRST_NAMES),
  last: fc.constantFrom(...SURNAMES),
  isAdmin: fc.boolean(),
});

/** What can happen to someone, as the people who then stand in their place. `hire` is a newcomer. */
const FATES = {
  stays: (was) => [was],
  "drops out": () => [],
  leaves: (was) => [{ ...was, hasLeft: true }],
  marries: (was, hire) => [{ ...was, last: `${hire.last}-Wed` }],
  "marries, with a new address": (was, hire) => [{ ...was, last: "Wed", email: hire.email }],
  moves: (was, hire) => [{ ...was, email: hire.email }],
  "is renumbered": (was, hire) => [{ ...was, number: hire.number }],
  "is renumbered and marries": (was, hire) => [{ ...was, last: "Wed", number: hire.number }],
  "gets a namesake": (was, hire) => [was, { ...hire, first: was.first, last: was.last }],
  "is replaced by a namesake": (was, hire) => [{ ...hire, first: was.first, last: was.last }],
  "hands the address on": (was, hire) => [{ ...hire, email: was.email }],
  "hands it to a relative": (was, hire) => [{ ...hire, last: was.last, email: was.email }],
  "hands it to a first-namesake": (was, hire) => [{ ...hire, first: was.first, email: was.email }],
  "hands it on, and is listed": (was, hire) => [
    { ...hire, email: was.email },
    { ...was, hasLeft: true },
  ],
  "hands it on, and stays": (was, hire) => [
    { ...hire, email: was.email },
    { ...was, email: hire.email },
  ],
  "is replaced by a leaver": (was, hire) => [{ ...hire, email: was.email, hasLeft: true }],
  "hands the number on": (was, hire) => [{ ...hire, number: was.number }],
  "shares the number": (was, hire) => [was, { ...hire, number: was.number }],
  "hands both on": (was, hire) => [{ ...hire, number: was.number, email: was.email }],
};

const months = fc.record({
  staff: fc.array(fc.tuple(person, fc.constantFrom(...Object.keys(FATES)), person), {
    minLength: 2,
    maxLength: 6,
  }),
  numbered: fc.constantFrom(
    [true, true],
    [true, true],
    [false, true],
    [true, false],
    [false, false],
  ),
  // Payroll may start its numbers afresh, so that most people get someone else's.
  shift: fc.constantFrom(0, 0, 0, 1),
  choices: fc.constantFrom(
    { suggests: true },
    { asks: true },
    { asks: true, deactivateMissing: true },
  ),
});

/** The phone is how the test tells whose row an account last followed. The import decides nothing by it. */
const hire = (details, id) => ({ ...details, id, email: `p${id}@k.example`, number: id + 1 });
const phoneOf = ({ id }) => `555 000${String(id).padStart(2, "0")}`;
const nameOf = ({ first, last }) => `${first} ${last}`;

const fileOf = (people, spell) =>
  Buffer.from(
    [
      "Employee No,Name,Email,Phone,Roles,Status",
      ...people.map((each) => [
        spell(each.number),
        nameOf(each),
        each.email,
        phoneOf(each),
        each.isAdmin ? "admin" : "sales",
        each.hasLeft ? "Left" : "Active",
      ]),
    ].join("\n"),
  );

async function check({ staff, numbered, shift, choices }, tally) {
  const january = staff.map(([details], at) => hire(details, at));
  const february = staff
    .flatMap(([, fate, newcomer], at) => FATES[fate](january[at], hire(newcomer, 50 + at)))
    .map((each) => ({ ...each, number: each.number + shift }));
  if (february.length === 0) return;
  await importUsers(fileOf(january, (number) => (numbered[0] ? `00${number}` : "")));
  const before = await listUsers();
  const plan = await importUsers(
    fileOf(february, (number) => (numbered[1] ? number : "")),
    { ...choices, update: true, allowMany: true },
  );
  const after = await listUsers();

  const hasNumbers = numbered[0] && numbered[1];
  const agreement = (row, was) =>
    (nameOf(row) === nameOf(was)) +
    (row.email === was.email) +
    (hasNumbers && row.number === was.number);
  const isAsked = (row) => plan.questions.some(({ line }) => february[line - 2] === row);
  for (const was of january) {
    const account = before.find(({ email }) => email === was.email);
    const now = after.find(({ id }) => id === account.id);
    const own = february.find(({ id }) => id === was.id);
    const isMistakable = february.some((row) => row !== own && agreement(row, was) > 1);
    if (isMistakable) continue;
    expect([now.phone, now.email], "whose account it is").toEqual([phoneOf(was), was.email]);
    expect([nameOf(was), own && nameOf(own)]).toContain(now.name);

    const isAskedAbout = plan.questions.some(({ candidates }) =>
      candidates.some(({ person }) => person.email === was.email),
    );
    const isSurelyTheirs =
      own && january.every((other) => (other === was) === agreement(own, other) > 1);
    if (isSurelyTheirs) {
      expect([now.name, hasAccess(now), isAsked(own)]).toEqual([nameOf(own), !own.hasLeft, false]);
      tally.followed++;
    } else if (isAskedAbout || !choices.deactivateMissing) {
      if (!own?.hasLeft) expect(hasAccess(now), "an account that nothing settles").toBe(true);
    }
    if (own && hasNumbers && agreement(own, was) > 0) {
      const accounts = after.filter(
        (each) => each.phone === phoneOf(was) && !before.some(({ id }) => id === each.id),
      );
      expect(accounts, "a second account").toEqual([]);
    }
  }
  tally.asked += plan.questions.length;
}

test("no account passes to another person unless two of three agree, and nobody gets a second unasked", async () => {
  const app = await ownApp({ hasBackground: false });
  const tally = { followed: 0, asked: 0 };
  const numRuns = Number(process.env.LIST_PAIRS ?? 150);
  await fc.assert(
    fc.asyncProperty(months, (each) => rolledBack(app, () => check(each, tally))),
    { seed: 20261225, numRuns },
  );
  expect(Math.min(tally.followed, tally.asked)).toBeGreaterThan(numRuns / 2);
});
