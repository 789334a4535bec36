// The monthly list, as an action of the model: a file that is made from the people of the moment.
import { importUsers } from "~/auth.server";
import * as m from "./model";

const ROLES = ["", "sales", "photographer admin", "admin"];

/** The model goes on calling people by the name that they first had. */
const nameOf = (person) => person.listedName ?? person.name;

/** The rows that a month can leave in the place of one person's. `answer` is who the row truly is. */
const FATES = {
  missing: () => [],
  left: (row) => [{ ...row, hasLeft: true }],
  moved: (row, { email }) => [{ ...row, email, answer: "same" }],
  married: (row) => [{ ...row, name: `${row.name.replace(/ Wed$/, "")} Wed`, answer: "same" }],
  renumbered: (row, { number }) => [{ ...row, number, answer: "same" }],
  "address reused": (row, { name, number }) => [{ ...row, name, number, answer: "new" }],
  "a relative at their address": (row, { name, number }) => [
    { ...row, name: `${row.name.split(" ")[0]} ${name}`, number, answer: "new" },
  ],
  "a leaver's row at their address": (row, { name, number }) => [
    { ...row, name, number, hasLeft: true, answer: "new" },
  ],
  "number reused": (row, { name, email }) => [{ ...row, name, email, answer: "new" }],
  "name reused": (row, { email, number }) => [row, { ...row, email, number, hasLeft: true }],
  "left, with no address": (row) => [{ ...row, email: "", hasLeft: true, answer: "same" }],
};

/** For each of the three things that name a person: true, false, or nothing where either side is blank. */
const comparison = (row, person) =>
  [
    [row.name, nameOf(person)],
    [row.email, person.email],
    [row.number, person.number],
  ].flatMap(([listed, known]) => (listed && known ? listed === known : []));

const isSure = (row, person) =>
  comparison(row, person).length > 1 && comparison(row, person).every(Boolean);

/** Each row with the account that is surely its own, or else those that may be. */
function whoIsWho(model, rows) {
  const people = Object.values(model.people).filter((person) => !person.isErased);
  const only = (items) => (items.length === 1 ? items[0] : undefined);
  const sure = rows.map((row) => {
    const person = only(people.filter((each) => isSure(row, each)));
    return person && only(rows.filter((each) => isSure(each, person))) && person;
  });
  const mayBe = (row) => (person) =>
    comparison(row, person).includes(true) &&
    !sure.includes(person) &&
    (!row.hasLeft || m.hasAccess(model, person));
  return rows.map((row, at) => ({
    row,
    account: sure[at],
    candidates: sure[at] ? [] : people.filter(mayBe(row)),
    holder: m.ownerOf(model, row.email),
  }));
}

/** Admin stays as it is, unless the admin ticked that change for this very person. */
function applyDetails(person, { name, number, roles }, isAdminTicked) {
  const stated = roles.split(" ").filter(Boolean);
  const others = stated.filter((role) => role !== "admin");
  const kept = person.roles.includes("admin") ? [...others, "admin"] : others;
  const wanted = isAdminTicked ? stated : kept;
  if (stated.length > 0 && wanted.length > 0) person.roles = wanted;
  Object.assign(person, { listedName: name, number: number || person.number });
}

function reopen(model, person) {
  if (person.lastDay < model.day) m.setLastDay(model, person, undefined);
  m.setActive(model, person, true);
}

/** Whoever had the address is out for good. */
function freeAddress(model, holder) {
  if (!holder) return;
  if (m.hasAccess(model, holder)) m.setActive(model, holder, false);
  m.release(model, holder);
}

function applySureRow(model, call, { row, account: person }, self) {
  const hadAccess = m.hasAccess(model, person);
  if (row.hasLeft) return hadAccess && person !== self && m.setActive(model, person, false);
  const isNewAddress = row.email !== person.email;
  if (!hadAccess) {
    const isTicked = call.reopens && !person.roles.includes("admin") && !isNewAddress;
    if (!isTicked && !(call.ticksOwn && row.answer === "same")) return;
    if (isNewAddress) m.setEmail(model, call, person, row.email);
    reopen(model, person);
  }
  applyDetails(person, row, call.ticksOwn && person.name === call.name);
}

