// Generates steps, and takes each one in the app and in the model.
import fc from "fast-check";
import { expect } from "vitest";
import { recordPassedLastDays } from "~/auth/accounts/last-days";
import { ACTIONS, predict } from "./actions";
import { compare } from "./compare";
import * as m from "./model";
import { asCommand, inModule, openForm } from "./send";
import { COOKIE } from "./world";

const pick = (list, n) => list[n % list.length];
const weighted = (entries) =>
  fc.oneof(
    { withCrossShrink: true },
    ...entries.map(([weight, arbitrary]) => ({ weight, arbitrary })),
  );
const number = fc.nat(59);

const intention = fc.record({
  action: fc.constantFrom(
    ...Object.entries(ACTIONS).flatMap(([name, { weight = 1 }]) => Array(weight).fill(name)),
  ),
  via: fc.constantFrom("form", "form", "form", "module", "module", "module that then fails"),
  who: number,
  whom: number,
  n: number,
});

export const step = weighted([
  [20, fc.record({ kind: fc.constant("one"), first: intention })],
  [8, fc.record({ kind: fc.constant("race"), first: intention, second: intention })],
  [2, fc.record({ kind: fc.constant("duel"), first: intention })],
  [3, fc.record({ kind: fc.constant("pairInModule"), first: intention, second: intention })],
  [3, fc.record({ kind: fc.constant("leaveOpen"), first: intention })],
  [4, fc.record({ kind: fc.constant("sendLeftOpen"), n: number })],
  [2, fc.record({ kind: fc.constant("history"), n: number, first: intention })],
  [2, fc.record({ kind: fc.constant("refusedSignInAgain"), first: intention })],
  [2, fc.record({ kind: fc.constant("wait"), n: number, first: intention })],
  [1, fc.record({ kind: fc.constant("backUpOrRestore"), n: number })],
  [2, fc.record({ kind: fc.constant("lateAnswer"), first: intention })],
  [2, fc.record({ kind: fc.constant("story"), n: number, first: intention })],
]);

const [BACK_UP, RESTORE] = [{ backUpOrRestore: 3 }, { backUpOrRestore: 0 }];
const SPARE_BROWSER = 3;

/** Steps about one person that chance would seldom put in a row. `n` fixes what an action chooses. */
const STORIES = [
  [
    { action: "secure" },
    { action: "temporaryPassword" },
    { action: "forgotPassword" },
    { action: "signIn", n: 0, browser: SPARE_BROWSER },
    { action: "changePassword", n: 2, browser: SPARE_BROWSER },
  ],
  [{ action: "sendResetLink" }, BACK_UP, { action: "useResetLink" }, RESTORE],
  [{ action: "addWithPassword", n: 0 }, BACK_UP, RESTORE],
  [{ action: "takeOverEmail", n: 0 }, { action: "deactivate" }, { action: "takeOverEmail", n: 0 }],
  [
    { action: "showResetLink" },
    { action: "temporaryPassword", whom: 2 },
    { action: "deactivate", whom: 0 },
  ],
  [
    { action: "secure", whom: 2 },
    { action: "showInvitation", whom: 2 },
    { action: "secure", whom: 0 },
  ],
  [4, 3, 7, 8, 24, 28, 10].map((n) => ({ action: "monthlyList", n })),
  [3, 2, 5, 6, 30, 21].map((n) => ({ action: "monthlyList", n })),
];

/** Mostly a browser whose person may do it, as otherwise nearly everything would be refused. */
function chooseBrowser({ model, world }, by, who, taken) {
  const free = [...world.browsers.keys()].filter((browser) => browser !== taken);
  const fitting = free.filter((browser) => {
    const person = m.personAt(model, browser);
    return { admin: m.isAdmin(person), staff: person, anyone: !m.isAdmin(person) }[by];
  });
  return pick(who % 6 < 5 && fitting.length > 0 ? fitting : free, who);
}

