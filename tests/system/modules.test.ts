import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer, get, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/browser.js";
import { Client, PASSWORD } from "../support/client";
import { createDatabase } from "../support/database";
import { gatehouse, OWNER, SECRET, startServer } from "../support/process";
import { CREATE_OWNER, oneLine } from "../support/sandbox";
import { freePort, until } from "../support/wait";
import { startWorkerd } from "../workers/workerd";
import { withFixtureModules } from "./shared-builds";

let checkout;
let cdn;
let slowAnswer;

beforeAll(async () => {
  checkout = await withFixtureModules();
  await checkout.sh("npm run build:worker");
  cdn = createServer(({ url }, response) => {
    if (url === "/slow") slowAnswer = response;
    else if (url === "/widget.js") response.end("window.widget = true");
    else
      response
        .setHeader("content-type", "image/svg+xml")
        .end('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  }).listen(0, "127.0.0.1");
  await once(cdn, "listening");
});
afterAll(() => cdn.close());

/** The fixture modules on a host, with an owner who is an admin and in sales. */
function running(host) {
  const site = {};
  beforeAll(async () => {
    const database = await createDatabase();
    const env = { DATABASE_URL: database.url, AUTH_SECRET: SECRET };
    const own = { KENNEL_SIZE: "40", CDN: `http://localhost:${cdn.address().port}` };
    writeFileSync(
      join(checkout.folder, ".env"),
      Object.entries(own)
        .map((pair) => pair.join("="))
        .join("\n"),
    );
    const command = { env, cwd: checkout.folder, script: checkout.script };
    await gatehouse(CREATE_OWNER[0], { ...command, ...CREATE_OWNER[1] });
    await database.sql`update "user" set roles = '{sales,admin}'`;
    const server = await (host === "node"
      ? startServer(command)
      : startWorkerd({ ...env, ...own }, { root: checkout.folder }));
    const owner = new Client(server.url);
    await owner.signIn(OWNER.email);
    const cookie = [...owner.cookies].map((pair) => pair.join("=")).join("; ");
    Object.assign(site, {
      ...database,
      command,
      server,
      owner,
      cookie,
      visitor: new Client(server.url),
    });
  });
  afterAll(async () => {
    await site.server.stop();
    await site.drop();
  });
  return site;
}

describe.each(["node", "workerd"])("on %s", (host) => {
  const site = running(host);

  test("a site page is public, cacheable and its own, even for someone signed in", async () => {
    const page = await site.owner.get("/");
    expect(page.headers["cache-control"]).toBe("public, max-age=60");
    expect(page.body).toMatch(/<title>Willow Kennels<.*name="description".*/);
    expect(page.body).toContain('rel="canonical"');
    expect(page.body).not.toMatch(/Olive|olive@|noindex|masthead|rel="stylesheet"/);
    expect(await site.visitor.get("/puppies/sold")).toMatchObject({
      status: 404,
      text: expect.stringContaining("has a home"),
    });
  });

  test("a response that read the session is never publicly cacheable", async () => {
    for (const path of ["/puppies/rex", "/puppies/rex.data", "/dogs", "/dogs.data"]) {
      const { body, headers } = await site.owner.get(path);
      expect(
        [body.includes("Olive"), headers["cache-control"], headers["cdn-cache-control"]],
        path,
      ).toEqual([true, "no-store", undefined]);
    }
    expect((await site.visitor.get("/puppies/rex")).headers["cache-control"]).toBe("no-store");
    expect((await site.owner.get("/puppies/late")).body).not.toContain("Olive");
    expect((await site.visitor.get("/dogs/prices")).headers["cache-control"]).toBe(
      "public, max-age=60",
    );
  });

  test("the staff's home is /staff, and links, redirects and robots.txt follow", async () => {
    expect((await new Client(site.server.url).signIn(OWNER.email)).location).toBe("/staff");
    expect((await site.owner.get("/login?redirectTo=//evil.example")).location).toBe("/staff");
    const home = await site.owner.get("/staff");
    expect(home.text).toMatch(/Home Dogs Photos.*Users.*Hello, Olive.*The dogs/);
    expect(home.body).not.toContain('href="/"');
    const { body } = await site.visitor.get("/robots.txt");
    expect(body).toMatch(/^Disallow: \/admin\/$/m);
    expect(body).not.toMatch(/Disallow: \/(\$?$|puppies)/m);
  });

  test("a module's * route is private", async () => {
    expect((await site.visitor.get("/any/thing")).location).toContain("/login");
    expect((await site.owner.get("/any/thing")).text).toContain("Staff only");
  });

  test("a guard that is not awaited lets nobody in", async () => {
    const { owner, server, sql } = site;
    const answers = [
      await owner.get("/dogs/slip"),
      await owner.get("/dogs/slip.data"),
      await owner.post("/dogs/slip"),
      await owner.post("/dogs/slip.data?atomic"),
    ];
    for (const { status, body } of answers)
      expect([status, body.includes("secret")]).toEqual([403, false]);
    expect(await sql`select from dog where name = 'Slipped'`).toHaveLength(0);
    expect((await owner.get("/dogs/slip?caught")).text).toContain("the secret");
    const logged = () => (server.output ?? server.stdout).match(/dogs\/slip.*Missing await/g);
    await expect.poll(logged).toHaveLength(4);
  });

  test("a webhook takes a post from any origin, and never has a session", async () => {
    for (const origin of ["https://pay.example", site.server.url]) {
      const answer = await site.owner.post("/hooks/payment/7", { paid: "yes" }, { origin });
      expect(answer.json()).toEqual({ id: "7", body: "paid=yes", user: null });
    }
    for (const path of ["/dogs", "/", "/hooks/payment"]) {
      expect((await site.owner.post(path, {}, { origin: "https://pay.example" })).status).toBe(403);
    }
  });

  test("a job runs as the system, with its settings, on one instance at a time", async () => {
    const second = host === "node" && (await startServer(site.command));
    if (second) onTestFinished(() => second.stop());
    const rows = await until(async () => {
      if (!second) await Promise.all([site.server.runCron(), site.server.runCron()]);
      const found = await site.sql`select * from audit_event where kind like 'count_%' order by id`;
      return found.count >= (second ? 10 : 4) && found;
    });
    expect(rows.map(({ kind }) => kind)).toEqual(
      rows.map((_, at) => (at % 2 ? "count_ended" : "count_began")),
    );
    expect(rows[0]).toMatchObject({ subject_name: "1 staff, room for 40", actor_id: null });
    expect((site.server.output ?? site.server.stdout).match(/Job failed/g)).toHaveLength(1);
  });

  test("deferred data streams", async () => {
    slowAnswer = undefined;
    const [response] = await once(
      get(`${site.server.url}/dogs/report`, { headers: { cookie: site.cookie } }),
      "response",
    );
    let page = "";
    response.on("data", (chunk) => {
      page += chunk;
    });
    await until(() => page.includes("Counting") && slowAnswer);
    slowAnswer.end("Seven dogs");
    await once(response, "end");
    expect(page).toContain("<h1>Seven dogs</h1>");
  });
});

describe("on the production build", () => {
  const site = running("node");

  async function add(name, roles) {
    const person = { name, roles, email: `${name}@example.com`, password: PASSWORD };
    return (await site.owner.post("/admin/users/new", person)).location.split("/").pop();
  }

  test("sales staff see colleagues' names, and their changes are on the audit page", async () => {
    const [ana] = [
      await add("Ana", "kennel_staff"),
      await add("Zed", "kennel_staff"),
      await add("Bo", "kennel_staff"),
    ];
    await add("Sam", "sales");
    const sam = new Client(site.server.url);
    await sam.signIn("sam@example.com");
    await sam.post("/dogs", { name: "<b>Rex</b>", keeper: ana });
    expect((await sam.post("/dogs", { name: "Undone", keeper: "nobody" })).status).toBe(500);
    await site.owner.post(`/admin/users/${ana}/deactivate`);
    expect((await sam.get("/dogs")).text).toContain("<b>Rex</b> kept by Ana. Keepers: Bo, Zed.");

    const page = await site.owner.get("/admin/audit?kind=dog_updated");
    expect(page.text).toMatch(
      /Dog updated: <b>Rex<\/b>, by Sam (chip: {"no":7} · )?weight from 3 to 4.5/,
    );
    expect(page.body).toContain('<a href="/dogs">Dog updated');
    expect(page.text).not.toContain("Undone");
    expect((await site.owner.get("/admin/audit/export.csv?kind=dog_updated")).body).toMatch(
      /dog_updated,.*Rex.*,\/dogs,[\d :-]+\r\n$/,
    );
  });

  test("a loader's own refused fetch is no database outage", async () => {
    expect((await site.owner.get(`/dogs/supplier?port=${await freePort()}`)).status).toBe(500);
    expect(site.server.stdout).not.toContain("Database unavailable");
  });

  test("a bad setting of a module's stops the start in one line", async () => {
    const env = { ...site.command.env, KENNEL_SIZE: "many" };
    expect(await gatehouse([], { ...site.command, env })).toMatchObject(oneLine("KENNEL_SIZE"));
  });

  test("an upload has its own size and time, and an ordinary form does not", async () => {
    async function slowly(path, seconds, size = 100_000) {
      const headers = {
        cookie: site.cookie,
        "content-type": "application/x-www-form-urlencoded",
        "content-length": size + 6,
      };
      const post = request(site.server.url + path, { method: "POST", headers }).on(
        "error",
        () => {},
      );
      post.write("photo=");
      sleep(seconds * 1000).then(() => post.end("x".repeat(size)));
      const [response] = await once(post, "response");
      return [
        response.statusCode,
        /<h1>(.*?)<\/h1>/.exec((await text(response)).replaceAll("<!-- -->", ""))[1],
      ];
    }
    expect(
      await Promise.all([
        slowly("/photos", 33),
        slowly("/photos/quick", 3),
        slowly("/profile", 33, 9),
        slowly("/photos", 0, 25e6),
        slowly("/photos", 0, 26e6),
      ]),
    ).toEqual([
      [200, "Photos: 100000"],
      [408, "That took too long"],
      [408, "That took too long"],
      [200, "Photos: 25000000"],
      [413, "Too large"],
    ]);
  });

  test("content sources hold across client navigation, and a module's scripts stay off our pages", async () => {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu"],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ baseURL: site.server.url });
    await page
      .context()
      .addCookies(
        [...site.owner.cookies].map(([name, value]) => ({ name, value, url: site.server.url })),
      );
    const settled = (heading) =>
      page.waitForFunction((start) => {
        const title = document.querySelector("h1");
        return (
          title?.textContent.includes(start) &&
          Object.keys(title).some((key) => key.startsWith("__react"))
        );
      }, heading);
    /** Follows a link, and says whether the document is still the same one. */
    async function follow(name, heading) {
      await page.evaluate("window.before = true");
      if (name === "Users") await page.locator("summary", { hasText: "Admin" }).click();
      await page.getByRole("link", { name, exact: true }).click();
      await settled(heading);
      return page.evaluate("window.before === true");
    }

    await page.goto("/");
    await settled("Welcome");
    expect(await follow("Staff", "Hello")).toBe(false);
    expect(await follow("Dogs", "Keepers")).toBe(true);
    expect(await page.title()).toBe("All our dogs");
    await page.waitForFunction(() => document.querySelector("main img").naturalWidth === 9);
    expect(await follow("Photos", "Photos")).toBe(false);
    await page.waitForFunction(() => window.widget);
    expect(await follow("Users", "Users")).toBe(false);
    await expect(
      page.addScriptTag({ url: `http://localhost:${cdn.address().port}/widget.js` }),
    ).rejects.toThrow();

    expect((await page.goto("/dogs/map")).headers()["content-security-policy"]).toMatch(
      /^script-src \* /,
    );
    await settled("Map");
    expect(await follow("Users", "Users")).toBe(false);
  });
});