/** Does what the answer to a question says. It returns the accounts that are not to count as missing. */
function applyAnswer(model, call, { row, candidates, holder }, self) {
  const [person, other] = candidates;
  if (!call.ticksOwn || !row.answer) return candidates;
  if (row.answer === "new") {
    if (row.hasLeft) return [];
    if (self && holder === self) return candidates;
    freeAddress(model, holder);
    m.addPerson(model, { ...row, roles: (row.roles || "sales").split(" ") }).number = row.number;
    return [];
  }
  if (other || !person) return candidates;
  if (row.hasLeft) {
    if (person !== self) m.setActive(model, person, false);
    return candidates;
  }
  const hadAccess = m.hasAccess(model, person);
  if (holder !== person) m.setEmail(model, call, person, row.email);
  if (!hadAccess) reopen(model, person);
  applyDetails(person, row, person.name === call.name);
  return candidates;
}

const fileOf = ({ rows }) =>
  [
    "Name,Email,Staff no,Roles,Status",
    ...rows.map((row) => [
      row.name,
      row.email,
      row.number,
      row.roles,
      row.hasLeft ? "Left" : "Active",
    ]),
  ].join("\n");

const answersIn = ({ rows, ticksOwn }) =>
  rows.flatMap(({ answer }, at) => (answer && ticksOwn ? [[at + 2, answer]] : []));

export const monthlyList = {
  isAboutEveryone: true,
  isPreviewed: true,
  weight: 2,
  /** One of the fates befalls the person whom the step names. Most lists have numbers. */
  choose({ n, name, key }, model) {
    const stranger = { name: `Stranger${key}`, email: `mail${key}@example.com`, number: `S${key}` };
    const isReleased = model.people[name].email.endsWith("@released.example");
    const fate = isReleased ? (row) => [row] : Object.values(FATES)[n % Object.keys(FATES).length];
    const rows = Object.values(model.people)
      .filter((person) => !person.isErased)
      .flatMap((person, at) => {
        const row = {
          name: nameOf(person),
          email: person.email,
          number: person.number || `N${person.name.replace(/ /g, "")}`,
          roles: ROLES[((n >> 2) + at) % ROLES.length],
        };
        return person.name === name ? fate(row, stranger) : row;
      })
      .map((row) => (n % 3 === 2 ? { ...row, number: "" } : row));
    return {
      rows,
      email: fate === FATES.moved ? stranger.email : undefined,
      others: rows.filter(({ answer }) => answer === "new").map((row) => row.name),
      reopens: n % 4 !== 1,
      closesMissing: n % 5 < 3,
      ticksOwn: n % 7 < 5,
    };
  },
  form: (call, preview) => [
    "/admin/users/import",
    {
      file: fileOf(call),
      defaultRoles: "sales",
      "group-new": "none",
      "group-left": "all",
      "group-changed": "all",
      "group-back": call.reopens ? "all" : "none",
      "group-missing": call.closesMissing ? "all" : "none",
      "group-admin": "rows",
      "shown-admin": `admin:${call.id}`,
      offer: call.ticksOwn ? `admin:${call.id}` : [],
      ...Object.fromEntries(answersIn(call).map(([line, answer]) => [`who-${line}`, answer])),
      ...(preview && {
        intent: "import",
        mark: preview.field("mark") ?? "none was shown",
        allowMany: preview.field("allowMany"),
      }),
    },
  ],
  call: (call) =>
    importUsers(Buffer.from(fileOf(call)), {
      update: true,
      defaultRoles: ["sales"],
      deactivateMissing: call.closesMissing,
      allowMany: true,
      ticks: { new: false, back: call.reopens, [`admin:${call.id}`]: call.ticksOwn },
      answers: Object.fromEntries(answersIn(call)),
    }),
  apply(model, call, _person, self) {
    m.refuseUnless(call.rows.length > 0);
    const matches = whoIsWho(model, call.rows);
    const others = Object.values(model.people).filter(
      (person) => person !== self && !person.roles.includes("admin"),
    );
    const listed = matches.flatMap(
      (match) => match.account ?? applyAnswer(model, call, match, self),
    );
    for (const match of matches) if (match.account) applySureRow(model, call, match, self);
    for (const person of call.closesMissing ? others : [])
      if (m.hasAccess(model, person) && !listed.includes(person)) m.setActive(model, person, false);
  },
};