/** Turns an intention into a call with real arguments, or undefined if there is nothing to use. */
function resolve(run, { action, via, who, whom, n }, { taken, browser } = {}) {
  const { model, world } = run;
  const { by, choose, form } = ACTIONS[action];
  const key = ++run.calls;
  const name = pick(Object.keys(model.people), whom);
  const base = {
    action,
    key,
    n,
    name,
    password: `violin tractor ${key} plum`,
    hoursLeft: world.hoursLeftToday(),
  };
  if (by !== "operator") base.browser = browser ?? chooseBrowser(run, by, who, taken);
  const chosen = choose ? choose(base, model, world) : {};
  if (!chosen) return undefined;
  const call = {
    ...base,
    ...chosen,
    via: by === "operator" ? "command" : !form && via === "form" ? "module" : via,
  };
  const ids = [call.name, ...(call.others ?? [])].map((each) => world.ids[each]);
  return {
    ...call,
    id: ids[0],
    ids,
    isAboutSomeone: call.name in model.people && !ACTIONS[action].isAboutEveryone,
  };
}

function describe(
  { model },
  { action, via, browser, name, change, email, link, usedKey, others = [] },
) {
  const actor =
    browser === undefined
      ? "the operator"
      : `${m.personAt(model, browser)?.name ?? "nobody"} at browser ${browser}`;
  const details = [
    name,
    ...others,
    email,
    change && JSON.stringify(change),
    link && `link of step ${usedKey}`,
  ];
  return `${actor}: ${action}(${details.filter(Boolean).join(", ")}) by ${via}`;
}

/** The models that these outcomes allow, had the calls happened in this order. */
function modelsAfter(model, [call, ...rest], isRace) {
  if (!call) return [model];
  const [applied, { isSilent }] = [predict(model, call), ACTIONS[call.action]];
  // In a race, what was allowed when it was sent may be refused for what the other call is doing.
  const mayBeUnchanged =
    isSilent || call.outcome === "put off" || (call.outcome === "refused" && (isRace || !applied));
  return [call.outcome === "done" && applied, mayBeUnchanged && model]
    .filter(Boolean)
    .flatMap((next) => modelsAfter(next, rest, isRace));
}

/** Enters in the ledger the cookies, links and passwords that these calls brought about. */
async function noteIssued({ world }, calls, selves) {
  const letters = await world.settle();
  for (const [at, call] of calls.entries()) {
    const { by, mails, setsPassword } = ACTIONS[call.action];
    const person = by === "staff" ? selves[at] : call.name;
    world.noteLogin(
      person,
      call.email ?? call.change?.email,
      setsPassword && (call.result?.password ?? call.password),
    );
    const letter = letters.findIndex(
      (each) =>
        mails?.test(each.text) && call.outcome === "done" && (each.person === person || call.email),
    );
    const printed = call.result?.link && {
      path: call.result.link.replace(/^.*?\/\/[^/]+/, ""),
      person,
    };
    const [mailed] = letter >= 0 ? letters.splice(letter, 1) : [];
    if (printed || mailed) world.links[call.linkKey] = printed || mailed;
    const cookie = world.browsers[call.browser]?.cookies.get(COOKIE);
    if (!cookie || Object.values(world.cookies).some((each) => each.cookie === cookie)) continue;
    world.cookies[call.sessionKey] = {
      cookie,
      person: /signIn|accept/.test(call.action) ? call.name : selves[at],
    };
  }
  for (const [at, letter] of letters.entries())
    world.links[`${calls[0].linkKey}, unasked for ${at}`] = letter;
}

