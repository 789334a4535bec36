import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { rememberBrowser } from "~/platform/http/known-browser";
import { ownApp, sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { routeTable } from "../support/source-build";

const app = sharedApp();
const everyPath = ({ id }) => [
  ...routeTable
    .filter(({ id }) => /^routes\/(?!robots)/.test(id))
    .map(({ pattern }) => pattern.replace(":id", id)),
  "/test-feed",
  "/test-orders",
];

describe("cross-site posts", () => {
  test.each([
    { origin: "https://other.example" },
    { origin: "null" },
    { origin: "null", "sec-fetch-site": "cross-site" },
    { origin: "http://127.0.0.1:1" },
    { origin: "https://other.example", "x-forwarded-host": "other.example" },
    { "sec-fetch-site": "cross-site", origin: "" },
    { "sec-fetch-site": "same-site" },
  ])("are refused on every route: %j", async (headers) => {
    const admin = await app.signedIn("admin", "sales");
    for (const path of everyPath(admin.user).flatMap((each) => [each, `${each}.data`])) {
      expect((await admin.post(path, {}, headers)).status, path).toBe(403);
    }
    expect((await admin.send("DELETE", "/test-feed", { headers })).status).toBe(403);
    expect(await admin.isSignedIn()).toBe(true);
  });

  test.each(["", ".data"])(
    "are not our own, where a proxy hides the referrer (%j)",
    async (end) => {
      const headers = { origin: "null", "sec-fetch-site": "same-origin" };
      const [browser, { email }] = [app.client({ headers }), await app.addUser()];
      await browser.post(`/login${end}`, { email, password: PASSWORD }, headers);
      expect(await browser.isSignedIn()).toBe(true);
      await browser.post(`/logout${end}`, {}, headers);
      expect(await browser.isSignedIn()).toBe(false);
    },
  );

  test("no GET changes anything", async () => {
    const [admin, other] = [await app.signedIn("admin"), await app.signedIn("sales")];
    const link = await app.resetLink(other.user.email);
    await app.outboxSettled();
    const state = () => app.snapshot({ except: ["audit_event"] });
    const before = await state();
    const query = `?intent=end-sessions&change=deactivate&user=${other.user.id}&name=X&email=${other.user.email}`;
    for (const path of [...everyPath(other.user).map((each) => each + query), link]) {
      await admin.get(path);
    }
    expect(await state()).toBe(before);
  });
});

describe("headers", () => {
  test("every response has them, and none is cached or shared with other origins", async () => {
    const admin = await app.signedIn("admin");
    for (const path of [...everyPath(admin.user), "/profile.data"]) {
      const { headers } = await admin.get(path, { origin: "https://other.example" });
      expect(headers, path).toMatchObject({
        "x-content-type-options": "nosniff",
        "referrer-policy": "same-origin",
        "cache-control": "no-store",
      });
      expect(headers["content-security-policy"]).toMatch(
        /object-src 'none'; base-uri 'none'; frame-ancestors 'none'/,
      );
      expect(headers["content-security-policy"].replace(/style-src [^;]*/, "")).not.toContain(
        "unsafe",
      );
      expect(Object.keys(headers).join()).not.toMatch(/access-control|strict-transport/);
    }
  });

  test("each page has a new nonce, and every script carries it", async () => {
    await app.addUser();
    const pages = [await app.client().get("/login"), await app.client().get("/login")];
    const nonces = pages.map(
      ({ headers }) => /'nonce-(.+?)'/.exec(headers["content-security-policy"])[1],
    );
    expect(nonces[0]).not.toBe(nonces[1]);
    for (const script of pages[0].body.match(/<script[^>]*>/g)) {
      expect(script).toContain(`nonce="${nonces[0]}"`);
    }
  });

  test.each(["127.0.0.1", "localhost"])(
    "the default install signs in at %s, with a cookie that is not Secure",
    async (name) => {
      const host = `${name}:${new URL(app.url).port}`;
      const answer = await app
        .client()
        .signIn((await app.addUser()).email, PASSWORD, { host, origin: `http://${host}` });
      expect(answer.headers["set-cookie"][0]).toMatch(
        /^gatehouse.session=[^;]+; Max-Age=\d+; Path=\/; HttpOnly; SameSite=Lax$/,
      );
    },
  );
});

describe("behind a TLS proxy that rewrites Host", () => {
  const secure = sharedApp({ APP_URL: "https://staff.example.com" });
  const browser = () =>
    secure.client({ headers: { host: "10.0.0.5:3000", "x-forwarded-host": "evil.example" } });
  const origin = { origin: "https://staff.example.com" };

  test("forms work, every cookie is __Host- and Secure, and HSTS is on", async () => {
    const client = browser();
    const answer = await client.signIn((await secure.addUser()).email, PASSWORD, origin);
    expect(answer.headers["strict-transport-security"]).toBe("max-age=31536000; includeSubDomains");
    expect(await client.isSignedIn()).toBe(true);
    const cookies = [
      ...answer.headers["set-cookie"],
      ...(await client.post("/logout", {}, origin)).headers["set-cookie"],
    ];
    expect(cookies).toHaveLength(5);
    for (const cookie of cookies) {
      expect(cookie).toMatch(/^__Host-gatehouse\..*; Path=\/; HttpOnly; Secure; SameSite=Lax$/);
    }
  });

  test("mailed links use APP_URL, whatever the request says", async () => {
    const { email } = await secure.addUser();
    await browser().post(
      "/forgot-password",
      { email },
      { host: "evil.example", origin: "https://evil.example" },
    );
    expect((await secure.mailbox.take(email)).text).toContain(
      "https://staff.example.com/reset-password?token=",
    );
  });
});

describe("bodies", () => {
  test.each([
    ["declared", { "content-length": 10_000_000 }],
    ["chunked", { "transfer-encoding": "chunked" }],
  ])("one over 64 KB, %s, gets 413 before it has all been sent", async (_how, framing) => {
    const headers = { "content-type": "application/x-www-form-urlencoded", ...framing };
    const upload = request(`${app.url}/login`, { method: "POST", headers }).on("error", () => {});
    upload.write(`email=${"x".repeat(66_000)}`);
    const [response] = await once(upload, "response");
    expect([response.statusCode, await text(response)]).toEqual([
      413,
      expect.stringContaining("64 KB"),
    ]);
    upload.destroy();
  });

  test("a small chunked form is read as usual", async () => {
    const { email } = await app.addUser();
    expect(
      (await app.client().signIn(email, PASSWORD, { "transfer-encoding": "chunked" })).status,
    ).toBe(302);
  });

  test.each([
    [
      "JSON",
      { body: '{"email":"a@example.com"}', headers: { "content-type": "application/json" } },
    ],
    ["nothing", {}],
    [
      "broken multipart",
      { body: "--x\r\nnonsense", headers: { "content-type": "multipart/form-data; boundary=x" } },
    ],
    [
      "a bad intent",
      {
        body: "__intent__=not-json",
        headers: { "content-type": "application/x-www-form-urlencoded" },
      },
    ],
    [
      "NULs",
      {
        body: "email=%00&name=%00&password=%00&currentPassword=%00&user=%00",
        headers: { "content-type": "application/x-www-form-urlencoded" },
      },
    ],
  ])("%s in a form's body is a 4xx", async (_what, message) => {
    const admin = await app.signedIn("admin");
    const forms = [
      "/login",
      "/forgot-password",
      "/reset-password?token=%00",
      "/profile",
      "/profile/password",
      "/profile/email",
      "/admin/users/new",
      "/admin/users/import",
      "/admin/users/bulk",
      `/admin/users/${admin.user.id}`,
    ];
    for (const path of forms) {
      expect(String((await admin.send("POST", path, message)).status), path).toMatch(/^4/);
    }
  });

  test("odd methods and addresses are refused", async () => {
    expect((await app.client().send("TRACE", "/")).status).toBe(405);
    expect((await app.client().get("http://other.example/")).status).toBe(400);
    expect((await app.client().get("//other.example/")).status).toBe(404);
  });

  test("a client that never finishes its headers is cut off", async () => {
    const socket = connect(new URL(app.url).port, "127.0.0.1");
    socket.write("GET /login HTTP/1.1\r\nHost: slow\r\n");
    expect(await text(socket)).toContain("408 Request Timeout");
  });
});

test("headers stay under the 4 KB that nginx allows, on a browser that 30 accounts have used", async () => {
  const own = await ownApp({ APP_URL: "https://staff.example.com" });
  const browser = own.client();
  const origin = { origin: "https://staff.example.com" };
  await own.as(browser, () => {
    for (let count = 0; count < 30; count++) rememberBrowser(`person${count}@example.org`);
  });
  await browser.post("/logout", {}, origin);
  const { email, id } = await own.addUser({ roles: ["admin"] });
  const signIn = (redirectTo) =>
    browser.post(
      `/login?${new URLSearchParams({ redirectTo })}`,
      { email, password: PASSWORD, shared: "on" },
      origin,
    );
  const [plain, awkward] = ["a".repeat(1980), "&é".repeat(900)].map(
    (text) => `/test-orders?q=${text}`,
  );
  const answers = [
    await own.client().get(encodeURI(awkward)),
    await own.client().get("/auth/check", { "x-forwarded-uri": `/a?${"&".repeat(1980)}` }),
    await signIn(plain),
    await signIn(awkward),
    await browser.post(
      "/admin/users/bulk",
      { user: id, change: "add:sales", list: awkward },
      origin,
    ),
  ];
  for (const { headers } of answers) {
    const lines = Object.entries(headers).flatMap(([name, values]) =>
      [values].flat().map((value) => `${name}: ${value}\r\n`),
    );
    expect(lines.join("").length).toBeLessThan(4050);
  }
  expect(answers.slice(2).map(({ location }) => location)).toEqual([
    plain,
    "/test-orders",
    "/admin/users",
  ]);
});

test("a response with a cookie of the route's own is not cacheable", async () => {
  const caching = async (path) => {
    const { headers } = await app.client().get(path);
    return [headers["cache-control"], headers["cdn-cache-control"]];
  };
  expect(await caching("/test-visits")).toEqual(["public, max-age=60", "max-age=60"]);
  expect(await caching("/test-visits?counted")).toEqual(["no-store", undefined]);
});
