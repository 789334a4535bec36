// The examples in the module docs that start with their own path, built into a checkout and used.
import { createHmac } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/browser.js";
import { Client } from "../support/client";
import { createDatabase } from "../support/database";
import { startMailbox } from "../support/mailbox";
import { gatehouse, OWNER, SECRET, startServer } from "../support/process";
import { CREATE_OWNER } from "../support/sandbox";
import { copyCheckout, expectPage, fromDocs } from "./tools";

const ROUTE = 'import { route } from "@react-router/dev/routes";\n\n';
const AROUND_THEM = {
  "enquiries/routes.ts": `${ROUTE}export const site = [route("enquire", "modules/enquiries/enquire.tsx"), route("*", "modules/enquiries/lost.tsx")];`,
  "enquiries/lost.tsx": "export default function Lost() { return <h1>Gone for a walk</h1>; }",
  "litters/routes.ts": `${ROUTE}export default [route("litters/:id", "modules/litters/edit.tsx")];`,
  "albums/routes.ts": `${ROUTE}export default [route("albums", "modules/albums/upload.tsx")];`,
};

/** Follows "A field for some roles only", with the access that the page shows before it. */
function keepPriceToSales(manual) {
  const edit = (file, change) => checkout.edit(`app/modules/dogs/${file}`, change);
  edit("module.server.ts", (source) =>
    source.replace(/access: .*\n/, fromDocs("modules", '"/dogs/new"')),
  );
  edit(
    "items.server.ts",
    (source) =>
      source.replace("{ recordAudit", "{ hasRole, requireUser, recordAudit") +
      fromDocs("modules", "function visible"),
  );
  for (const [, file, from, to] of manual.matchAll(
    /^\| `(\S+\.tsx?)` \| `(.+?)` \| `(.+?)` \|$/gm,
  )) {
    edit(file, (source) =>
      source.replace(from, to).replace(' } from "./items.server"', ", visible$&"),
    );
  }
  edit("details.tsx", (source) =>
    source.replace(/\[LABELS\.price.*\]/, "...(price === undefined ? [] : [$&])"),
  );
  edit("form.tsx", (source) =>
    `import { useUser } from "~/ui";\n${source}`
      .replace("): ReactNode {", '$& const isSales = useUser()?.roles.includes("sales");')
      .replace(/<TextField field={fields.price}.*/, "{isSales && $&}"),
  );
}

let checkout;
let browser;