/** Sends calls by `send`, and checks that the app ends where the model does in some order of them. */
async function take(run, calls, send, { isInOrder } = {}) {
  const { world, model, log } = run;
  const step = log.push(calls.map((call) => describe(run, call)).join(" AND "));
  const selves = calls.map(({ browser }) => m.personAt(model, browser)?.name);
  const before = await world.traces();
  const answers = await send();
  const taken = calls.map((call, at) => ({
    ...call,
    ...answers[at],
    linkKey: `${step}${at ? "b" : ""}`,
    sessionKey: `${step} in browser ${call.browser}`,
  }));
  log[step - 1] += ` -> ${taken.map(({ outcome }) => outcome).join(", ")}`;
  for (const { outcome } of taken) run.tally[outcome] = (run.tally[outcome] ?? 0) + 1;
  await noteIssued(run, taken, selves);
  if (taken.every(({ outcome }) => outcome !== "done"))
    expect(await world.traces(), "what a refusal left").toEqual(before);

  const isRace = taken.length > 1 && !isInOrder;
  const orders = isRace ? [taken, taken.toReversed()] : [taken];
  const models = orders.flatMap((order) => modelsAfter(model, order, isRace));
  expect.assert(models.length > 0, "the model does not allow that outcome");
  const isEveryone = calls.some(({ action }) => ACTIONS[action].isAboutEveryone);
  const named = calls.flatMap(({ name, others = [] }) => [name, ...others]);
  const shown = [...Object.values(model.people), ...Object.values(model.links)]
    .filter(({ shownTo }) => shownTo)
    .map((each) => each.person ?? each.name);
  const touched = isEveryone ? [...Object.keys(model.people), ...named] : [...named, ...shown];
  run.model = await compare(world, models, [...touched, ...selves]);
}

/** Does what comes before the press, and returns a function that presses. */
async function prepare({ world }, call) {
  if (call.via === "form") return openForm(world, call);
  if (call.via === "command") return () => asCommand(world, call);
  return async () => (await inModule(world, [call], { thenFails: call.via !== "module" }))[0];
}

async function takeAtOnce(run, calls) {
  const presses = [];
  for (const call of calls) presses.push(await prepare(run, call));
  await take(run, calls, () => Promise.all(presses.map((press) => press())));
}

/** Two links of one kind, mailed at the same moment, could not be told apart. */
const canPair = (a, b) =>
  a &&
  b &&
  (!ACTIONS[a.action].mails || String(ACTIONS[a.action].mails) !== String(ACTIONS[b.action].mails));

