// Everything that grants or ends access. To add an action, add an entry:
//
//   by      who may do it: "admin", "staff", "anyone", or "operator" at the command line
//   choose  further arguments, picked from the model and from the step's number `n`
//   form    the page, and the fields to fill in
//   call    the function, as a module would call it
//   apply   what it does to the model; it throws `Refused` if the app should refuse
//   mails   the subject or words of the mail that holds its link
//
// Mark it `setsPassword` if it sets one, `isSilent` if its answer never says what it did,
// `isAboutEveryone` if it names nobody, `isPreviewed` if its form is the answer to an earlier post,
// and `isIdempotent` if a second press must leave things just as the first did.

import { isDeepStrictEqual } from "node:util";
import { sql } from "drizzle-orm";
import { recoverAccount, reopenAfterRestore } from "~/auth/accounts/recover";
import { replaceRole } from "~/auth/accounts/replace-role";
import * as auth from "~/auth.server";
import { db } from "~/platform/database";
import { context, runInContext } from "~/platform/runtime/context";
import * as m from "./model";
import { monthlyList } from "./monthly-list";

const ROLE_SETS = [["sales"], ["admin"], ["sales", "admin"], ["photographer"]];
const pick = (list, n) => list[n % list.length];
const pageOf = ({ id }) => `/admin/users/${id}`;
const tokenOf = ({ link }) => link.split("=")[1];
const INVITATION = /given you|been given/;

/** The stand-in for a released address must stay free, in case its owner is released again. */
const canPassOn = (email) => !email.endsWith("@released.example");

/** An address that is new or, now and then, someone else's, past or present. */
const anEmail = ({ n, key }, _model, world) => ({
  email: n % 4 === 0 ? pick(world.emails().filter(canPassOn), n / 4) : `mail${key}@example.com`,
});

const newPerson = (call, model, world) => ({
  name: `Newcomer ${call.key}`,
  roles: pick(ROLE_SETS, call.n),
  ...anEmail({ ...call, n: call.n + 1 }, model, world),
});

/** Usually a link that should work, and otherwise any that was ever issued. */
const aLink =
  (kind) =>
  ({ n }, model, world) => {
    const issued = Object.keys(world.links).filter((key) =>
      world.links[key].path.startsWith(`/${kind}?`),
    );
    const live = issued.filter((key) => model.links[key]);
    const key = pick(n % 4 && live.length > 0 ? live : issued, n);
    return key && { usedKey: key, link: world.links[key].path, name: world.links[key].person };
  };

/** Usually someone who has no access. */
const aLeaver = ({ n, name }, model) => ({
  name:
    (n % 4 &&
      pick(
        Object.values(model.people).filter((person) => !m.hasAccess(model, person)),
        n,
      )?.name) ||
    name,
});

/** Now and then, the new password is one that was meant for this person before. */
function orEarlierPassword(name, { n }, world) {
  const earlier = [...(world.logins[name]?.passwords ?? [])];
  return n % 3 === 2 && earlier.length > 0 ? { password: pick(earlier, n >> 2) } : {};
}

const aLinkAndPassword = (kind) => (call, model, world) => {
  const link = aLink(kind)(call, model, world);
  return link && { ...link, ...orEarlierPassword(link.name, call, world) };
};

const ownPassword = ({ browser }, model) => ({
  currentPassword: m.personAt(model, browser)?.password ?? "unknown",
});

function spendLink(model, call) {
  const link = model.links[call.usedKey];
  m.refuseUnless(link && !model.isClosed);
  return [model.people[link.person], link];
}

function choosePassword(model, call, person) {
  const keepsOwn =
    call.link && !person.isTemporary && m.passwordOf(model, person) === call.password;
  const used = [
    person.password,
    ...(person.formerPasswords ?? []),
    ...(person.endedPasswords ?? []),
  ];
  m.refuseUnless(keepsOwn || !used.includes(call.password));
  m.setPassword(person, call.password, { isSecured: false });
  m.endLinks(model, person);
  m.endOtherSessions(model, call, person);
}

