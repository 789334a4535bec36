import {
  confirmation,
  expect,
  field,
  fill,
  follow,
  followAdmin,
  gotoHydrated,
  heading,
  press,
  signIn,
  test,
} from "./fixtures";

async function startAdding(admin, email) {
  await fill(admin, { Name: "Barn Hand", Email: email });
  await field(admin, "Sales").check();
}

async function expectStillTyped(admin, email) {
  await expect(field(admin, "Email")).toHaveValue(email);
  await expect(field(admin, "Sales")).toBeChecked();
}

test("typing comes back after the session has ended, and can then be saved @workers", async ({
  admin,
  site,
}) => {
  const email = `late-${admin.user.email}`;
  await admin.goto("/admin/users/new");
  await startAdding(admin, email);
  await site.sql`delete from session where user_id = ${admin.user.id}`;
  await press(admin, "Add user");
  await signIn(admin, admin.user.email);
  await expect(confirmation(admin)).toContainText("not saved yet");
  await expectStillTyped(admin, email);
  await press(admin, "Add user");
  await expect(heading(admin)).toHaveText("Barn Hand");
});

test("typing kept through a sign-in is merged with a colleague's change", async ({
  admin,
  site,
}) => {
  const user = await site.addUser();
  await admin.goto(user.page);
  await fill(admin, { "Phone (optional)": "0999" });
  await site.sql`delete from session where user_id = ${admin.user.id}`;
  await press(admin, "Save changes");
  await site.owner.edit(user.page, { ...user, name: "Renamed Meanwhile" });
  await signIn(admin, admin.user.email);
  await press(admin, "Save changes");
  await expect(field(admin, "Name")).toHaveValue("Renamed Meanwhile");
  await press(admin, "Save changes");
  await expect(confirmation(admin)).toContainText("The changes have been saved");
  await expect(field(admin, "Phone (optional)")).toHaveValue("0999");
});

test("Forgot password keeps the email that was typed", async ({ page }) => {
  await page.goto("/login");
  await fill(page, { Email: "typed@example.com" });
  await follow(page, "Forgot your password?");
  await expect(heading(page)).toHaveText("Forgot your password?");
  await expect(field(page, "Email")).toHaveValue("typed@example.com");
});

test("a bulk change keeps its ticks on Cancel, and its filter afterwards", async ({
  admin,
  site,
  javaScriptEnabled,
}) => {
  const name = `Ticked ${admin.user.id.slice(0, 8)}`;
  await site.addUser({ name });
  await admin.goto(`/admin/users?role=sales&search=${name}`);
  await field(admin, `Select ${name}`).check();
  if (javaScriptEnabled) await expect(admin.getByText("1 selected")).toBeVisible();
  await field(admin, "With the selected people").selectOption("Deactivate");
  await press(admin, "Review");
  await follow(admin, "Cancel");
  await expect(field(admin, `Select ${name}`)).toBeChecked();
  await press(admin, "Review");
  await press(admin, "Deactivate");
  await expect(admin.locator("tbody tr")).toHaveText([/Deactivated/]);
  await expect(admin).toHaveURL(/users\?search=Ticked[^&]*&role=sales$/);
});

test("on a phone and at 200% zoom, a person is on the first screen of the list", async ({
  admin,
}) => {
  for (const [width, height] of [
    [320, 568],
    [640, 400],
  ]) {
    await admin.setViewportSize({ width, height });
    await admin.goto("/admin/users");
    await expect(admin.locator("tbody a").first()).toBeInViewport({ ratio: 1 });
  }
  await admin.getByText("Filters").click();
  await expect(field(admin, "Status")).toBeVisible();
});

