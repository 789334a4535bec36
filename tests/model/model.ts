// Who should be able to get in. This file imports nothing, so it cannot share a fault with the app.

export class Refused extends Error {}

export function refuseUnless(condition) {
  if (!condition) throw new Refused();
}

/**
 * Time is counted in hours and days from the start. `browsers` holds the key of each one's session,
 * and `visits` counts its sign-ins and sign-outs.
 */
export const newModel = () => ({
  hour: 0,
  day: 0,
  people: {},
  sessions: {},
  links: {},
  browsers: [],
  isShared: [],
  visits: [0, 0, 0, 0],
});

export const hasAccess = (model, person) =>
  person.isActive && (person.lastDay ?? model.day) >= model.day;

export const passwordOf = (model, person) =>
  model.hour < (person.passwordEndsAt ?? Number.POSITIVE_INFINITY) ? person.password : undefined;

export const ownerOf = (model, email) =>
  Object.values(model.people).find((person) => person.email === email && !person.isErased);

export function whoSignsIn(model, email, password) {
  const person = ownerOf(model, email);
  return person &&
    !model.isClosed &&
    hasAccess(model, person) &&
    password &&
    passwordOf(model, person) === password
    ? person
    : undefined;
}

export const personAt = (model, browser) =>
  model.people[model.sessions[model.browsers[browser]]?.person];

export const isAdmin = (person) => Boolean(person?.roles.includes("admin") && !person.isTemporary);

export const hasPermanentAdmin = (model) =>
  Object.values(model.people).some(
    (person) =>
      person.roles.includes("admin") &&
      person.isActive &&
      person.password &&
      person.lastDay === undefined &&
      !person.isTemporary,
  );

export function statusOf(model, person) {
  if (person.isErased) return "erased";
  if (!person.isActive) return "deactivated";
  if (!hasAccess(model, person)) return "access_ended";
  if (passwordOf(model, person)) return "active";
  if (person.invitedUntil === undefined) return "not_invited";
  return model.hour < person.invitedUntil ? "invited" : "invitation_expired";
}

export function removeWhere(table, isGone) {
  for (const [key, each] of Object.entries(table)) if (isGone(each, key)) delete table[key];
}

export const endSessions = (model, { name }, except) =>
  removeWhere(model.sessions, ({ person }, key) => person === name && key !== except);

export function endLinks(model, person) {
  removeWhere(model.links, (link) => link.person === person.name);
  person.invitedUntil = undefined;
}

export function shutOut(model, person) {
  endSessions(model, person);
  endLinks(model, person);
}

/** Five former passwords are refused, and so is every one that was ended with nothing in its place. */
export function setPassword(person, password, more = {}) {
  const old = person.password;
  const without = (list = []) => list.filter((each) => each !== old);
  if (old && !password) person.endedPasswords = [...without(person.endedPasswords), old];
  if (old)
    person.formerPasswords = [...without(person.formerPasswords), ...(password ? [old] : [])].slice(
      -5,
    );
  const fresh = { password, isTemporary: false, passwordEndsAt: undefined, shownTo: undefined };
  Object.assign(person, fresh, more);
}

/**
 * What an admin was shown ends when they lose the role, their access or their password, or at the
 * end of their last day. `hoursLeft` is what remains of today.
 */
export function endHandOvers(before, model, hoursLeft) {
  const holdsRole = (state, person) => person.roles.includes("admin") && hasAccess(state, person);
  for (const was of Object.values(before.people).filter((each) => holdsRole(before, each))) {
    const admin = model.people[was.name];
    const isOut =
      !holdsRole(model, admin) || (passwordOf(before, was) && !passwordOf(model, admin));
    if (!isOut && admin.lastDay === undefined) continue;
    const until = model.hour + (isOut ? 0 : (admin.lastDay - model.day) * 24 + hoursLeft);
    for (const link of Object.values(model.links).filter((each) => each.shownTo === was.name)) {
      link.endsAt = Math.min(link.endsAt, until);
      if (link.kind === "invitation") model.people[link.person].invitedUntil = link.endsAt;
    }
    for (const person of Object.values(model.people).filter((each) => each.shownTo === was.name))
      person.passwordEndsAt = Math.min(person.passwordEndsAt ?? until, until);
  }
  removeWhere(model.links, (link) => model.hour >= link.endsAt);
}

export function signOut(model, { browser }) {
  delete model.sessions[model.browsers[browser]];
  model.browsers[browser] = undefined;
}

export function startSession(model, call, person, more = {}) {
  signOut(model, call);
  model.browsers[call.browser] = call.sessionKey;
  model.sessions[call.sessionKey] = {
    person: person.name,
    startedAt: model.hour,
    seenAt: model.hour,
    idleHours: model.isShared[call.browser] ? 0.25 : 12,
    ...more,
  };
}

/** Ends a person's sessions. If this browser holds one, it goes on under a new cookie. */
export function endOtherSessions(model, call, person) {
  const own =
    personAt(model, call.browser) === person && model.sessions[model.browsers[call.browser]];
  endSessions(model, person);
  if (own) startSession(model, call, person, own);
}

export function issueLink(model, call, person, kind, more = {}) {
  refuseUnless(hasAccess(model, person));
  removeWhere(model.links, (link) => link.person === person.name && link.kind === kind);
  const endsAt = model.hour + (kind === "invitation" ? 7 * 24 : 1);
  model.links[call.linkKey] = { person: person.name, kind, endsAt, ...more };
  if (kind === "invitation") person.invitedUntil = endsAt;
}

export function addPerson(model, { name, email, roles }) {
  refuseUnless(!model.people[name] && !ownerOf(model, email));
  model.people[name] = { name, email, roles, isActive: true };
  return model.people[name];
}

export function setActive(model, person, isActive) {
  if (person.isActive !== isActive) shutOut(model, person);
  person.isActive = isActive;
}

export function setLastDay(model, person, lastDay) {
  if (person.lastDay === lastDay) return;
  const hadAccess = hasAccess(model, person);
  person.lastDay = lastDay;
  if (!hadAccess || !hasAccess(model, person)) shutOut(model, person);
}

export function setEmail(model, call, person, email) {
  if (person.email === email) return;
  refuseUnless(!ownerOf(model, email));
  person.email = email;
  endLinks(model, person);
  endOtherSessions(model, call, person);
  if (!hasAccess(model, person)) setPassword(person, undefined);
}

/** Leaves a closed account with no way in, and a stand-in for its address. */
export function release(model, person) {
  shutOut(model, person);
  setPassword(person, undefined);
  person.email = `${person.name.replaceAll(" ", "-").toLowerCase()}@released.example`;
}

/** Forgets what time has ended, so that nothing can bring it back. */
export function expire(model) {
  const isClosed = ({ person }) => !hasAccess(model, model.people[person]);
  removeWhere(model.links, (link) => isClosed(link) || model.hour >= link.endsAt);
  removeWhere(
    model.sessions,
    (session) =>
      isClosed(session) ||
      model.hour - session.seenAt >= session.idleHours ||
      model.hour - session.startedAt >= 7 * 24,
  );
}

/** What a restore does, unless it is told to keep sessions. */
export function endAllIssued(model) {
  Object.assign(model, { sessions: {}, links: {}, isClosed: true });
  for (const person of Object.values(model.people)) {
    person.invitedUntil &&= Math.min(person.invitedUntil, model.hour);
    if (person.isTemporary || person.passwordEndsAt !== undefined) person.passwordEndsAt = 0;
  }
}