function choosePasswordByLink(model, call) {
  const [person] = spendLink(model, call);
  // A cookie that is dead already stays in the browser, and a restore can keep its session.
  if (m.personAt(model, call.browser)) m.signOut(model, call);
  choosePassword(model, call, person);
  model.visits[call.browser]++;
  return person;
}

const confirmation = (path, call, apply) => ({
  by: "admin",
  form: (args) => [`${pageOf(args)}/${path}`],
  call: ({ id }) => call(id),
  apply,
});

const button = (intent, call, apply, more) => ({
  ...confirmation("", call, apply),
  form: (args) => [pageOf(args), { intent }],
  ...more,
});

const edit = (choose, apply) => ({
  by: "admin",
  choose: (...args) => ({ change: choose(...args) }),
  form: (args, page) => [
    pageOf(args),
    {
      ...Object.fromEntries(
        ["name", "email", "accessEndsOn"].map((name) => [name, page?.field(name)]),
      ),
      roles: page?.ticked("roles"),
      stepDown: "on",
      ...args.change,
    },
  ],
  call: ({ id, change }) => auth.updateUser(id, change),
  apply,
});

/** An admin is shown a link, as where no mail is set up. */
const handOver = (kind, send, mails) => ({
  by: "admin",
  mails,
  async call({ id }) {
    const { runtime } = context();
    const config = { ...runtime.config, SMTP_URL: undefined };
    return {
      link: await runInContext({ ...context(), runtime: { ...runtime, config } }, () => send(id)),
    };
  },
  apply(model, call, person, self) {
    m.refuseUnless(kind === "reset" || !m.passwordOf(model, person));
    m.issueLink(model, call, person, kind, { shownTo: self.name });
  },
});

