// `access`, and how a refusal reaches a script. The table is in `support/module/register.ts`.

import { data, redirect } from "react-router";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import * as auth from "~/auth.server";
import { requestContext } from "~/platform/runtime/context";
import { homeLinks } from "~/registry.server";
import { redirectWithFlash } from "~/ui.server";
import { script, sharedApp } from "../support/app";
import { addressesOf, HOME } from "../support/matrix";

const app = sharedApp();
const JSON_ONLY = { accept: "application/json" };
const as = {};
let ran;
beforeAll(async () => {
  for (const role of ["sales", "kennel_staff", "photographer", "admin"])
    as[role] = await app.signedIn(role);
});
beforeEach(() => {
  ran = new Set();
  const note = (what) => () => void ran.add(what);
  script({ middleware: note("middleware"), loader: note("loader"), action: note("action") });
});

describe("access", () => {
  test.each([
    ["/listed", "listed", "sales kennel_staff", "sales photographer"],
    ["/listed/:id", "listed-child", "sales kennel_staff", "sales photographer"],
    ["/listed/narrow", "listed-narrow", "kennel_staff", ""],
    ["/listed/wide", "listed-wide", "sales kennel_staff", "sales photographer"],
  ])(
    "holds for %s however it is asked for, before any of its code",
    async (pattern, id, get, post) => {
      for (const path of [...addressesOf(pattern, {}, id), pattern.replace("/l", "/%6c")]) {
        for (const [role, client] of Object.entries(as)) {
          for (const method of ["GET", "HEAD", "POST", "PUT", "DELETE"]) {
            ran.clear();
            const { status } = await client.send(method, path);
            const isRead = ["GET", "HEAD"].includes(method);
            const what = `${method} ${path} as ${role}`;
            if (!(isRead ? get : post).includes(role))
              expect([status, [...ran]], what).toEqual([403, []]);
            else expect([...ran], what).toContain(isRead ? "loader" : "action");
            if (!get.includes(role)) expect([...ran], what).not.toContain("loader");
          }
        }
      }
    },
  );

  test.each(["/test-kennels/archive"])(
    "holds for %s, a child with an absolute path",
    async (path) => {
      script({ loader: ({ pattern }) => pattern });
      expect((await as.sales.get(path)).text).not.toContain("test-kennels/test-kennels");
      expect([(await as.sales.get(path)).status, (await as.admin.get(path)).status]).toEqual([
        200, 403,
      ]);
    },
  );

  test.each([
    ["returns data", () => ({ isSaved: true }), "That has been sent"],
    ["refuses", () => data({}, 400), "That was not accepted"],
    ["redirects to its page", () => redirect("/listed"), "That has been sent"],
    [
      "throws that redirect",
      () => Promise.reject(redirectWithFlash("/listed/7", "Saved it.")),
      "Saved it.",
    ],
    ["redirects elsewhere", () => redirectWithFlash("/profile", "Saved it."), "Your profile"],
  ])("never refuses someone who may only post, once the action %s", async (_how, action, words) => {
    script({ action });
    const page = await as.photographer.submit("/listed");
    expect([page.status, page.text]).toEqual([200, expect.stringContaining(words)]);
  });

  test("shows a link with no roles to those who can open it", async () => {
    const links = ["/listed/7?x=1", "/listed/narrow", "/other-app"];
    homeLinks.push(...links.map((to) => ({ to, label: to, description: "" })));
    onTestFinished(() => homeLinks.splice(-3));
    const shown = async (role) => {
      const { text } = await as[role].get(HOME);
      return links.map((to) => text.includes(to));
    };
    expect(await shown("kennel_staff")).toEqual([true, true, true]);
    expect(await shown("sales")).toEqual([true, false, true]);
    expect(await shown("admin")).toEqual([false, false, true]);
  });
});

describe("a script that asks for JSON", () => {
  test.each(["/test-orders", "/test-feed", "/admin/users/export.csv"])(
    "is refused %s with a code and a message alone",
    async (path) => {
      const [ended, temporary] = [
        await app.signedIn("sales"),
        await app.signIn(await app.addUser({ mustChangePassword: true })),
      ];
      await app.asSystem(() => auth.endUserSessions(ended.user.id));
      for (const [client, status, code] of [
        [app.client(), 401, "AUTH_UNAUTHORIZED"],
        [ended, 401, "AUTH_SESSION_EXPIRED"],
        [temporary, 403, "AUTH_PASSWORD_CHANGE_REQUIRED"],
        [as.photographer, 403, "AUTH_FORBIDDEN"],
      ]) {
        for (const answer of [await client.get(path, JSON_ONLY), await client.postJson(path, {})])
          expect([answer.status, answer.json()]).toEqual([
            status,
            { code, message: expect.any(String) },
          ]);
      }
    },
  );

  test("gets a 400 for a body that is not JSON, or not a form", async () => {
    script({ action: async ({ request }) => ({ got: await request.json() }) });
    expect((await as.sales.postJson("/scripted", { dog: "Rex" })).text).toContain("Rex");
    expect((await as.sales.postJson("/scripted", "{")).json().message).toContain("not JSON");
    expect((await as.sales.post("/scripted")).status).toBe(400);
    script({ action: ({ request }) => request.formData() });
    expect((await as.sales.postJson("/scripted", {})).status).toBe(400);
  });
});

test.each([
  ["a fetcher", "/listed/1.data?q=1&_routes=listed-child", "/test-orders?page=2"],
  ["a navigation", "/listed/1.data?q=1", "/listed/1?q=1"],
  [
    "a navigation that skips a loader",
    "/listed/1.data?q=1&_routes=frame,listed-child",
    "/listed/1?q=1",
  ],
])("after sign-in, %s leads to the page that the person wanted", async (_what, path, page) => {
  const { body } = await app.client().get(path, { referer: `${app.url}/test-orders?page=2` });
  expect(body).toContain(`/login?redirectTo=${encodeURIComponent(page)}`);
});

describe("runAsService", () => {
  const inWebhook = (work) =>
    app.as(as.admin, () => {
      Object.assign(requestContext(), { isWebhook: true, session: "barred" });
      return auth.runAsService("Payments", work);
    });

  test("gives a webhook what any signed-in person may call, and no more", async () => {
    expect((await inWebhook(auth.listStaff)).length).toBeGreaterThan(3);
    for (const call of [
      auth.requireUser,
      () => auth.requireRole("sales"),
      auth.listUsers,
      auth.signOutEveryone,
    ])
      await expect(inWebhook(call)).rejects.toMatchObject({ code: "AUTH_UNAUTHORIZED" });
  });

  test("names a job in its own audit rows and in ours", async () => {
    const person = await app.addUser();
    await app.asSystem(() => auth.runAsService("Payroll", () => auth.deactivateUser(person.id)));
    expect((await as.admin.get("/admin/audit")).text).toContain(
      `Payroll deactivated ${person.name}`,
    );
  });

  test("is refused on a public page, and to an admin", async () => {
    script({ loader: () => auth.runAsService("Sneak", auth.listStaff) });
    expect((await app.client().get("/open-scripted")).status).toBe(403);
    expect((await as.admin.get("/scripted")).status).toBe(403);
  });
});
