import { expect } from "vitest";
import * as m from "./model";

function describeSession(model, key) {
  const person = model.people[model.sessions[key]?.person];
  return (
    person &&
    (person.isTemporary ? "must change password" : `${person.name} as ${person.roles.toSorted()}`)
  );
}

/** For each thing ever issued to these people: its label, how to try it, and what a model expects. */
function probesOf(world, names) {
  const theirs = (ledger) =>
    Object.entries(ledger).filter(([, { person }]) => names.includes(person));
  const logins = names.flatMap((name) => {
    const { emails = [], passwords = [] } = world.logins[name] ?? {};
    return [...emails].flatMap((email) => [...passwords].map((password) => [email, password]));
  });
  return [
    ...theirs(world.cookies).map(([key, { cookie, person }]) => [
      `${person}'s cookie of step ${key}`,
      () => world.tryCookie(cookie),
      (model) => describeSession(model, key),
    ]),
    ...theirs(world.links).map(([key, { path, person }]) => [
      `${person}'s link of step ${key}`,
      () => world.tryLink(path),
      (model) => (model.isClosed ? undefined : model.links[key]?.person),
    ]),
    ...logins.map(([email, password]) => [
      `signing in as ${email} with "${password}"`,
      () => world.tryPassword(email, password),
      (model) => m.whoSignsIn(model, email, password)?.name,
    ]),
    // Nothing else tells two orders of a race apart while the account is closed.
    ...names.map((name) => [
      `whether ${name} has a password`,
      () => world.hasPassword(name),
      ({ people }) => Boolean(people[name]?.password) && people[name].passwordEndsAt === undefined,
    ]),
    ...names.map((name) => [
      `whether ${name} is secured`,
      () => world.isSecured(name),
      ({ people }) => Boolean(people[name]?.isSecured),
    ]),
    // Nor two last days, until one of them has passed.
    ...names.map((name) => [
      `${name}'s last day`,
      () => world.lastDayOf(name),
      ({ people, day }) =>
        people[name]?.lastDay === undefined ? null : world.dateIn(people[name].lastDay - day),
    ]),
    ...names.map((name) => [
      `${name}'s status`,
      () => world.statusOf(name),
      ({ people: { [name]: person }, ...model }) =>
        person && `${m.statusOf(model, person)} as ${person.roles.toSorted()}`,
    ]),
  ];
}

/** Tries all that these people were ever given, and returns the first of the models that fits. */
export async function compare(world, models, names) {
  const probes = probesOf(world, [...new Set(names)].filter(Boolean));
  const found = { "never received": [] };
  for (let at = 0; at < probes.length; at += 8) {
    const tries = probes
      .slice(at, at + 8)
      .map(async ([label, attempt]) => [label, await attempt()]);
    await Promise.allSettled(tries);
    Object.assign(found, Object.fromEntries(await Promise.all(tries)));
  }
  const expectedBy = (model) => ({
    "never received": [
      ...Object.keys(model.links).filter((key) => !world.links[key]),
      ...Object.keys(model.sessions).filter((key) => !world.cookies[key]),
    ],
    ...Object.fromEntries(probes.map(([label, , expected]) => [label, expected(model)])),
  });
  const faultsOf = (model) =>
    Object.entries(expectedBy(model))
      .filter(([label, expected]) => String(expected) !== String(found[label]))
      .map(
        ([label, expected]) =>
          `${label}: expected ${expected ?? "nothing"}, found ${found[label] ?? "nothing"}`,
      );
  const [model] = models.toSorted((a, b) => faultsOf(a).length - faultsOf(b).length);
  expect.assert(faultsOf(model).length === 0, faultsOf(model).join("\n"));
  // Trying a cookie counts as using its session.
  for (const session of Object.values(model.sessions))
    if (names.includes(session.person)) session.seenAt = model.hour;
  await world.settle();
  return model;
}
