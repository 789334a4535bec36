import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import * as auth from "~/auth.server";
import { mapRoutes } from "~/hosts/server-build";
import { homeLinks } from "~/registry.server";
import { sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import {
  ACCESS,
  addressesOf,
  expectedOutcomes,
  HOME,
  IS_404_OURS,
  outcomeOf,
  outcomesOf,
  paramsOf,
  rulesFor,
  tryRoute,
  VISITORS,
} from "../support/matrix";
import { requireStaff } from "../support/require-staff.js";
import { build, routeTable } from "../support/source-build";

const app = sharedApp();
const visitor = (who) => (who === "anonymous" ? app.client() : app.signedIn(who));

describe("the route table", () => {
  const { all } = mapRoutes(build);
  const routeOf = (pattern) => all.find((route) => route.pattern === pattern);

  test("the access matrix covers every route, and nothing else", () => {
    const patterns = routeTable.map((route) => route.pattern);
    const uncovered = patterns.filter((pattern) => rulesFor(routeOf(pattern)).length === 0);
    expect(uncovered, "List these under access, or in access.ts").toEqual([]);
    expect(Object.keys(ACCESS).filter((pattern) => !routeOf(pattern))).toEqual([]);
  });

  test("no page of ours takes what is expected of it from the table under test", () => {
    const ours = routeTable.filter(({ file }) => file.startsWith("routes/"));
    expect(ours.length).toBeGreaterThan(30);
    const unlisted = ours.map(({ pattern }) => pattern).filter((pattern) => !ACCESS[pattern]);
    expect(unlisted, "Give each a row in tests/support/matrix.ts").toEqual([]);
  });

  test.each(VISITORS)("%s reaches what the matrix says, and nothing else", async (who) => {
    const target = await app.addUser({ name: "Hidden Target" });
    const client = await visitor(who);
    const attack = {
      name: "Mallory",
      email: "mallory@example.com",
      roles: "admin",
      password: PASSWORD,
      user: target.id,
      change: "deactivate",
    };
    const lastOfAll = (route) => Number(route.pattern === "/logout");

    for (const { pattern, id } of routeTable.toSorted((a, b) => lastOfAll(a) - lastOfAll(b))) {
      const expected = expectedOutcomes(routeOf(pattern), who);
      const [mayGet, mayPost] = expected.map((outcome) => outcome === "allowed");
      const params = await paramsOf(pattern, { sql: app.sql, user: target });
      const state = () => app.snapshot({ except: ["session"] });
      const before = await state();
      for (const path of addressesOf(pattern, params, id)) {
        const answers = await tryRoute(client, path, mayPost ? {} : attack, expected);
        expect(outcomesOf(answers, expected), `GET and POST ${path}`).toEqual(expected);
        if (!mayGet) expect(answers.map(({ body }) => body).join()).not.toContain(target.email);
      }
      if (!mayGet && !mayPost) expect(await state()).toBe(before);
    }
  });

  test("Better Auth's own endpoints do not exist", async () => {
    const body = JSON.stringify({
      name: "X",
      email: "x@example.com",
      password: PASSWORD,
      roles: ["admin"],
    });
    const headers = { "content-type": "application/json" };
    expect(
      (await app.client().send("POST", "/api/auth/sign-up/email", { body, headers })).status,
    ).toBeOneOf([404, 405]);
    expect(await app.sql`select from "user" where email = 'x@example.com'`).toHaveLength(0);
  });
});

describe("another module's routes", () => {
  test.each([
    ["anonymous", "sent to login", "sent to login"],
    ["sales", "allowed", "allowed"],
    ["kennel_staff", "allowed", "forbidden"],
    ["photographer", "forbidden", "forbidden"],
    ["admin", "forbidden", "forbidden"],
  ])(
    "for %s, requireAnyRole in a loader is %s and requireRole in an action is %s",
    async (who, read, write) => {
      const client = await visitor(who);
      for (const path of ["/test-orders", "/test-orders.data"]) {
        expect(outcomeOf(await client.get(path))).toBe(read);
        expect(outcomeOf(await client.post(path))).toBe(write);
      }
      expect(outcomeOf(await client.get("/test-feed"))).toBe(write);
    },
  );

  test("a route with no guard is private", async () => {
    expect((await app.client().get("/test-litters")).location).toBe(
      "/login?redirectTo=%2Ftest-litters",
    );
    expect((await app.client().get("/test-litters.data")).body).not.toContain('"litters",3');
    expect((await (await app.signedIn("photographer")).get("/test-litters")).text).toContain(
      "3 litters",
    );
  });

  test("the role middleware guards a subtree, even when its parent's loader is skipped", async () => {
    const [sales, photographer] = [await app.signedIn("sales"), await app.signedIn("photographer")];
    for (const path of [
      "/test-studio/litters",
      "/test-studio/litters.data?_routes=studio-litters",
    ]) {
      expect((await sales.get(path)).status).toBe(403);
      expect((await photographer.get(path)).status).toBe(200);
    }
  });

  test("the home page shows a registered link only to its roles", async () => {
    homeLinks.push({
      to: "/test-orders",
      label: "Puppy orders",
      description: "Sell.",
      roles: ["sales"],
    });
    onTestFinished(() => homeLinks.pop());
    expect((await (await app.signedIn("sales")).get(HOME)).text).toMatch(
      /Your roles: Sales.*Puppy orders/,
    );
    expect((await (await app.signedIn("photographer")).get(HOME)).text).not.toMatch(
      /Puppy orders|Audit|attention/,
    );
  });
});

describe("the functions", () => {
  test("getCurrentUser gives the user or null, and never a secret", async () => {
    const sales = await app.signedIn("sales");
    const user = await app.as(sales, auth.getCurrentUser);
    expect(user).toMatchObject({ id: sales.user.id, roles: ["sales"], isActive: true });
    expect(JSON.stringify(user)).not.toMatch(/argon2|token|search/i);
    expect(await app.as(app.client(), auth.getCurrentUser)).toBeNull();
    expect(await app.asSystem(auth.getCurrentUser)).toBeNull();
  });

  test("an empty list of roles lets nobody in, and no request means no access", async () => {
    const admin = await app.signedIn("admin");
    await expect(app.as(admin, () => auth.requireAnyRole([]))).rejects.toMatchObject({
      code: "AUTH_FORBIDDEN",
    });
    await expect(auth.listUsers()).rejects.toThrow("outside a request");
  });

  test("requests under way at once each see their own user", async () => {
    const clients = await Promise.all([1, 2, 3, 4].map(() => app.signedIn("sales")));
    const many = [...clients, ...clients, ...clients];
    const pages = await Promise.all(many.map((client) => client.get("/test-orders")));
    for (const [at, page] of pages.entries()) {
      expect(page.text).toContain(`Orders for ${many[at].user.name} `);
    }
  });
});

describe("changes while someone browses", () => {
  test("a role change, deactivation and reactivation each hold on the next request", async () => {
    const person = await app.signedIn("sales", "photographer");
    const { id } = person.user;
    expect((await person.get("/test-orders")).status).toBe(200);

    await app.asSystem(() => auth.removeRoles(id, ["sales"]));
    expect((await person.get("/test-orders")).status).toBe(403);

    await app.asSystem(() => auth.deactivateUser(id));
    expect(await app.sql`select from session where user_id = ${id}`).toHaveLength(0);
    expect(outcomeOf(await person.get(HOME))).toBe("sent to login");

    await app.asSystem(() => auth.reactivateUser(id));
    expect(await person.isSignedIn()).toBe(false);
    expect((await person.signIn(person.user.email)).location).toBe(HOME);
  });

  test("a session is refused once its owner is inactive, however that came about", async () => {
    const person = await app.signedIn("sales");
    await app.sql`update "user" set is_active = false where id = ${person.user.id}`;
    expect(await person.isSignedIn()).toBe(false);
  });
});

describe("error pages", () => {
  test.runIf(IS_404_OURS)(
    "403, 404 and 500 are friendly, keep the way to sign out, and give nothing away",
    async () => {
      const person = await app.signedIn("photographer");
      const pages = [
        await person.get("/admin/users"),
        await person.get("/nowhere"),
        await person.get("/test-studio/broken"),
      ];
      expect(pages.map((page) => page.status)).toEqual([403, 404, 500]);
      expect(pages[0].text).toContain("You don't have permission to perform this action");
      expect(pages[1].text).toContain("Page not found");
      expect(pages[2].text).toContain("Something went wrong");
      for (const page of pages) expect(page.text).toContain("Sign out");
      expect(pages[2].body).not.toContain("secret cause");
      expect((await (await app.signedIn("sales")).get("/test-feed?broken")).body).not.toContain(
        "secret cause",
      );
      expect(app.logged("Request failed").at(-1).error.message).toBe("the secret cause");
    },
  );
});

describe("/auth/check", () => {
  test("answers with the user in the body and the headers", async () => {
    const person = await app.signedIn("sales", "photographer");
    for (const path of ["/auth/check", "/auth/check?role=admin&role=sales", "/AUTH/check/"]) {
      const answer = await person.get(path);
      expect(answer.json()).toMatchObject({ id: person.user.id, roles: ["sales", "photographer"] });
      expect(answer.headers).toMatchObject({
        "x-auth-user-id": person.user.id,
        "x-auth-email": person.user.email,
        "x-auth-roles": "sales,photographer",
        "cache-control": "no-store",
      });
    }
  });

  test("answers 401 and 403 with a code and a message", async () => {
    const anonymous = await app.client().get("/auth/check", { "x-forwarded-uri": "/a?b=1&c=2" });
    expect(anonymous.headers["x-auth-login"]).toBe("/login?redirectTo=%2Fa%3Fb%3D1%26c%3D2");
    expect([anonymous.status, anonymous.json()]).toEqual([
      401,
      { code: "AUTH_UNAUTHORIZED", message: "Please login to continue" },
    ]);
    const sales = await app.signedIn("sales");
    for (const query of ["role=admin", "role=owner", "role=", "role=sales,admin"]) {
      const answer = await sales.get(`/auth/check?${query}`);
      expect([answer.status, answer.json().code, answer.headers["x-auth-email"]]).toEqual([
        403,
        "AUTH_FORBIDDEN",
        undefined,
      ]);
    }
  });
});

test("the middleware in the docs guards a separate app, and stays shut if Gatehouse is down", async () => {
  const other = createServer((request, response) =>
    requireStaff(request.url === "/down" ? "http://127.0.0.1:1" : app.url, "sales")(
      request,
      response,
      () => response.end(request.user.name),
    ),
  ).listen(0, "127.0.0.1");
  await once(other, "listening");
  onTestFinished(() => other.close());
  const there = async (who) =>
    Object.assign(await visitor(who), { url: `http://127.0.0.1:${other.address().port}` });
  const sales = await there("sales");
  expect((await sales.get("/test-orders")).body).toBe(sales.user.name);
  expect((await sales.get("/down")).status).toBe(503);
  expect((await (await there("admin")).get("/test-orders")).status).toBe(403);
  expect((await (await there("anonymous")).get("/test-orders")).location).toBe(
    "/login?redirectTo=%2Ftest-orders",
  );
});

test("a browser gets the styled page from a refused export or cross-site post, and a program gets JSON", async () => {
  const sales = await app.signedIn("sales");
  const page = await sales.get("/admin/users/export.csv", { accept: "text/html" });
  expect([page.status, page.text]).toEqual([403, expect.stringMatching(/Sign out.*Not allowed/)]);
  expect((await sales.get("/admin/users/export.csv")).json().code).toBe("AUTH_FORBIDDEN");
  for (const path of ["/profile", "/logout"]) {
    const refused = await sales.post(path, {}, { origin: "https://other.example" });
    expect([refused.status, refused.body]).toEqual([
      403,
      expect.stringMatching(/stylesheet.*sent from another site/s),
    ]);
  }
});

describe("a private loader", () => {
  test.each(["/test-dogs/1/card", "/mixed/open"])(
    "above the public %s never runs for a visitor",
    async (path) => {
      const parents = "../tests/support/module/dog,mixed";
      for (const address of [path, `${path}/`, `${path}.data`, `${path}.data?_routes=${parents}`]) {
        for (const answer of [await app.client().get(address), await app.client().post(address)]) {
          expect(answer.body, address).not.toContain("private price");
        }
      }
      expect((await app.client().get(path)).location).toContain("/login");
      expect((await (await app.signedIn("sales")).get(path)).text).toContain(
        "private price 3 litters",
      );
    },
  );

  test("is not that of a layout whose every route is public", async () => {
    expect((await app.client().get("/all-public")).text).toContain("3 litters");
  });
});
