// Pairs of monthly lists, made from people whose true identities only the test knows. The pools of
// names, addresses and numbers are small, so that they are often shared and reused.
import fc from "fast-check";
import { expect, test } from "vitest";
import { importUsers, listUsers } from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { ownApp, rolledBack } from "../support/app";
import { previewImport } from "../support/business";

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
  "is replaced by a namesake at the address": (was, hire) => [
    { ...was, id: hire.id, number: hire.number },
  ],
  "is listed beside a namesake at the address": (was, hire) => [
    { ...was, hasLeft: true },
    { ...was, id: hire.id, number: hire.number },
  ],
  "is made permanent": (was, hire) => [
    { ...was, hasLeft: true },
    { ...was, number: hire.number },
  ],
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
    { suggests: true, update: true },
    { update: true },
    { update: true, deactivateMissing: true },
    { deactivateMissing: true },
    {},
  ),
  swaps: fc.boolean(),
});

const hire = (details, id) => ({ ...details, id, email: `p${id}@k.example`, number: id + 1 });
/** The phone is how the test tells whose row an account last followed. It is too short for the import to go by. */
const phoneOf = ({ id }) => `x${id}`;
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

const stated = (person, hasNumbers) =>
  [nameOf(person), person.email, hasNumbers && person.number].join();

async function importJanuary({ staff, numbered, shift, swaps }) {
  const january = staff.map(([details], at) => hire(details, at));
  const february = staff
    .flatMap(([, fate, newcomer], at) => FATES[fate](january[at], hire(newcomer, 50 + at)))
    .map((each) => ({ ...each, number: each.number + shift }));
  const [first, second] = february.filter(({ hasLeft }) => !hasLeft);
  if (swaps && second) [first.email, second.email] = [second.email, first.email];
  await importUsers(fileOf(january, (number) => (numbered[0] ? `00${number}` : "")));
  const accounts = await listUsers();
  const hasNumbers = numbered[0] && numbered[1];
  return {
    january,
    february,
    file: fileOf(february, (number) => (numbered[1] ? number : "")),
    accountOf: (person) => accounts.find(({ phone }) => phone === phoneOf(person)),
    /** Nothing in the list tells this person from someone else. */
    isMistakable: (was) =>
      february.some(
        (row) => row.id !== was.id && stated(row, hasNumbers) === stated(was, hasNumbers),
      ),
  };
}

async function checkUnanswered(month, tally) {
  const { january, february, file, accountOf, isMistakable } = await importJanuary(month);
  if (february.length === 0) return;
  const { decisions } = await importUsers(file, { ...month.choices, allowMany: true });
  const after = await listUsers();
  for (const was of january.filter((each) => !isMistakable(each))) {
    const now = after.find(({ id }) => id === accountOf(was).id);
    expect([now.name, now.email, now.phone], "whose account it is").toEqual([
      nameOf(was),
      was.email,
      phoneOf(was),
    ]);
    const own = february.find(({ id, hasLeft }) => id === was.id && !hasLeft);
    if (own?.email === was.email) expect(hasAccess(now), "someone who stays").toBe(true);
  }
  tally.asked += decisions.filter(({ question }) => question).length;
  tally.sure += decisions.filter(({ line, userId }) => line && userId).length;
}

async function checkAnswered(month, tally) {
  const { january, february, file, accountOf, isMistakable } = await importJanuary(month);
  if (february.length === 0 || january.some(isMistakable)) return;
  const options = { update: true, allowMany: true };
  const { decisions } = await previewImport(file, options);
  const answers = {};
  for (const [at, row] of february.entries()) {
    const { question, userId } = decisions[at];
    const own = accountOf(row);
    const isOffered = question?.candidates.some(({ account }) => account.id === own?.id);
    // The row has nothing in common with its account, or is one of more namesakes than are compared.
    if (own && !row.hasLeft && !isOffered && userId !== own.id) return;
    answers[at + 2] = isOffered ? own.email : "new";
  }
  const ticks = Object.fromEntries(january.map((was) => [`missing:${accountOf(was).id}`, true]));
  await importUsers(file, { ...options, answers, ticks });
  const open = (await listUsers()).filter(hasAccess);
  const current = february.filter(({ hasLeft }) => !hasLeft);
  expect(open.map(({ name, email, phone }) => [name, email, phone]).sort()).toEqual(
    current.map((row) => [nameOf(row), row.email, phoneOf(row)]).sort(),
  );
  for (const row of current.filter(accountOf))
    expect(open.find(({ email }) => email === row.email).id).toBe(accountOf(row).id);
  tally.asked += decisions.filter(({ question }) => question).length;
  tally.sure += 1;
}

test.each([
  ["with no answers, no account passes to someone whom the list tells apart", checkUnanswered],
  ["with true answers, the accounts end as the list says, in one import", checkAnswered],
])("%s", async (_, check) => {
  const app = await ownApp({ hasBackground: false });
  const tally = { sure: 0, asked: 0 };
  const numRuns = Number(process.env.LIST_PAIRS ?? 100);
  await fc.assert(
    fc.asyncProperty(months, (each) => rolledBack(app, () => check(each, tally))),
    { seed: 20270102, numRuns },
  );
  expect(Math.min(tally.sure, tally.asked)).toBeGreaterThan(numRuns / 3);
});
