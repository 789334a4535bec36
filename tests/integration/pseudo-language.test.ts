// Walks what staff meet in a language that has no Latin letter, and fails on any that is left.
import { beforeAll, expect, test } from "vitest";
import * as auth from "~/auth.server";
import { CATALOGUES } from "~/languages/catalogues.server";
import * as templates from "~/mail/templates";
import { ownApp, sharedApp } from "../support/app";
import { pseudoLanguage } from "../support/catalogues";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";
import { routeTable } from "../support/source-build";

const SETTINGS = { LANGUAGES: "de,en", APP_NAME: "Псарня" };
const app = sharedApp(SETTINGS);
const pseudo = await pseudoLanguage();
const german = CATALOGUES.get("de");
beforeAll(() => {
  CATALOGUES.set("de", pseudo);
  return () => CATALOGUES.set("de", german);
});

/** Addresses, commands and proper names are the same in every language. */
const NOT_WORDS = /\S+@\S+|https?:\S+|lang=el|(npx )?gatehouse reset-link|\bUTC\b|English|Deutsch/g;
const englishIn = (text) => text.replace(NOT_WORDS, "").match(/[a-z][a-z ,.']*/gi) ?? [];

const walked = new Set();

/** Checks the text and the labels for screen readers. Only a module's links may be marked as English. */
function check({ body, status }, expectedStatus = 200) {
  expect(status).toBe(expectedStatus);
  expect(body).toContain('<html lang="el"');
  const html = body.replace(/<(script|style).*?<\/\1>|<a [^>]*lang="en".*?<\/a>/gs, "");
  const labels = [...html.matchAll(/ (?:aria-label|title|alt|placeholder)="([^"]*)"/g)].map(
    ([, label]) => label,
  );
  expect(englishIn([html.replace(/<[^>]+>|&#?\w+;/g, " "), ...labels].join("\n"))).toEqual([]);
}

async function visit(client, path, status) {
  walked.add(path.split("?")[0]);
  check(await client.get(path), status);
}

async function takeMail(address, from = app) {
  const mail = await from.mailbox.take(address);
  expect(
    englishIn(`${mail.subject} ${mail.text} ${mail.html.replace(/<[^>]+>|&#\d+;/g, " ")}`),
  ).toEqual([]);
  return linkIn(mail.text);
}

const addPerson = (details) =>
  app.addUser({ name: "Ирина", roles: ["sales", "kennel_staff", "photographer"], ...details });

test("signing in and out, and each way of being refused", async () => {
  const [browser, { email }] = [app.client(), await addPerson()];
  await visit(browser, "/login?redirectTo=/profile");
  check(await browser.post("/login", { email: "é@ü" }), 400);
  check(await browser.post("/login", { email, password: PASSWORD, _ticket: "old" }), 400);
  await browser.signIn(email);
  check(await browser.submit("/logout"));
  await app.sql`update "user" set access_ends_on = '2020-03-01' where email = ${email}`;
  check(await browser.signIn(email), 403);
  const guesser = app.client();
  let answer = await guesser.signIn(email, "wrong");
  check(answer, 401);
  while (answer.status === 401) answer = await guesser.signIn(email, "wrong");
  check(answer, 429);
});

test("an invitation, and choosing a password", async () => {
  const person = { name: "Ирина", email: "irina.petrova@k.example", roles: ["sales"] };
  await app.asSystem(() => auth.inviteUser(person));
  const [link, browser] = [await takeMail(person.email), await app.signIn(await addPerson())];
  await visit(browser, link);
  for (const password of [
    "",
    "short",
    "x".repeat(129),
    "password1",
    "irina.petrova",
    "photographer",
    "Псарня12",
    "a\u0001bcdefghij",
  ])
    check(await browser.post(link, { password }), 400);
  check(await browser.submit(link, { password: PASSWORD }));
  await visit(browser, link, 400);
});

test("a forgotten password", async () => {
  const [
    browser,
    {
      user: { email },
    },
  ] = [app.client(), await app.signIn(await addPerson())];
  await visit(browser, "/forgot-password");
  check(await browser.submit("/forgot-password", { email }));
  check(await browser.submit("/forgot-password", { email: "a@staff.invalid" }));
  const link = await takeMail(email);
  await visit(browser, link);
  check(await browser.submit(link, { password: NEW_PASSWORD }));
  await takeMail(email);
  await visit(browser, link, 400);
});

test("Home, the profile and its refusals", async () => {
  const person = await app.signIn(await addPerson({ accessEndsOn: "2999-01-01" }));
  await app.signIn(person.user);
  for (const path of [
    HOME,
    "/profile",
    "/profile/sessions",
    "/profile/password",
    "/profile/confirm",
  ])
    await visit(person, path);
  check(await person.post("/profile", { name: "", phone: "-", language: "?" }), 400);
  const opened = (await person.get("/profile")).form();
  const saved = { ...opened, phone: "123" };
  check(await person.submit("/profile", saved));
  check(await person.submit("/profile", { ...opened, phone: "456" }), 409);
  check(await person.post("/profile/confirm", { currentPassword: "wrong" }), 401);
  check(await person.submit("/profile/sessions", { intent: "end-others" }));
  check(await person.submit("/profile", saved));
  const change = (password) =>
    person.submit("/profile/password", { currentPassword: PASSWORD, password });
  check(await change(PASSWORD), 400);
  check(await change(NEW_PASSWORD));
});

test("a change of email", async () => {
  const [person, taken] = [await app.signIn(await addPerson()), await addPerson()];
  const ask = (email) => person.submit("/profile/email", { email, currentPassword: PASSWORD });
  check(await ask(person.user.email), 400);
  check(await ask(taken.email), 409);
  await ask("first@k.example");
  check(await ask("new@k.example"));
  await visit(person, "/profile/email");
  await takeMail(person.user.email);
  const link = await takeMail("new@k.example");
  await visit(person, link);
  check(await person.submit(link));
  await visit(person, link, 400);
});

test("a temporary password", async () => {
  const { id, email } = await addPerson();
  const [password, browser] = [
    await app.asSystem(() => auth.setTemporaryPassword(id)),
    app.client(),
  ];
  await takeMail(email);
  await browser.signIn(email, password);
  await visit(browser, "/profile/password");
  check(await browser.submit("/profile/password", { password: NEW_PASSWORD }));
});

test("error pages", async () => {
  const person = await app.signIn(await addPerson());
  await visit(person, "/admin/users", 403);
  await visit(person, "/no-such-page", 404);
  check(await person.post("/profile", {}, { origin: "https://elsewhere.example" }), 403);
  check(await person.post("/profile", { name: "x".repeat(70_000) }), 413);
  check(await person.post("/profile", { __intent__: "{" }), 400);
  const anothers = (await (await app.signIn(await addPerson())).get("/profile")).form();
  check(await person.post("/profile", anothers), 409);
});

test("a business with no accounts and no mail", async () => {
  const bare = await ownApp({ ...SETTINGS, SMTP_URL: undefined });
  await visit(bare.client(), "/login");
  await visit(bare.client(), "/forgot-password");
  const person = await bare.signIn(await bare.addUser({ name: "Ирина" }));
  await visit(person, "/profile/email");
  check(await person.submit("/profile/email", { email: "n@k.example", currentPassword: PASSWORD }));
});

test("every letter, with a sender and without", async () => {
  const person = { name: "Ирина", email: "i@k.example" };
  const link = { url: "https://k.example/", expiresAt: new Date(), lifetime: "1" };
  const letters = (sender) => ({
    invitationLetter: [person, link, sender],
    resetLetter: [person, link, sender],
    confirmEmailLetter: [person, link],
    newAdminLetter: [person.name, Array(12).fill(person), sender],
    emailChangeRequestedLetter: [person.name, person.email],
    emailChangedLetter: [person.name, person.email],
    passwordChangedLetter: [person.name],
    temporaryPasswordLetter: [person.name, "1", sender],
    adminWillHelpLetter: [person.name],
    testLetter: [person.name],
  });
  expect(Object.keys(letters()).sort()).toEqual(Object.keys(templates).sort());
  for (const [name, given] of [undefined, "Олег"].flatMap((sender) =>
    Object.entries(letters(sender)),
  )) {
    const { link, ...letter } = await app.asSystem(async () => templates[name](...given)(pseudo));
    expect(englishIn(Object.values({ ...letter, ...link }).join(" ")), name).toEqual([]);
  }
});

test("the walk has been to every page that is not an admin's", () => {
  const pages = routeTable
    .filter(({ file, module }) => module.default && /^routes\/(?!admin|setup|not-found)/.test(file))
    .map(({ file, pattern }) => (file === "routes/home.tsx" ? HOME : pattern));
  expect(pages.filter((page) => !walked.has(page))).toEqual([]);
});