beforeAll(async () => {
  checkout = await copyCheckout();
  await checkout.sh("npm run new-module -- dogs");
  const pages = ["modules", "module-reference", "module-forms"].map((page) =>
    readFileSync(`docs/${page}.md`, "utf8"),
  );
  const examples = [
    ...pages.join().matchAll(/^```\w+\n\/[/*] app\/modules\/(\S+)[ */]*\n(.*?)^```/gms),
  ];
  for (const [name, code] of [
    ...examples.map((match) => match.slice(1)),
    ...Object.entries(AROUND_THEM),
  ]) {
    const path = join(checkout.folder, "app/modules", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
  }
  keepPriceToSales(pages[0]);
  // What Tailwind writes: a reset, and utilities, in its layers.
  checkout.edit(
    "app/modules/puppies/puppies.css",
    (css) => `@layer theme, base, components, utilities;
      @layer base { * { margin: 0; padding: 0 } h1 { font-size: inherit } }
      @layer utilities { .lead, h1 { color: rgb(1 2 3) } input { width: 100px } } ${css}`,
  );
  await checkout.sh("for name in albums puppies litters; do npm run db:generate -- $name; done");
  await checkout.build();
  browser = await chromium.launch({ executablePath: findChromium() });
});
afterAll(async () => {
  await browser?.close();
  checkout.remove();
});

test("they pass the type checker, and their own test", async () => {
  await checkout.sh("npm run typecheck && npx vitest run app/modules/enquiries");
});

describe.each([false, true])("with scripts %s", (javaScriptEnabled) => {
  const site = {};
  beforeAll(async () => {
    const [database, mailbox] = [await createDatabase(), await startMailbox()];
    const env = {
      DATABASE_URL: database.url,
      AUTH_SECRET: SECRET,
      SMTP_URL: mailbox.url,
      SALE_SECRET: "s",
    };
    const command = { env, cwd: checkout.folder, script: checkout.script };
    await gatehouse(CREATE_OWNER[0], { ...command, ...CREATE_OWNER[1] });
    await database.sql`update "user" set roles = '{sales,admin}'`;
    const server = await startServer(command);
    await database.sql`insert into puppy values ('Rex'), ('Rosie'), ('Bo')`;
    const owner = new Client(server.url);
    await owner.signIn(OWNER.email);
    Object.assign(site, { url: server.url, server, owner, mailbox, sql: database.sql });
    return async () => {
      await server.stop();
      await Promise.all([database.drop(), mailbox.close()]);
    };
  });

  async function open(path) {
    const context = await browser.newContext({ javaScriptEnabled });
    onTestFinished(() => context.close());
    await context.addCookies(
      [...site.owner.cookies].map(([name, value]) => ({ name, value, url: site.url })),
    );
    const page = await context.newPage();
    await page.goto(site.url + path, { waitUntil: "networkidle" });
    return page;
  }

  test("a second press sends one enquiry, and the sixth enquiry is refused with its typing", async () => {
    const visitor = new Client(site.url);
    const form = {
      ...(await visitor.get("/enquire")).hidden(),
      email: "ann@example.com",
      text: "<b>Any</b>\npuppies?",
    };
    const answers = await Promise.all([1, 2, 3].map(() => visitor.post("/enquire", form)));
    expect(answers.map(({ location, headers }) => [location, headers["set-cookie"]])).toEqual(
      Array(3).fill(["/enquire?sent", undefined]),
    );
    const mail = await site.mailbox.take(OWNER.email, /From ann/);
    expect([mail.replyTo.text, mail.html]).toEqual([
      "ann@example.com",
      expect.not.stringContaining("<b>"),
    ]);
    expect(await site.sql`select from outbox where subject like 'From %'`).toHaveLength(1);

    for (const text of ["2", "3", "4", "5"]) await visitor.post("/enquire", { ...form, text });
    const refused = await visitor.post("/enquire", { ...form, text: "The sixth" });
    expect([refused.status, refused.text]).toEqual([
      429,
      expect.stringMatching(/Too many.*The sixth/),
    ]);
    await site.sql`delete from throttle_hit`;

    const page = await open("/enquire");
    await page.getByLabel("Email").fill("bo@example.com");
    await page.getByLabel("Message").fill("Hello");
    await page.getByRole("button", { name: "Send" }).click();
    await expectPage(page.getByText("Thank you")).toBeVisible();
  });

  test("an edit that someone else has overtaken comes back with their change", async () => {
    const page = await open(
      `${(await site.owner.post("/dogs/new", { name: "Bella" })).location}/edit`,
    );
    await site.sql`update dogs_item set name = 'Belle'`;
    await page.getByRole("button", { name: "Save" }).click();
    await expectPage(page.getByRole("alert")).toContainText('name is now "Belle"');
    await expectPage(page.getByLabel("Name")).toHaveValue("Belle");
    await page.getByLabel("Name").fill("Belle II");
    await page.getByRole("button", { name: "Save" }).click();
    await expectPage(page.getByText("Belle II", { exact: true })).toBeVisible();
  });

  test("only sales see and change the price, and only admins see Delete", async () => {
    const { location } = await site.owner.post("/dogs/new", { name: "Dear", price: "1999" });
    expect((await site.owner.get(location)).text).toMatch(/Edit Delete .*1999\.00.*Price: 1999/);
    await site.sql`update "user" set roles = '{kennel_staff}'`;
    onTestFinished(() => site.sql`update "user" set roles = '{sales,admin}'`);
    const forged = { name: "Dearer", price: "1", seen: '{"price":"2"}' };
    const pages = [
      await site.owner.submit(`${location}/edit`, forged),
      await site.owner.get(`${location}/edit`),
    ];
    for (const { body } of pages) expect(body).not.toMatch(/Price|\b1999\b|Delete/);
    expect(await site.sql`select price from dogs_item where name = 'Dearer'`).toEqual([
      { price: "1999.00" },
    ]);
  });

  test("a litter's rows are added, moved and removed, checked, saved and shown in its history", async () => {
    const address = { street: "1 Mill Lane", town: "Ely" };
    const puppies = [
      { name: "Ace", sex: "male", vaccines: ["parvo"] },
      { name: "Bo", sex: "female", vaccines: [] },
    ];
    const [{ id }] = await site.sql`
      insert into litter (address, puppies) values (${JSON.stringify(address)}::text::jsonb, ${JSON.stringify(puppies)}::text::jsonb) returning id`;
    const page = await open(`/litters/${id}`);
    const row = (number) => page.getByRole("group", { name: `Puppy ${number}` });
    await page.getByLabel("Town").fill("Diss");
    await page.getByRole("button", { name: "Add a puppy" }).click();
    await row(3).getByLabel("Kilos").fill("4.5");
    await row(3).getByLabel("Female").check();
    await row(3).getByLabel("Rabies").check();
    await row(3).getByRole("button", { name: "Move up" }).click();
    await expectPage(row(2).getByLabel("Kilos")).toHaveValue("4.5");
    await row(3).getByRole("button", { name: "Remove" }).click();
    await expectPage(row(3)).toHaveCount(0);
    await page.getByLabel("Town").press("Enter");
    await expectPage(row(2).getByText("Enter a name")).toBeVisible();
    await row(2).getByLabel("Name").fill("Cy");
    await page.getByRole("button", { name: "Save" }).click();
    await expectPage(page.getByText(`by ${OWNER.name}`)).toBeVisible();
    const [saved] =
      await site.sql`select address::text, puppies::text from litter where id = ${id}`;
    expect([JSON.parse(saved.address).town, JSON.parse(saved.puppies)]).toEqual([
      "Diss",
      [
        { ...puppies[0], kilos: null },
        { name: "Cy", sex: "female", kilos: 4.5, vaccines: ["rabies"] },
      ],
    ]);
  });

  test("several photos go at once, and an error names its file", async () => {
    const page = await open("/albums");
    const file = (name, mimeType = "image/jpeg") => ({
      name,
      mimeType,
      buffer: Buffer.alloc(100_000),
    });
    async function send(...files) {
      await page.getByLabel("Photos").setInputFiles(files);
      await page.getByRole("button", { name: "Upload" }).click();
    }
    await send();
    await expectPage(page.getByRole("alert")).toContainText("Choose a photo");
    await send(file("a.jpg"), file("notes.txt", "text/plain"));
    await expectPage(page.getByRole("alert")).toContainText("notes.txt: It is not a JPEG");

    const lock = await site.sql.reserve();
    if (javaScriptEnabled) await lock.unsafe("begin; lock table albums_photo");
    await send(...Array.from({ length: 20 }, (_, at) => file(`${at}.jpg`)));
    if (javaScriptEnabled)
      await expectPage(page.getByText("Uploading 20 files (2.0 MB)")).toBeVisible();
    await lock.unsafe("rollback");
    lock.release();
    await expectPage(page.getByText("Photos added: 20.")).toBeVisible();
  });

  test("a fetcher toggles, a module's styles win, and only sales see the button", async () => {
    const page = await open("/puppies");
    const rex = page.locator("form", { hasText: "Rex" });
    await rex.getByRole("button", { name: "Sell" }).click();
    for (const _time of ["after the click", "after a reload"]) {
      await expectPage(page.getByText("Rex is sold")).toHaveCSS("opacity", "0.8");
      await expectPage(rex).toHaveCSS("padding-top", "8px");
      await expectPage(page.getByLabel("Search")).toHaveCSS("width", "100px");
      await expectPage(page.locator("h1")).toHaveCSS("font-size", "30px");
      await page.reload();
    }
    await site.sql`update "user" set roles = '{admin}'`;
    onTestFinished(() => site.sql`update "user" set roles = '{sales,admin}'`);
    expect((await site.owner.get("/puppies")).text).toMatch(/Puppies.*Rex is sold Rosie $/);
    expect((await site.owner.post("/puppies", { name: "Rex" })).status).toBe(403);
  });

  test.runIf(javaScriptEnabled)(
    "a search whose session has ended leads back to its page",
    async () => {
      const page = await open("/puppies?from=here");
      await page.getByLabel("Search").fill("ro");
      await expectPage(page.locator("output")).toHaveText("Rosie");
      await page.context().clearCookies();
      await page.getByLabel("Search").fill("r");
      await page.getByLabel("Email").fill(OWNER.email);
      await page.getByLabel("Password", { exact: true }).fill(OWNER.password);
      await page.getByRole("button", { name: "Sign in" }).click();
      await expectPage(page).toHaveURL(`${site.url}/puppies?from=here`);
    },
  );

  test("a JSON route answers in JSON, and a signed webhook audits a sale", async () => {
    const [visitor, json] = [new Client(site.url), { accept: "application/json" }];
    expect((await site.owner.get("/puppies/search?q=b", json)).json()).toEqual([{ name: "Bo" }]);
    expect((await visitor.get("/puppies/search", json)).status).toBe(401);

    const body = '{"name":"Bo"}';
    const signature = createHmac("sha256", "s").update(body).digest("hex");
    expect((await visitor.postJson("/hooks/sale", body)).status).toBe(400);
    await visitor.postJson("/hooks/sale", body, {
      "x-signature": signature,
      origin: "https://pay.example",
    });
    expect((await site.owner.get("/admin/audit")).text).toContain("Puppy sold: Bo, by Payments");
  });

  test("a visitor is not told of uploadLimits, or of the database's own error", async () => {
    await site.sql`alter table puppy rename to renamed`;
    onTestFinished(() => site.sql`alter table renamed rename to puppy`);
    const pages = [
      await site.owner.post("/puppies", { name: "x".repeat(70_000) }),
      await site.owner.get("/puppies"),
    ];
    expect([
      pages[0].text.includes("uploadLimits"),
      pages[1].text.includes('"puppy" does not exist'),
    ]).toEqual([false, false]);
  });

  test("the site's own page for a missing address leaves staff paths to ours", async () => {
    expect((await site.owner.get("/no/such")).text).toContain("Gone for a walk");
    for (const path of ["/admin/nothing", "/dogs/1", "/dogs/1/2", "/profile/x"]) {
      expect(await site.owner.get(path)).toMatchObject({
        status: 404,
        text: expect.stringContaining("Sign out"),
      });
    }
    expect((await site.owner.get("/admin")).status).toBe(302);
  });
});
