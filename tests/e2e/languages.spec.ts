import { PASSWORD } from "../support/client";
import { confirmation, expect, field, fill, gotoHydrated, heading, press, test } from "./fixtures";

test.use({ moreSettings: { LANGUAGES: "en,es,fr,de" } });

test("the switch keeps what was typed, and the profile changes the language at once", async ({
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