export const ACTIONS = {
  signIn: {
    by: "anyone",
    weight: 6,
    choose({ n, name }, model) {
      const able = Object.values(model.people).filter(({ email, password }) =>
        m.whoSignsIn(model, email, password),
      );
      const person = (n % 5 && pick(able, n)) || model.people[name];
      return {
        name: person.name,
        email: person.email,
        currentPassword: person.password ?? "unknown",
        shared: n % 3 === 1,
      };
    },
    form: ({ email, currentPassword, shared }) => [
      "/login",
      { email, password: currentPassword, shared: shared ? "on" : undefined },
    ],
    call: ({ email, currentPassword, shared }) =>
      auth.signIn({ email, password: currentPassword, shared }),
    apply(model, call) {
      if (call.isSpent || (call.isLeftOpen && call.visit !== model.visits[call.browser])) {
        const self = m.personAt(model, call.browser);
        return m.refuseUnless(self?.email === call.email && !self.isTemporary);
      }
      const person = m.whoSignsIn(model, call.email, call.currentPassword);
      m.refuseUnless(person);
      model.visits[call.browser]++;
      model.isShared[call.browser] = call.shared;
      m.startSession(model, call, person);
    },
  },
  signInOnTooManyDevices: {
    by: "anyone",
    choose: (...args) => ACTIONS.signIn.choose(...args),
    async call(args) {
      const mark = crypto.randomUUID();
      await db().execute(sql`insert into session (id, user_id, token, expires_at, updated_at)
        select ${mark}::text || n, id, ${mark}::text || n, now() + interval '1 hour', now() + interval '1 hour'
        from "user", generate_series(1, 99) n where email = ${args.email}`);
      try {
        return await ACTIONS.signIn.call(args);
      } finally {
        await db().execute(sql`delete from session where starts_with(id, ${mark})`);
      }
    },
    apply(model, call) {
      ACTIONS.signIn.apply(model, call);
      m.endSessions(model, m.personAt(model, call.browser), call.sessionKey);
    },
  },
  guessWrongly: {
    by: "anyone",
    choose: ({ name }, model) => ({ email: model.people[name].email }),
    async call({ email }) {
      const guess = () => auth.signIn({ email, password: "a wrong guess" });
      for (let count = 0; count < 4; count++) await guess().catch(() => {});
      await guess();
    },
    apply: () => m.refuseUnless(false),
  },
  signOut: {
    by: "anyone",
    form: () => ["/logout"],
    call: auth.signOut,
    apply(model, call) {
      m.signOut(model, call);
      model.visits[call.browser]++;
    },
  },
  leaveIdlePage: {
    by: "anyone",
    call: auth.expireSession,
    // The browser keeps its cookie, unlike after signing out.
    apply: (model, { browser }) => delete model.sessions[model.browsers[browser]],
  },
  forgotPassword: {
    by: "anyone",
    isSilent: true,
    mails: /Use this link to choose/,
    choose: ({ name }, model) => ({ email: model.people[name].email }),
    form: ({ email }) => ["/forgot-password", { email }],
    call: ({ email }) => auth.requestPasswordReset(email),
    apply(model, call) {
      const person = m.ownerOf(model, call.email);
      m.refuseUnless(
        person &&
          !model.isClosed &&
          !person.isSecured &&
          ["active", "invited"].includes(m.statusOf(model, person)),
      );
      m.issueLink(model, call, person, "reset");
    },
  },
  useResetLink: {
    setsPassword: true,
    by: "anyone",
    weight: 3,
    choose: aLinkAndPassword("reset-password"),
    form: ({ link, password }) => [link, { password }],
    call: (args) => auth.resetPassword(tokenOf(args), args.password),
    apply: choosePasswordByLink,
  },
  acceptInvitation: {
    setsPassword: true,
    by: "anyone",
    weight: 2,
    choose: aLinkAndPassword("invitation"),
    form: ({ link, password }) => [link, { password }],
    call: (args) => auth.acceptInvitation(tokenOf(args), args.password),
    apply: (model, call) => m.startSession(model, call, choosePasswordByLink(model, call)),
  },
  confirmEmail: {
    by: "anyone",
    choose: aLink("confirm-email"),
    form: ({ link }) => [link],
    call: (args) => auth.confirmEmailChange(tokenOf(args)),
    apply(model, call) {
      const [person, { email }] = spendLink(model, call);
      m.setEmail(model, call, person, email);
      if ((m.personAt(model, call.browser) ?? person) !== person) m.signOut(model, call);
    },
  },

  changePassword: {
    setsPassword: true,
    by: "staff",
    weight: 2,
    allowsTemporary: true,
    choose: (call, model, world) => ({
      ...ownPassword(call, model),
      ...orEarlierPassword(m.personAt(model, call.browser)?.name, call, world),
    }),
    form: ({ currentPassword, password }) => ["/profile/password", { currentPassword, password }],
    call: ({ currentPassword, password }) => auth.changePassword({ currentPassword, password }),
    apply(model, call, _person, self) {
      m.refuseUnless(m.passwordOf(model, self) === call.currentPassword);
      choosePassword(model, call, self);
    },
  },
  askForNewEmail: {
    by: "staff",
    mails: /Confirm that you want/,
    choose: (...args) => ({ ...anEmail(...args), ...ownPassword(...args) }),
    form: ({ email, currentPassword }) => ["/profile/email", { email, currentPassword }],
    call: ({ email, currentPassword }) => auth.requestEmailChange({ email, currentPassword }),
    apply(model, call, _person, self) {
      m.refuseUnless(self.password === call.currentPassword && !m.ownerOf(model, call.email));
      m.issueLink(model, call, self, "email", { email: call.email });
    },
  },
  endOwnSessions: {
    // A form left open may hold an old password, which is not looked at straight after a sign-in.
    isNeverLeftOpen: true,
    by: "staff",
    choose: ownPassword,
    form: ({ currentPassword }) => ["/profile/sessions", { currentPassword }],
    call: ({ currentPassword }) => auth.endOwnSessions({ currentPassword }),
    apply(model, call, _person, self) {
      m.endSessions(model, self, model.browsers[call.browser]);
    },
  },

  invite: {
    by: "admin",
    mails: INVITATION,
    choose: newPerson,
    form: ({ name, email, roles }) => ["/admin/users/new", { name, email, roles }],
    call: ({ name, email, roles }) => auth.createUser({ name, email, roles }),
    apply: (model, call) => m.issueLink(model, call, m.addPerson(model, call), "invitation"),
  },
  addWithPassword: {
    setsPassword: true,
    by: "admin",
    choose: (call, ...rest) => ({ ...newPerson(call, ...rest), isTemporary: call.n % 3 === 0 }),
    form: ({ name, email, roles, password, isTemporary }) => [
      "/admin/users/new",
      { name, email, roles, password, mustChangePassword: isTemporary ? "on" : undefined },
    ],
    call: ({ name, email, roles, password, isTemporary }) =>
      auth.createUser({ name, email, roles, password, mustChangePassword: isTemporary }),
    apply: (model, call, _person, self) =>
      m.setPassword(m.addPerson(model, call), call.password, {
        isTemporary: call.isTemporary,
        shownTo: call.isTemporary ? self.name : undefined,
      }),
  },
  deactivate: {
    ...confirmation("deactivate", auth.deactivateUser, (model, _call, person) =>
      m.setActive(model, person, false),
    ),
    isIdempotent: true,
  },
  reactivate: {
    ...confirmation("reactivate", auth.reactivateUser, (model, _call, person) =>
      m.setActive(model, person, true),
    ),
    weight: 2,
    isIdempotent: true,
  },
  secure: {
    ...confirmation("secure", auth.secureUser, (model, _call, person) => {
      m.shutOut(model, person);
      m.setPassword(person, undefined, { isSecured: true });
    }),
    isIdempotent: true,
  },
  temporaryPassword: {
    ...confirmation(
      "temporary-password",
      async (id) => ({ password: await auth.setTemporaryPassword(id) }),
      (model, call, person, self) => {
        m.refuseUnless(m.hasAccess(model, person));
        m.shutOut(model, person);
        m.setPassword(person, call.result?.password ?? "never shown", {
          isTemporary: true,
          passwordEndsAt: model.hour + 24,
          shownTo: self.name,
        });
      },
    ),
    setsPassword: true,
  },
  erase: {
    ...confirmation("erase", auth.eraseUser, (model, _call, person) => {
      m.refuseUnless(!m.hasAccess(model, person));
      m.release(model, person);
      Object.assign(person, { isActive: false, isErased: true });
    }),
    choose: aLeaver,
  },
  takeOverEmail: {
    by: "admin",
    mails: INVITATION,
    choose(call, model, world) {
      const { name } = aLeaver(call, model);
      const { email } = model.people[name];
      return canPassOn(email) && { ...newPerson(call, model, world), others: [name], email };
    },
    form: ({ name, email, roles }) => [
      "/admin/users/new",
      { name, email, roles, takeOverEmail: "on" },
    ],
    call: ({ name, email, roles }) => auth.createUser({ name, email, roles, takeOverEmail: true }),
    apply(model, call) {
      const owner = m.ownerOf(model, call.email);
      if (owner && !m.hasAccess(model, owner)) m.release(model, owner);
      m.issueLink(model, call, m.addPerson(model, call), "invitation");
    },
  },
  setRoles: edit(
    ({ n }) => ({ roles: pick(ROLE_SETS, n) }),
    (_model, { change }, person) => Object.assign(person, change),
  ),
  setEmail: {
    ...edit(anEmail, (model, call, person, self) => {
      const { email } = call.change;
      const isConfirmed = person === self && call.via.includes("form") && email !== person.email;
      if (!isConfirmed) return m.setEmail(model, call, person, email);
      m.refuseUnless(!m.ownerOf(model, email));
      m.issueLink(model, call, person, "email", { email });
    }),
    mails: /Confirm that you want/,
  },
  takeOverEmailInAnEdit: {
    ...edit(undefined, (model, call, person, self) => {
      const { email } = call.change;
      const owner = m.ownerOf(model, email);
      if (owner && owner !== person && !m.hasAccess(model, owner)) m.release(model, owner);
      if (person !== self || !call.via.includes("form") || email === person.email)
        return m.setEmail(model, call, person, email);
      m.refuseUnless(!m.ownerOf(model, email));
      m.issueLink(model, call, person, "email", { email });
    }),
    choose(call, model) {
      const { name, email } = model.people[aLeaver(call, model).name];
      return canPassOn(email) && { others: [name], change: { email, takeOverEmail: "on" } };
    },
    call: ({ id, change: { email } }) => auth.updateUser(id, { email }, { takeOverEmail: true }),
    mails: /Confirm that you want/,
  },
  reactivateWithoutLastDay: {
    by: "admin",
    choose: aLeaver,
    form: (args) => [`${pageOf(args)}/reactivate`, { clearLastDay: "on" }],
    call: ({ id }) => auth.changeUsers([id], "reactivate", { clearLastDay: true }),
    apply(model, _call, person) {
      if (person.lastDay < model.day) m.setLastDay(model, person, undefined);
      m.setActive(model, person, true);
    },
  },
  showResetLink: handOver("reset", auth.sendResetLink, /has sent you/),
  showInvitation: handOver("invitation", auth.sendInvitation, INVITATION),
  setLastDay: {
    ...edit(undefined, (model, { days }, person) =>
      m.setLastDay(model, person, days === null ? undefined : model.day + days),
    ),
    // Where the clock has ended someone's access, it usually gives it back to them.
    choose({ n, name }, model, world) {
      const lapsed = Object.values(model.people).find(
        (person) => person.isActive && person.lastDay < model.day,
      );
      const days = pick(lapsed ? [null, 3, 0] : [0, -1, 0, null, 3], n);
      return {
        name: (n % 4 && lapsed?.name) || name,
        days,
        change: { accessEndsOn: world.dateIn(days) },
      };
    },
    weight: 3,
    isNeverLeftOpen: true,
  },
  changeSeveral: {
    by: "admin",
    choose: ({ n, name }, model) => ({
      others: [
        pick(
          Object.keys(model.people).filter((other) => other !== name),
          n,
        ),
      ],
      change: pick(["deactivate", "reactivate", "add:admin", "remove:admin", "remove:sales"], n),
    }),
    form: ({ ids, change }) => [
      `/admin/users/bulk?change=${change}&user=${ids.join("&user=")}`,
      { user: ids, change },
    ],
    call: ({ ids, change }) => auth.changeUsers(ids, change),
    apply(model, { name, others, change }) {
      const [verb, role] = change.split(":");
      for (const person of [name, ...others].map((each) => model.people[each])) {
        m.refuseUnless(person && !person.isErased);
        if (!role) m.setActive(model, person, verb === "reactivate");
        else
          person.roles = [
            ...person.roles.filter((each) => each !== role),
            ...(verb === "add" ? [role] : []),
          ];
        m.refuseUnless(person.roles.length > 0);
      }
    },
  },
  sendResetLink: button(
    "reset-link",
    auth.sendResetLink,
    (model, call, person) => m.issueLink(model, call, person, "reset"),
    { mails: /has sent you/, weight: 2 },
  ),
  sendInvitation: button(
    "invite",
    auth.sendInvitation,
    (model, call, person) => {
      m.refuseUnless(!m.passwordOf(model, person));
      m.issueLink(model, call, person, "invitation");
    },
    { mails: INVITATION },
  ),
  cancelInvitation: button("cancel-invitation", auth.cancelInvitation, (model, _call, person) => {
    m.refuseUnless(person.invitedUntil !== undefined);
    m.endLinks(model, person);
  }),
  unlock: button("unlock", auth.unlockUser, () => {}),
  endSessions: button("end-sessions", auth.endUserSessions, (model, { browser }, person) =>
    m.endSessions(model, person, model.browsers[browser]),
  ),
  signOutEveryone: {
    isAboutEveryone: true,
    by: "admin",
    form: () => ["/admin/users/sign-out-everyone"],
    call: auth.signOutEveryone,
    apply: (model, { browser }) =>
      m.removeWhere(model.sessions, (_session, key) => key !== model.browsers[browser]),
  },
  import: {
    by: "admin",
    mails: INVITATION,
    choose(...args) {
      const person = newPerson(...args);
      return {
        ...person,
        file: `name,email,roles\n${person.name},${person.email},${person.roles.join(" ")}`,
      };
    },
    call: ({ file }) => auth.importUsers(Buffer.from(file), { invite: true }),
    apply: (model, call) =>
      m.ownerOf(model, call.email) ??
      m.issueLink(model, call, m.addPerson(model, call), "invitation"),
  },

  monthlyList: { by: "admin", ...monthlyList },

  createAdminCommand: {
    setsPassword: true,
    by: "operator",
    choose: (...args) => ({ ...newPerson(...args), roles: ["admin"] }),
    call: ({ name, email, roles, password }) => auth.createUser({ name, email, roles, password }),
    apply: (model, call) => m.setPassword(m.addPerson(model, call), call.password),
  },
  replaceRoleCommand: {
    by: "operator",
    isAboutEveryone: true,
    choose: ({ n }) => ({
      swap: pick([["photographer", "admin"], ["admin", "sales"], ["sales"]], n),
    }),
    call: ({ swap }) => replaceRole(...swap),
    apply(model, { swap: [old, next = []] }) {
      for (const person of Object.values(model.people).filter(({ isErased }) => !isErased)) {
        person.roles = [...new Set(person.roles.flatMap((role) => (role === old ? next : role)))];
        m.refuseUnless(person.roles.length > 0);
      }
    },
  },
  reopenCommand: {
    by: "operator",
    choose: ({ n, name }, model) => ({
      leavers: n % 2 && !model.people[name].isErased ? [model.people[name].email] : [],
    }),
    isAboutEveryone: true,
    call: ({ leavers }) => reopenAfterRestore(leavers),
    apply(model, { leavers }) {
      for (const email of leavers) {
        m.refuseUnless(m.ownerOf(model, email));
        m.setActive(model, m.ownerOf(model, email), false);
      }
      model.isClosed = false;
    },
  },
  resetLinkCommand: {
    by: "operator",
    choose: ({ n }) => ({ makeAdmin: n % 2 === 0 }),
    call: async ({ id, makeAdmin }) => ({ link: await recoverAccount(id, { makeAdmin }) }),
    apply(model, call, person) {
      m.refuseUnless(person && !person.isErased);
      if (call.makeAdmin) {
        m.setActive(model, person, true);
        m.setLastDay(model, person, undefined);
        person.roles = [...new Set([...person.roles, "admin"])];
      }
      m.issueLink(model, call, person, "reset");
    },
  },
};