const KINDS = {
  async one(run, { first }) {
    const call = resolve(run, first);
    if (call) await takeAtOnce(run, [call]);
  },
  async race(run, { first, second }) {
    const one = resolve(run, first);
    // Half of the races are over one person.
    const other = resolve(
      run,
      { ...second, whom: second.n % 2 ? first.whom : second.whom },
      { taken: one?.browser },
    );
    if (canPair(one, other)) await takeAtOnce(run, [one, other]);
  },
  /** Two admins each try to put the other out, which chance would hardly ever arrange. */
  async duel(run, { first }) {
    const names = Object.keys(run.model.people);
    const at = (browser) => m.personAt(run.model, browser);
    const admins = [...run.world.browsers.keys()].filter((browser) => m.isAdmin(at(browser)));
    const pair = [admins[0], admins.find((browser) => at(browser) !== at(admins[0]))];
    if (pair.includes(undefined)) return;
    const action = pick(["deactivate", "secure", "setRoles"], first.who);
    const calls = pair.map((browser, side) =>
      resolve(run, { ...first, action, whom: names.indexOf(at(pair[1 - side]).name) }, { browser }),
    );
    await takeAtOnce(run, calls);
  },
  async story(run, { n, first }) {
    for (const { backUpOrRestore, browser, ...fixed } of pick(STORIES, n)) {
      const call =
        fixed.action && resolve(run, { ...first, via: "form", who: 0, ...fixed }, { browser });
      if (call) await takeAtOnce(run, [call]);
      else if (!fixed.action) await KINDS.backUpOrRestore(run, { n: backUpOrRestore });
    }
  },
  /** A form's answer reaches its browser only after that browser has signed out. */
  async lateAnswer(run, { first }) {
    const action = pick(
      ["signIn", "changePassword", "acceptInvitation", "confirmEmail"],
      first.whom,
    );
    const call = resolve(run, { ...first, action, via: "form" });
    if (!call) return;
    const signOut = resolve(run, { ...first, action: "signOut", via: "form" }, call);
    const browser = run.world.browsers[call.browser];
    const [tab, before] = [browser.slowTab(), new Map(browser.cookies)];
    const presses = [await openForm(run.world, call, tab), await openForm(run.world, signOut)];
    await take(
      run,
      [{ ...call, via: "a form whose answer is late" }, signOut],
      async () => {
        const answers = [await presses[0](), await presses[1]()];
        for (const name of new Set([...before.keys(), ...tab.cookies.keys()])) {
          const value = tab.cookies.get(name);
          if (value !== before.get(name)) browser.keepCookies([`${name}=${value ?? ""}`]);
        }
        expect((await browser.get("/auth/check")).status, "the browser that signed out").toBe(401);
        return answers;
      },
      { isInOrder: true },
    );
  },
  async pairInModule(run, { first, second }) {
    const asAdmin = (each) => ({
      ...each,
      via: "one module transaction",
      action: ACTIONS[each.action].by === "admin" ? each.action : "deactivate",
    });
    const one = resolve(run, asAdmin(first));
    const calls = [one, resolve(run, asAdmin(second), { browser: one?.browser })];
    if (canPair(...calls))
      await take(run, calls, () => inModule(run.world, calls, { thenFails: false }));
  },
  /** A sign-in that got no answer stays in the history. People come and go, and it is sent again. */
  async history(run, { n, first }) {
    const at = { browser: SPARE_BROWSER };
    const press = (action, n) =>
      takeAtOnce(run, [resolve(run, { ...first, action, via: "form", n }, at)]);
    await press("signOut", n);
    await KINDS.leaveOpen(run, { first: { ...first, action: "signIn" } }, at);
    if (n % 4 > 0) await press("signIn", n % 4 === 1 ? first.n : n);
    if (n % 3 > 0) await press("signOut", n);
    await KINDS.sendLeftOpen(run, { n: run.openForms.length - 1 });
  },
  /** The right password is refused by a lockout. That is lifted, and the next person reloads. */
  async refusedSignInAgain(run, { first }) {
    const { app } = run.world;
    const call = resolve(
      run,
      { ...first, action: "signIn", via: "form" },
      { browser: SPARE_BROWSER },
    );
    const send = await openForm(run.world, call);
    if (!send.isOpen) return;
    const guess = () => ACTIONS.guessWrongly.call(call).catch(() => {});
    await app.as(run.world.browsers[SPARE_BROWSER], guess);
    await take(run, [call], async () => [await send()]);
    await app.sql`delete from throttle_hit`;
    const again = { ...call, isSpent: true, via: "the same form, sent again" };
    await take(run, [again], async () => [await send()]);
  },
  async leaveOpen(run, { first }, where) {
    const { form, isNeverLeftOpen } = ACTIONS[first.action];
    const call = form && !isNeverLeftOpen && resolve(run, { ...first, via: "form" }, where);
    const send = call && (await openForm(run.world, call));
    const openedBy = call && m.personAt(run.model, call.browser)?.name;
    if (send?.isOpen) {
      const via = `the form left open at step ${run.log.push(`${describe(run, call)}, left open`)}`;
      const visit = run.model.visits[call.browser];
      run.openForms.push({ send, call: { ...call, via, openedBy, visit, isLeftOpen: true } });
    }
    run.model = await compare(run.world, [run.model], [openedBy]);
  },
  async sendLeftOpen(run, { n }) {
    const [{ call, send } = {}] = run.openForms.splice(n % run.openForms.length, 1);
    if (!call) return;
    await take(run, [call], async () => [await send(call)]);
    if (ACTIONS[call.action].isIdempotent)
      run.openForms.push({ send, call: { ...call, isAgain: true, via: `${call.via}, again` } });
  },
  async wait(run, { n, first }) {
    const [hours, days] = pick(
      [
        [2, 0],
        [7, 0],
        [2, 1],
        [25, 1],
        [7, 0],
        [193, 8],
      ],
      n,
    );
    run.log.push(`${hours} hours pass, and ${days} midnights`);
    await run.world.passTime(hours, days);
    Object.assign(run.model, { hour: run.model.hour + hours, day: run.model.day + days });
    m.expire(run.model);
    // Trying a cookie sweeps its dead session away, so a step that might revive one comes first.
    if (n % 2) await run.world.app.asSystem(recordPassedLastDays);
    if (days > 0) await KINDS.one(run, { first: { ...first, action: "setLastDay" } });
    run.model = await compare(run.world, [run.model], [pick(Object.keys(run.model.people), n)]);
  },
  async backUpOrRestore(run, { n }) {
    const { world, model, saved } = run;
    if (!saved || n % 4 === 3) {
      run.log.push("a backup is made");
      run.saved = structuredClone({ model, ids: world.ids });
      return world.backUp();
    }
    const keepsSessions = n % 4 === 2;
    run.log.push(`the backup is restored${keepsSessions ? " with --keep-sessions" : ""}`);
    await world.restore(keepsSessions);
    await world.passTime(model.hour - saved.model.hour, model.day - saved.model.day);
    world.ids = { ...saved.ids };
    const restored = {
      ...structuredClone(saved.model),
      hour: model.hour,
      day: model.day,
      browsers: model.browsers,
      isShared: model.isShared,
      visits: model.visits,
    };
    if (!keepsSessions) m.endAllIssued(restored);
    m.expire(restored);
    run.model = await compare(world, [restored], Object.keys(world.logins));
    // Left closed for long, a run would have little else to try.
    const reopen = resolve(run, { action: "reopenCommand", who: 0, whom: n >> 2, n: n >> 3 });
    if (restored.isClosed && n % 12 !== 1) await takeAtOnce(run, [reopen]);
  },
};

