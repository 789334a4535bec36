import { field, gotoHydrated, hydration, signIn, test } from "../e2e/fixtures";
import { everyPage } from "../e2e/pages";
import { Client, NEW_PASSWORD, PASSWORD } from "../support/client";

const IN_THE_DOCS = ["users", "home", "new-user", "user", "import", "access", "audit", "system"];
const FIREFOX = "Mozilla/5.0 (Android 15; Mobile; rv:140.0) Gecko/140.0 Firefox/140.0";
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

const STAFF = [
  { name: "Amara Okafor", roles: ["sales"] },
  { name: "Callum O'Neil", roles: ["kennel_staff", "photographer"], accessEndsOn: inDays(9) },
  { name: "Hana Müller", roles: ["photographer"], password: "" },
  { name: "Tom Reed", roles: ["kennel_staff"], accessEndsOn: inDays(-20) },
];

async function inEveryLook(browser, name) {
  for (const [width, colorScheme] of [360, 1200].flatMap((each) => [
    [each, "dark"],
    [each, "light"],
  ])) {
    await browser.setViewportSize({ width, height: 600 });
    await browser.emulateMedia({ colorScheme });
    await browser.screenshot({
      path: `test-results/pages/${name}-${width}-${colorScheme}.png`,
      fullPage: true,
    });
  }
}

/** Not a test: it saves every page for a look, and refreshes the pictures in the docs. */
test("take screenshots", async ({ open, page, site }) => {
  const emailOf = (name) => `${name.split(" ")[0].toLowerCase()}@kennel.example`;
  for (const person of STAFF) {
    const { email } = await site.addUser({ ...person, email: emailOf(person.name) });
    if (person.password !== "") {
      await new Client(site.url, { headers: { "user-agent": FIREFOX } }).signIn(email);
    }
  }
  const admin = await open(
    await site.addUser({ name: "Priya Shah", email: emailOf("Priya"), roles: ["sales", "admin"] }),
  );

  const details = { name: "Inés Núñez", email: emailOf("Ines"), accessEndsOn: inDays(90) };
  for (const [name, who, path, act] of await everyPage(site, admin.user, details)) {
    if (!name.match(process.env.PAGES)) continue;
    const browser = who === "admin" ? admin : page;
    await gotoHydrated(browser, path);
    await act?.(browser);
    await inEveryLook(browser, name);
    const clip = { x: 0, y: 0, width: 1200, height: name === "audit" ? 620 : 1700 };
    if (IN_THE_DOCS.includes(name)) {
      await browser.screenshot({ path: `docs/images/${name}.png`, fullPage: true, clip });
    }
  }

  await admin.goto("/admin/access");
  await admin.pdf({ path: "test-results/pages/access.pdf" });

  const shared = await open();
  await shared.clock.install();
  await shared.goto("/profile");
  await field(shared, "This is a shared computer").check();
  await signIn(shared, emailOf("Amara"));
  await shared.getByRole("heading", { name: "Your profile" }).waitFor();
  await hydration(shared);
  await shared.clock.fastForward("14:00");
  await shared.getByRole("alert").waitFor();
  await inEveryLook(shared, "idle");

  const visitor = new Client(site.url);
  await visitor.post(await site.mailbox.link(emailOf("Hana")), { password: PASSWORD });
  await visitor.post("/profile/password", { currentPassword: PASSWORD, password: NEW_PASSWORD });
  await site.owner.edit(admin.user.page, { ...admin.user, email: emailOf("P") });
  await site.mailbox.take(admin.user.email, /was changed/);
  const reader = await open();
  for (const [subject, html] of new Map(
    site.mailbox.messages.map((mail) => [mail.subject, mail.html]),
  )) {
    await reader.setContent(html);
    await inEveryLook(reader, `mail-${subject.replace(/\W+/g, "-")}`);
  }

  await site.sql`insert into gatehouse_pending_restore (backup_made_at) values (now())`;
  await page.goto("/login");
  await inEveryLook(page, "closed-after-restore");
});