/** The model after this call, or undefined if the app should refuse it. */
export function predict(before, call) {
  const model = structuredClone(before);
  const { by, allowsTemporary, apply } = ACTIONS[call.action];
  const [person, self] = [model.people[call.name], m.personAt(model, call.browser)];
  try {
    // The first press may have signed its sender out. Its answer may be repeated while it is still true.
    if (call.isAgain && !self && call.outcome === "done") {
      apply(model, call, person, self);
      return isDeepStrictEqual(model, before) ? model : undefined;
    }
    if (by === "admin") m.refuseUnless(m.isAdmin(self) && (person || !call.isAboutSomeone));
    if (by !== "anyone" && by !== "staff" && call.isAboutSomeone) m.refuseUnless(!person?.isErased);
    if (by === "staff") m.refuseUnless(self && (allowsTemporary || !self.isTemporary));
    if (call.isLeftOpen && by !== "anyone") m.refuseUnless(self?.name === call.openedBy);
    apply(model, call, person, self);
    if (by === "admin" || by === "operator") m.endHandOvers(before, model, call.hoursLeft);
    // A restore can end the only admin's first password.
    m.refuseUnless(m.hasPermanentAdmin(model) || !m.hasPermanentAdmin(before));
    return model;
  } catch (error) {
    if (error instanceof m.Refused) return undefined;
    throw error;
  }
}
