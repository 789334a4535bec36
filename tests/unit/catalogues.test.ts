import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { parse } from "dotenv";
import { expect, test } from "vitest";
import { compileTranslation } from "~/hosts/node/catalogues";
import { CATALOGUES } from "~/languages/catalogues.server";
import { createI18n } from "~/languages/i18n";
import { findLanguage } from "~/languages/names";
import { readCatalogue } from "../support/catalogues";

const english = (await readCatalogue("en")).map(([sentence]) => sentence);

/** A business need translate its own sentences only into the languages that it offers. */
const { LANGUAGES = "en" } = {
  ...parse(existsSync(".env") ? readFileSync(".env") : ""),
  ...process.env,
};
const offered = (process.env.TEST_LANGUAGES ?? LANGUAGES).split(/[\s,]+/);

test.each(offered)("%s has every sentence", async (language) => {
  const catalogue = await readCatalogue(language);
  expect(catalogue.map(([sentence]) => sentence)).toEqual(english);
  const missing = catalogue.filter(([, translation]) => !translation && language !== "en");
  expect(missing, `Translate these in app/languages/${language}.po`).toEqual([]);
});

test.each(["Bienvenue d'{app}", "Bienvenue", "{app} {name}"])(
  "the build refuses the translation %s",
  (text) => {
    expect(() => compileTranslation("Welcome to {app}", text, "fr.po")).toThrow("fr.po");
  },
);

test("a sentence that is in no catalogue is still filled in", () => {
  expect(createI18n("de").t("{name} has {count}", { name: "$& {count}", count: 2 })).toBe(
    "$& {count} has 2",
  );
});

test.each([
  [
    "es",
    /(?<!\p{L})(usted(es)?|vosotros|vuestr[oa]s?|escriba|elija|pida|revise|inicie)(?!\p{L})/iu,
  ],
  ["fr", /(?<!\p{L})(tu|toi|ton|ta|tes|saisis|choisis)(?!\p{L})/iu],
  ["de", /(?<!\p{L})(du|dich|dir|dein\p{L}*|euch|gib|wähle)(?!\p{L})/iu],
])("%s keeps to one form of address", async (language, otherForm) => {
  expect((await readCatalogue(language)).filter(([, text]) => otherForm.test(text))).toEqual([]);
});

test("every sentence that our code translates is in the catalogues", () => {
  const files = execFileSync(
    "git",
    ["ls-files", "-co", "--exclude-standard", "app/*.ts", "app/*.tsx", ":!app/modules"],
    {
      encoding: "utf8",
    },
  );
  const written = files
    .trim()
    .split("\n")
    .filter(existsSync)
    .flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/(?:\.t\(|\/\* i18n \*\/)\s*(["'])(.+?)\1/g)].map(
        ([, , text]) => text,
      ),
    );
  expect([...new Set(written)].sort(), "Run npm run i18n:extract").toEqual(english.toSorted());
});

test("plurals follow each language's own rule", () => {
  const left = (language, seconds) =>
    CATALOGUES.get(language).t(
      english.find((each) => each.startsWith("{seconds")),
      { seconds },
    );
  expect(left("en", 0)).toMatch(/^0 seconds left/);
  expect(left("fr", 0)).toMatch(/^Il reste 0 seconde\./);
  expect([1, 2].map((count) => left("es", count).split(".")[0])).toEqual([
    "Queda 1 segundo",
    "Quedan 2 segundos",
  ]);
});

test("a missing translation is English, with its values filled in", () => {
  expect(createI18n("de").t("Hello, {name}", { name: "Ida" })).toBe("Hello, Ida");
});

test.each(["{name}", "a\\x0ab", "\\u202e", "$& #", "'{", "constructor"])(
  "the name %s stays as it is",
  (name) => {
    expect(CATALOGUES.get("es").t("Hello, {name}", { name })).toBe(`Hola, ${name}`);
    expect(CATALOGUES.get("es").t(name)).toBe(name);
  },
);

test.each([
  ...[
    "es",
    "ES",
    "es-MX",
    "es_419",
    "Spanish",
    "Español",
    "espanol",
    "Spanisch",
    "Spanish (Mexico)",
  ].map((text) => [text, "es"]),
  ["Deutsch", "de"],
  ["French", "fr"],
  ...["Klingon", "pt-BR", "est", "Spanish, English", ""].map((text) => [text, undefined]),
])("%j is the language %s", (text, language) => {
  expect(findLanguage(text)).toBe(language);
});