test.describe("with scripts on @scripts", () => {
  for (const [trouble, answer, cause] of [
    ["offline", (route) => route.abort("internetdisconnected"), "The connection failed"],
    [
      "into a proxy's 502",
      (route) => route.fulfill({ status: 502, body: "<h1>Bad Gateway</h1>" }),
      "not answering",
    ],
    [
      "whose answer is lost",
      (route) => route.fetch().then(() => route.abort()),
      "The connection failed",
    ],
  ]) {
    test(`a post ${trouble} leaves the form as typed, and can be sent again`, async ({ admin }) => {
      const email = `again-${admin.user.email}`;
      await gotoHydrated(admin, "/admin/users/new");
      await startAdding(admin, email);
      await admin.route("**/*.data*", answer);
      await press(admin, "Add user");
      await expect(admin.getByRole("alert")).toContainText(cause);
      await expect(admin.getByRole("alert")).toBeFocused();
      await expectStillTyped(admin, email);
      await admin.unroute("**/*.data*");
      await press(admin, "Add user");
      await expect(heading(admin)).toHaveText("Barn Hand");
      await expect(admin.getByRole("alert")).toHaveCount(0);
    });
  }

  for (const hasExtension of [false, true]) {
    test(`typing outlasts late scripts${hasExtension ? ", and an extension's nodes" : ""}`, async ({
      admin,
    }) => {
      let letScriptsIn;
      const arrival = new Promise((resolve) => {
        letScriptsIn = resolve;
      });
      await admin.route("**/*.js", (route) => arrival.then(() => route.continue()));
      await admin.goto("/admin/users/new", { waitUntil: "commit" });
      await startAdding(admin, "early@example.com");
      await field(admin, "Name").focus();
      await admin.evaluate((isAdding) => {
        for (const input of isAdding ? document.querySelectorAll("input") : [])
          input.before(document.createElement("div"));
      }, hasExtension);
      letScriptsIn();
      await expect(admin.getByRole("button", { name: "Show password" })).toBeVisible();
      await expectStillTyped(admin, "early@example.com");
      await expect(field(admin, "Name")).toBeFocused();
      await admin.keyboard.press("Tab");
      await expectStillTyped(admin, "early@example.com");
    });
  }

  test("text stays current under a browser's translation", async ({ admin, site }) => {
    const translate = () =>
      admin.evaluate(() => {
        const walker = document.createTreeWalker(
          document.querySelector("main"),
          NodeFilter.SHOW_TEXT,
        );
        const texts = [];
        while (walker.nextNode()) texts.push(walker.currentNode);
        for (const [at, text] of texts
          .filter((each) => !each.parentElement.closest("font, option"))
          .entries()) {
          const font = Object.assign(document.createElement("font"), { textContent: text.data });
          if (at % 2) text.replaceWith(font);
          else {
            text.before(font);
            text.remove();
          }
        }
      });
    await gotoHydrated(admin, "/profile/password");
    await translate();
    await press(admin, "Show new password");
    await expect(admin.getByRole("button", { name: "Hide new password" })).toBeVisible();

    const rows = Array.from(
      { length: 51 },
      (_, at) => `Übersetzt,t${at}-${admin.user.email},sales`,
    );
    await site.owner.upload("/admin/users/import", `name,email,roles\n${rows.join("\n")}`, {
      intent: "import",
    });
    await gotoHydrated(admin, `/admin/users?search=-${admin.user.email}`);
    await translate();
    await follow(admin, "Next");
    await expect(admin.getByRole("navigation", { name: "Pages" })).toHaveText("PreviousPage 2");
    await site.sql`update "user" set search_text = 'zz' where name = 'Übersetzt'`;
  });

  test("a slow navigation shows progress", async ({ admin }) => {
    await gotoHydrated(admin, "/profile");
    const held = new Promise((resolve) => admin.route("**/audit.data*", resolve));
    await followAdmin(admin, "Audit");
    await expect(admin.getByRole("progressbar")).toBeVisible();
    await (await held).continue();
    await expect(admin.getByRole("progressbar")).toHaveCount(0);
  });

  test("signing out clears the person's other tabs", async ({ staff }) => {
    await gotoHydrated(staff, "/profile");
    const other = await staff.context().newPage();
    await other.goto("/profile/password");
    await expect(other.getByRole("button", { name: "Show new password" })).toBeVisible();
    await press(staff, "Sign out");
    await expect(heading(other)).toHaveText("Sign in");
  });
});

test("the sign-in page checks itself, and no DOM method is patched @scripts", async ({ page }) => {
  await gotoHydrated(page, "/login");
  expect(await page.evaluate(() => String(Node.prototype.removeChild))).toContain("[native code]");
  await expect(async () => {
    await fill(page, { Email: "nonsense" });
    await page.keyboard.press("Tab");
    await expect(field(page, "Email")).toHaveAccessibleDescription(/Enter an email address like/, {
      timeout: 200,
    });
  }).toPass();
});

test("a form is merged, and a password emptied, when the answer comes before React renders @scripts", async ({
  admin,
  site,
}) => {
  // React renders a navigation in a task that it asks for by a message. A slow phone gets to it late.
  await admin.addInitScript(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (...args) {
      setTimeout(() => postMessage.apply(this, args), window.lateMs ?? 0);
    };
  });
  async function pressSlowly(name) {
    await admin.evaluate(() => Object.assign(window, { lateMs: 1000 }).lateMs);
    await press(admin, name);
  }
  const user = await site.addUser();
  await gotoHydrated(admin, user.page);
  await site.owner.edit(user.page, { ...user, name: "Renamed Meanwhile" });
  await pressSlowly("Save changes");
  await expect(field(admin, "Name")).toHaveValue("Renamed Meanwhile");

  await gotoHydrated(admin, "/profile/password");
  await fill(admin, { "Current password": "not the right one", "New password": "a whole new one" });
  await pressSlowly("Change password");
  await expect(admin.getByRole("alert")).toContainText("not your current password");
  await expect(field(admin, "New password")).toHaveValue("");
});