/** Two admins, and someone in sales whose last day is today, each signed in at a browser. */
async function start(world, tally) {
  await world.reset();
  const run = { world, tally, model: m.newModel(), log: [], openForms: [], calls: 0 };
  for (const [browser, [name, ...roles]] of [
    ["Ann", "admin"],
    ["Bob", "sales", "admin"],
    ["Cy", "sales"],
  ].entries()) {
    const person = {
      name,
      roles,
      email: `${name.toLowerCase()}@example.com`,
      password: `first kettle summit ${browser}`,
    };
    const lastDay = roles.includes("admin") ? undefined : 0;
    await world.app.addUser({ ...person, ...(lastDay === 0 && { accessEndsOn: world.dateIn(0) }) });
    await world.browsers[browser].signIn(person.email, person.password);
    const sessionKey = `0 in browser ${browser}`;
    world.cookies[sessionKey] = {
      cookie: world.browsers[browser].cookies.get(COOKIE),
      person: name,
    };
    world.noteLogin(name, person.email, person.password);
    m.setPassword(m.addPerson(run.model, person), person.password, { lastDay });
    m.startSession(run.model, { browser, sessionKey }, person);
  }
  await world.settle();
  return run;
}

/** Takes the steps from a fresh start, and returns how many did something. A failure lists them. */
export async function runSteps(world, steps, tally) {
  const run = await start(world, tally);
  const taken = [];
  try {
    for (const each of steps) {
      taken.push(each);
      await KINDS[each.kind](run, each);
    }
    await compare(world, [run.model], Object.keys(world.logins));
    return run.log.length;
  } catch (error) {
    const story = run.log.map((line, at) => `${at + 1}. ${line}`).join("\n");
    const logged = world.app.logs
      .filter(({ level }) => level === "error")
      .map((line) => line.error?.message);
    const lines = [story, error.message, error.cause?.message, ...logged];
    throw Object.assign(new Error(lines.filter(Boolean).join("\n"), { cause: error }), {
      steps: taken,
    });
  }
}
