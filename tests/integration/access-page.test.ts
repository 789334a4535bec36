import { beforeAll, expect, test } from "vitest";
import { USER_ROLES } from "~/auth/roles";
import { deactivateUser } from "~/auth.server";
import { script, sharedApp } from "../support/app";
import { addressesOf, outcomeOf, paramsOf } from "../support/matrix";

const app = sharedApp();
let admin;
let page;
let rows;
beforeAll(async () => {
  script({});
  admin = await app.signedIn("admin");
  page = await admin.get("/admin/access");
  rows = [...page.body.matchAll(/<tr data-routes="([^"]*)">(.*?)<\/tr>/g)].map(
    ([, routes, cells]) => ({
      patterns: routes.split(" "),
      cells: [...cells.matchAll(/<td.*?>(.*?)<\/td>/g)].map(([, cell]) =>
        cell.replace(/<.*?>/g, ""),
      ),
    }),
  );
});

test.each(USER_ROLES)(
  "it says what %s really gets from every route that it lists",
  async (role) => {
    const [client, user] = [await app.signedIn(role), await app.addUser()];
    const declared = rows.filter(({ cells }) => cells.length > 1);
    expect(declared.flatMap(({ patterns }) => patterns).length).toBeGreaterThan(25);
    for (const { patterns, cells } of declared) {
      const said = cells[USER_ROLES.indexOf(role)];
      const changes = [];
      for (const pattern of patterns) {
        const [path] = addressesOf(pattern, await paramsOf(pattern, { sql: app.sql, user }));
        expect(outcomeOf(await client.get(path)) !== "forbidden", `GET ${path}`).toBe(
          said.includes("view"),
        );
        // No action can read this post, so it changes nothing.
        const posted = await client.post(
          `${path}.data`.replace("/.", "/_.") + (pattern === "/" ? "?index" : ""),
          {},
          { "content-type": "text/plain" },
        );
        changes.push(![403, 405].includes(posted.status));
      }
      expect(changes.includes(true), `POST ${patterns}`).toBe(said.includes("change"));
    }
  },
);

test("it shows the roles of a roleMiddleware, and cannot tell what a route's own code does", () => {
  const cellsOf = (pattern) => rows.find(({ patterns }) => patterns.includes(pattern)).cells;
  expect(cellsOf("/test-orders")).toEqual([expect.stringContaining("Cannot tell")]);
  expect(cellsOf("/test-studio/litters")).toEqual(
    USER_ROLES.map((role) => (["photographer", "admin"].includes(role) ? "view" : "no")),
  );
  expect(page.text).not.toContain("/metrics");
  expect(page.text).toMatch(/narrow.*two or more roles/);
});

test("pages go by the navigation's words, and public ones stand apart", async () => {
  expect(page.text).toMatch(/Users \/admin\/users.* Public pages.*\/login/);
  const open = page.text.split("Public pages")[1].match(/\/\S*/g);
  expect(rows.flatMap(({ patterns }) => patterns).filter((each) => open.includes(each))).toEqual(
    [],
  );
  for (const path of ["/login", "/forgot-password", "/open-scripted"]) {
    expect(open).toContain(path);
    expect((await app.client().get(path)).status).toBe(200);
  }
});

test("a role's count is of the people with access, and links to just them", async () => {
  const shown = async () =>
    Number(/Photographer (\d+) pe/.exec((await admin.get("/admin/access")).text)[1]);
  const before = await shown();
  const roles = ["photographer"];
  const [stays, gone] = [await app.addUser({ roles }), await app.addUser({ roles })];
  const ended = await app.addUser({ roles, accessEndsOn: "2020-01-01" });
  await app.asSystem(() => deactivateUser(gone.id));
  expect(await shown()).toBe(before + 1);
  const link = /href="([^"]*role=photographer[^"]*)"/.exec(page.body)[1].replace("&amp;", "&");
  const { text } = await admin.get(link);
  expect([stays, gone, ended].map(({ email }) => text.includes(email))).toEqual([
    true,
    false,
    false,
  ]);
  expect((await admin.get(`/admin/users/${stays.id}`)).body).toMatch(
    /<fieldset.*href="\/admin\/access".*<\/fieldset>/,
  );
});
