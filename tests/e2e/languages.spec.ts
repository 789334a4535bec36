import { PASSWORD } from "../support/client";
import { confirmation, expect, field, fill, gotoHydrated, heading, press, test } from "./fixtures";

test.use({ moreSettings: { LANGUAGES: "en,es,fr,de" } });

test("the switch keeps what was typed, and the profile changes the language at once @workers", async ({
  page,
  site,
  javaScriptEnabled,
}) => {
  const { email } = await site.addUser();
  await (javaScriptEnabled ? gotoHydrated(page, "/login") : page.goto("/login"));
  await fill(page, { Email: email, Password: PASSWORD });
  await field(page, "This is a shared computer").check();
  await press(page, "Deutsch");

  await expect(heading(page)).toHaveText("Anmelden");
  await expect(page).toHaveTitle("Anmelden · Gatehouse");
  await expect(page.locator("html")).toHaveAttribute("lang", "de");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(field(page, "E-Mail")).toHaveValue(email);
  await expect(field(page, "Diesen Computer nutzen auch andere")).toBeChecked();
  // The server never sends a password back.
  await expect(field(page, "Passwort")).toHaveValue(javaScriptEnabled ? PASSWORD : "");
  await fill(page, { Passwort: PASSWORD });
  await field(page, "Passwort").press("Enter");
  await expect(heading(page)).toContainText("Guten Tag");

  await page.goto("/profile");
  await fill(page, { "Telefon (optional)": "030 1234" });
  await field(page, "Sprache (optional)").selectOption("Français");
  await press(page, "Änderungen speichern");
  await expect(confirmation(page)).toHaveText("Vos informations ont été enregistrées.");
  await expect(field(page, "Téléphone (facultatif)")).toHaveValue("030 1234");
  await press(page, "Déconnexion");
  await expect(heading(page)).toHaveText("Sign in");
});

test("the switch says an error, or a confirmation, again in the new language", async ({
  page,
  javaScriptEnabled,
}) => {
  const alert = page.getByRole("alert");
  await (javaScriptEnabled ? gotoHydrated(page, "/login") : page.goto("/login"));
  await press(page, "Sign in");
  await expect(alert).toContainText("Enter your password");
  await press(page, "Español");
  await expect(alert).toContainText("Escribe tu contraseña");
  await fill(page, { Contraseña: "not the password" });
  await page.locator("[name=email]").fill("nobody@example.com");
  await page.locator("button.primary").click();
  await expect(alert).not.toContainText("Escribe");
  await press(page, "Deutsch");
  await expect(alert).toContainText("E-Mail-Adresse oder Passwort ist falsch");

  await page.locator("[value=forgot]").click();
  await expect(page).toHaveURL(/forgot-password/);
  await page.locator("button.primary").click();
  await expect(confirmation(page)).toContainText("Postfach");
  await press(page, "English");
  await expect(confirmation(page)).toContainText("Check your email");
});

test("a dead link and a signed-in page have the switch", async ({ page, signedIn }) => {
  await page.goto("/invitation?token=old&lang=es");
  await press(page, "English");
  await expect(heading(page)).toHaveText("This link does not work");
  const staff = await signedIn("sales");
  await staff.goto("/profile/sessions");
  await press(staff, "Deutsch");
  await expect(heading(staff)).toHaveText("Ihre Geräte");
});

test("a catalogue that fails to download leaves no English behind @scripts", async ({ page }) => {
  await gotoHydrated(page, "/login");
  await page.route("**/assets/de-*", (route) => route.abort(), { times: 2 });
  await press(page, "Deutsch");
  await expect(heading(page)).toHaveText("Anmelden");
  await press(page, "Français");
  await expect(page.locator("html")).toHaveAttribute("lang", "fr");
  await press(page, "Deutsch");
  await expect(heading(page)).toHaveText("Anmelden");
});

test("a browser loads its own catalogue only, and checks a form in it @scripts", async ({
  open,
}) => {
  for (const [locale, expected] of [
    ["en-GB", []],
    ["es-MX", ["es"]],
  ]) {
    const [page, loaded] = [await open(undefined, { locale }), []];
    page.on("request", (request) =>
      loaded.push(...(/\/assets\/(es|fr|de)-/.exec(request.url())?.slice(1) ?? [])),
    );
    await gotoHydrated(page, "/login");
    await page.locator("button.primary").click();
    await expect(page.getByRole("alert")).toContainText(
      expected.length > 0 ? "Escribe tu contraseña" : "Enter your password",
    );
    expect(loaded).toEqual(expected);
  }
});

test("translated pages fit a screen of 320 pixels @no-scripts", async ({ open, site }) => {
  for (const language of ["de", "es", "fr"]) {
    const options = { locale: language, viewport: { width: 320, height: 600 } };
    const [stranger, person] = [
      await open(undefined, options),
      await open(await site.addUser(), options),
    ];
    const pages = [
      ...["/login", "/forgot-password", "/reset-password?token=old"].map((path) => [
        stranger,
        path,
      ]),
      ...["", "/password", "/email", "/sessions"].map((tab) => [person, `/profile${tab}`]),
    ];
    for (const [page, path] of pages) {
      await page.goto(path);
      const widths = await page.evaluate(() =>
        [...document.querySelectorAll("html, .tabs")].map(
          (each) => each.scrollWidth - each.clientWidth,
        ),
      );
      expect(Math.max(...widths), `${language} ${path}`).toBe(0);
    }
  }
});
