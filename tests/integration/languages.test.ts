import { describe, expect, test } from "vitest";
import * as auth from "~/auth.server";
import { formatDay, getLanguage } from "~/ui.server";
import { ownApp, script, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";

const app = sharedApp({ LANGUAGES: "en,es,fr,de" });
const languageOf = (page) => /<html lang="(\w+)"/.exec(page.body)[1];
const asking = (wanted) => ({ headers: { "accept-language": wanted } });
const shown = async (client, path = "/login") => languageOf(await client.get(path));
const ownLanguage = async ({ id }) => (await app.asSystem(() => auth.getUser(id))).language;

describe("whose language", () => {
  test.each([
    ["de-AT,de;q=0.9,en;q=0.5", "de"],
    ["pt-BR, en;q=0.3, fr;q=0.8", "fr"],
    ["es;q=0, *", "en"],
    ["ja", "en"],
    [";;q=,constructor", "en"],
  ])("a browser that asks for %j gets %s", async (wanted, language) => {
    expect(await shown(app.client(asking(wanted)))).toBe(language);
  });

  test("the person's own beats the browser's choice, which beats what it asks for", async () => {
    const [browser, person] = [app.client(asking("de")), await app.addUser()];
    await browser.post("/login", { _language: "fr" });
    expect(await shown(browser)).toBe("fr");
    await browser.signIn(person.email);
    expect(await shown(browser, HOME)).toBe("fr");
    const saved = await browser.submitEdit("/profile", { name: person.name, language: "es" });
    expect(saved.text).toContain("Tus datos se han guardado.");
    expect((await browser.submit("/logout")).text).toContain("Has cerrado la sesión.");
  });

  test("one that is not offered is passed over, and kept", async () => {
    const fewer = await ownApp({ LANGUAGES: "de,en" });
    const person = await fewer.signIn(await fewer.addUser({ language: "es" }), asking("fr"));
    await person.post("/forgot-password", { _language: "fr" });
    const page = await person.get("/profile");
    expect(languageOf(page)).toBe("de");
    expect((await person.submit("/profile", page.form())).form().language).toEqual(["es"]);
  });

  test("requests at the same time never mix", async () => {
    const words = {
      en: "Your devices",
      es: "Tus dispositivos",
      fr: "Vos appareils",
      de: "Ihre Geräte",
    };
    const people = [];
    for (const language of Object.keys(words))
      people.push(await app.signIn(await app.addUser({ language })));
    const turns = Array.from({ length: 10 }, () => people).flat();
    const pages = await Promise.all(turns.map((person) => person.get("/profile/sessions")));
    expect(
      pages.map(({ text }) => Object.keys(words).filter((each) => text.includes(words[each]))),
    ).toEqual(turns.map(({ user }) => [user.language]));
  });

  test("a stranger learns nothing about an account from an answer", async () => {
    const { email } = await app.addUser({ language: "es" });
    const answers = async (email) => [
      (await app.client(asking("de")).signIn(email, "not the password")).text,
      (await app.client(asking("de")).submit("/forgot-password", { email })).text,
    ];
    expect(await answers(email)).toEqual(await answers("nobody@example.com"));
    expect((await answers(email))[0]).toContain("E-Mail-Adresse oder Passwort ist falsch");
  });

  test("on a shared computer, a choice ends with its owner's session", async () => {
    const [computer, first, next] = [app.client(), await app.addUser(), await app.addUser()];
    await computer.post("/login", { _language: "es" });
    await computer.post("/login", { email: first.email, password: PASSWORD, shared: "on" });
    expect(await shown(computer, HOME)).toBe("es");
    expect((await computer.submit("/logout")).text).toContain("You have signed out.");
    await computer.post("/login", { email: next.email, password: PASSWORD, shared: "on" });
    expect(await shown(computer, HOME)).toBe("en");
  });
});

describe("links and mail", () => {
  test("both are in their owner's language, whoever caused them and whoever is signed in", async () => {
    const admin = await app.signIn(await app.addUser({ roles: ["admin"], language: "de" }));
    await admin.post("/admin/users/new", {
      name: "Inés",
      email: "ines@k.example",
      roles: "sales",
      language: "es",
    });
    const mail = await app.mailbox.take("ines@k.example");
    expect(mail.subject).toBe("Tienes una invitación a Gatehouse");
    expect(mail.html).toContain('<html lang="es">');
    expect(mail.text).toMatch(/durante 7 días \(hasta el \d+ [a-z]{3,4} \d{4}/);
    expect(await shown(admin, linkIn(mail.text))).toBe("es");
    expect(await shown(admin, "/invitation?token=wrong")).toBe("de");
  });

  test("someone with no language gets the mail that they ask for in the page's, and no language of their own", async () => {
    const person = await app.addUser();
    await app.client(asking("de")).post("/forgot-password", { email: person.email });
    expect((await app.mailbox.take(person.email)).html).toContain('<html lang="de">');
    expect(await ownLanguage(person)).toBeUndefined();
  });

  test("the language in which someone accepts an invitation becomes their own", async () => {
    const person = { name: "Pía", email: "pia@k.example", roles: ["sales"] };
    const { user } = await app.asSystem(() => auth.inviteUser(person));
    await app
      .client(asking("es"))
      .post(await app.mailbox.link(person.email), { password: NEW_PASSWORD });
    expect(await ownLanguage(user)).toBe("es");
  });

  test("a Spanish speaker on an English browser meets no English from invitation to reset to sign-out", async () => {
    const jose = { name: "José", email: "jose@k.example", roles: ["sales"], language: "es" };
    const { user } = await app.asSystem(() => auth.inviteUser(jose));
    const nextLink = () => app.mailbox.link(jose.email, /invitación|contraseña de/);
    const replaced = await nextLink();
    await app.asSystem(() => auth.sendInvitation(user.id));
    const [invitation, phone, laptop] = [
      await nextLink(),
      app.client(asking("en")),
      app.client(asking("en")),
    ];
    const pages = [
      await phone.get(replaced),
      await phone.get("/login"),
      await phone.submit(invitation, { password: "contraseña123" }),
      await phone.submit(invitation, { password: PASSWORD }),
      await phone.get("/no-such-page"),
      await phone.submit("/logout"),
      await phone.signIn(jose.email, "not the password"),
      await phone.submit("/forgot-password", { email: jose.email }),
    ];
    const reset = await nextLink();
    pages.push(
      await laptop.submit(reset, { password: NEW_PASSWORD }),
      await laptop.signIn(jose.email, PASSWORD),
      await app.client().get(reset),
    );
    expect(pages.map(languageOf)).toEqual(pages.map(() => "es"));
    for (const { text } of pages)
      expect(text).toMatch(/^(?!.*\b(the|your|sign|password)\b).*English Español/i);
    expect(pages[2].status).toBe(400);
  });

  test("on a shared computer, a person's own language does not outlast them", async () => {
    const [computer, { email }] = [app.client(), await app.addUser({ language: "es" })];
    await computer.post("/login", { email, password: PASSWORD, shared: "on" });
    expect(await shown(computer, HOME)).toBe("es");
    await app.sql`update session set expires_at = now()  where is_shared`;
    expect(await shown(computer)).toBe("en");
  });

  test("the switch in the frame sets a signed-in person's language, and leads back", async () => {
    const person = await app.signedIn("sales");
    const { location } = await person.post("/auth/language", {
      _language: "fr",
      redirectTo: "/profile/sessions",
    });
    expect([location, await ownLanguage(person.user)]).toEqual(["/profile/sessions", "fr"]);
  });

  test("a choice on an invitation's page becomes its owner's own", async () => {
    const person = { name: "Luc", email: "luc@k.example", roles: ["sales"], language: "es" };
    const { user } = await app.asSystem(() => auth.inviteUser(person));
    const [link, phone] = [await app.mailbox.link(person.email, /./), app.client()];
    expect(languageOf(await phone.post(link, { _language: "fr" }))).toBe("fr");
    expect((await phone.submit(link, { password: NEW_PASSWORD })).text).toContain("Bonjour, Luc");
    expect(await ownLanguage(user)).toBe("fr");
  });
});

describe("what stays English", () => {
  test("an admin's page, and a module's, are marked inside a translated frame", async () => {
    const admin = await app.signIn(
      await app.addUser({ roles: ["admin", "sales"], language: "de" }),
    );
    for (const path of ["/admin/users/new", "/test-orders"]) {
      const page = await admin.get(path);
      expect(page.body).toMatch(/<html lang="de".*Abmelden.*<main id="main" lang="en">/s);
    }
    const refused = await admin.post("/admin/users/new", { name: "" });
    expect(refused.text).toMatch(/There is a problem.*Enter a name/);
  });

  test("so do errors for programs, the log and the audit trail", async () => {
    const person = await app.signIn(await app.addUser({ language: "de" }));
    const refusal = await person.get("/admin/users/export", { accept: "application/json" });
    expect(refusal.json()).toEqual({
      code: "AUTH_FORBIDDEN",
      message: "You don't have permission to perform this action",
    });
    await expect(app.as(person, () => auth.updateProfile({ name: "" }))).rejects.toThrow(
      "Enter a name",
    );
    await person.edit("/profile", { name: person.user.name, language: "fr" });
    const admin = await app.signIn(await app.addUser({ roles: ["admin"], language: "es" }));
    expect((await admin.get("/admin/audit")).text).toContain("Language from Deutsch to Français");
    expect(JSON.stringify(app.logs)).not.toMatch(/Berechtigung|Geben Sie/);
  });

  test("a module can ask for the language, and its dates stay English with its page", async () => {
    script({ loader: () => [getLanguage(), formatDay("2031-03-25")] });
    const person = await app.signIn(await app.addUser({ language: "fr" }));
    expect((await person.get("/scripted")).text).toContain('["fr","25 Mar 2031"]');
  });
});

describe("a staff list", () => {
  const list = Buffer.from(
    [
      "Name,Email,Roles,Language",
      ...["es-MX", "Spanish", "Deutsch", "Klingon", ""].map(
        (language, at) => `P${at} Lee,p${at}@list.example,sales,${language}`,
      ),
    ].join("\n"),
  );
  const imported = async (app) => {
    await app.asSystem(() => auth.importUsers(list));
    const people = await app.asSystem(() => auth.listUsers({ search: "list.example" }));
    return people.map(({ language }) => language);
  };

  test("gives people their language, and an unknown one is named and stops nothing", async () => {
    const admin = await app.signedIn("admin");
    expect((await admin.upload("/admin/users/import", list)).text).toContain('Language "Klingon"');
    expect(await imported(app)).toEqual(["es", "es", "de", undefined, undefined]);
    expect(await app.asSystem(() => auth.exportUsers({ search: "p2@list" }))).toMatch(
      /,language\b.*\r\n.*,de\b/,
    );
  });

  test("is read as before where there is no choice of language", async () => {
    expect((await imported(await ownApp())).filter(Boolean)).toEqual([]);
  });
});

test("with LANGUAGES unset there is no switch, and nothing changes the language", async () => {
  const plain = await ownApp();
  const admin = await plain.signIn(
    await plain.addUser({ roles: ["admin"], language: "es" }),
    asking("de"),
  );
  await admin.post("/forgot-password", { _language: "fr" });
  for (const path of [
    "/forgot-password",
    HOME,
    "/profile",
    "/admin/users/new",
    `/admin/users/${admin.user.id}`,
  ]) {
    const { body } = await admin.get(path);
    expect(body.match(/ lang="\w+"/g), path).toEqual([' lang="en"']);
    expect(body, path).not.toMatch(/name="_?language"/);
  }
  expect(await plain.resetLink(admin.user.email)).toBeDefined();
});

test("the session check is one round trip, and a page takes no more than in English", async () => {
  const far = await ownApp({ LANGUAGES: "de,en", isFarAway: true });
  const person = await far.signIn(await far.addUser({ language: "de" }));
  expect(await far.relay.count(() => person.get("/auth/check"))).toBe(1);
  expect(await far.relay.count(() => person.get("/profile"))).toBe(1);
});
