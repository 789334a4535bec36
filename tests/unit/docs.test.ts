import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import * as auth from "~/auth.server";
import { settingsSchema } from "~/platform/runtime/config";

const read = (path) => readFileSync(path, "utf8");
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, ...groups]) => groups);

test("every setting is documented, and no other", () => {
  expect(matches(read("docs/settings.md"), /^\| `(\w+)`/gm).flat()).toEqual(
    Object.keys(settingsSchema.shape),
  );
});

test("every export and error code is documented", () => {
  const codes = matches(read("app/auth/errors.ts"), /^ {2}(AUTH_\w+):/gm).flat();
  const documented = matches(read("docs/protecting-routes.md"), /`(\w+)/g).flat();
  expect(documented).toEqual(expect.arrayContaining([...Object.keys(auth), ...codes]));
});

test.each(["orders", "litters", "studio"])(
  "the docs show the tested code of the %s route",
  (name) => {
    expect(read("docs/protecting-routes.md")).toContain(read(`tests/support/module/${name}.tsx`));
  },
);

test("every link between the docs leads somewhere", () => {
  const pages = [
    "README.md",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (page) =>
    matches(read(page), /^#+ (.*)/gm).map(([heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    matches(read(page), /\]\((?!http)([^)#]*)#?([^)]*)/g).filter(([path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    }),
  );
  expect(broken).toEqual([]);
});

test("the docs show the tested middleware", () => {
  expect(read("docs/other-apps.md")).toContain(read("tests/support/require-staff.js"));
});

test("all that modules may use is documented", async () => {
  const names = Object.keys({ ...(await import("~/ui")), ...(await import("~/ui.server")) });
  expect(matches(read("docs/module-reference.md"), /`(\w+)/g).flat()).toEqual(
    expect.arrayContaining(names),
  );
});
