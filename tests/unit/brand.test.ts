import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { asHtml } from "~/mail/layout";
import { accentFor } from "~/platform/accent";
import { completeConfig, readSettings } from "~/platform/runtime/config";
import { runAsSystem } from "~/platform/runtime/context";

const partsOf = (hex) =>
  hex
    .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3")
    .match(/\w\w/g)
    .map((part) => Number.parseInt(part, 16));
const linear = (part) => (part <= 10 ? part / 3294 : (part / 269 + 0.0521) ** 2.4);
const luminance = (hex) =>
  partsOf(hex).reduce((sum, part, at) => sum + linear(part) * [0.2126, 0.7152, 0.0722][at], 0.05);
const contrast = (a, b) => Math.max(luminance(a) / luminance(b), luminance(b) / luminance(a));

const [light, dark] = readFileSync("app/components/styles/tokens.css", "utf8")
  .split("@media")
  .map((css) =>
    Object.fromEntries([...css.matchAll(/--([\w-]+): (#\w+)/g)].map(([, ...pair]) => pair)),
  );

test("any colour gives an accent that passes AA on every background, and is not the colour of danger", () => {
  const colour = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, "0")}`);
  const examples = ["#ffffff", "#000000", "#fff9b0", "#b3261e", "#ffa198", "#ff0000"].map(
    (each) => [each],
  );
  const holds = fc.property(colour, (given) => {
    const accents = accentFor(given);
    for (const [accent, theme] of [
      [accents.light, light],
      [accents.dark, dark],
    ]) {
      for (const token of ["page", "surface", "sunken"])
        expect(contrast(accent, theme[token])).toBeGreaterThan(4.5);
      const danger = partsOf(theme.danger);
      expect(Math.hypot(...partsOf(accent).map((part, at) => part - danger[at]))).toBeGreaterThan(
        65,
      );
    }
  });
  fc.assert(holds, { seed: 20261224, numRuns: 500, examples });
});

test.each(["#b3261e", "#c00000", "#ff0000", "#8b0000", "#a52a2a", "#dc143c"])(
  "%s stays red in the dark",
  (red) => {
    const [r, g, b] = partsOf(accentFor(red).dark);
    expect(r - Math.max(g, b)).toBeGreaterThan(100);
  },
);

test("a colour that passes is left as it is", () => {
  expect(accentFor("#5B2A86").light).toBe("#5b2a86");
});

test.each([
  ["APP_COLOR", "green"],
  ["APP_COLOR", "#fff"],
  ["APP_COLOR", "#123456;}"],
  ["APP_LOGO", "missing.png"],
  ["APP_LOGO", "../package.json"],
  ["APP_LOGO", "http://cdn.example/logo.png"],
  ["APP_LOGO", "//cdn.example/logo.png"],
  ["APP_LOGO", "https://a;script-src/logo.png"],
])("%s=%s stops the start, by name", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} must`));
});

test.each(["favicon.svg", "/favicon.svg", "public/favicon.svg", "./public/favicon.svg"])(
  "APP_LOGO=%s is a file in public/",
  (APP_LOGO) => {
    expect(readSettings({ APP_LOGO }).APP_LOGO).toBe("/favicon.svg");
  },
);

test.each([
  ["https://cdn.example/logo.png", true],
  ["favicon.svg", false],
])(
  "mail takes the colour and keeps the name. With %s, it has the logo: %s",
  (APP_LOGO, hasLogo) => {
    const config = completeConfig(
      readSettings({
        APP_LOGO,
        APP_COLOR: "#5b2a86",
        APP_NAME: "Willow",
        AUTH_SECRET: "s".repeat(32),
      }),
    );
    const html = runAsSystem({ config }, () =>
      asHtml({ subject: "S", lead: "L", link: { label: "Go", url: "/" } }),
    );
    expect([html.includes("<img"), html.includes("#1f6b4f")]).toEqual([hasLogo, false]);
    expect(html).toMatch(/>Willow<.*background:#5b2a86/s);
  },
);
