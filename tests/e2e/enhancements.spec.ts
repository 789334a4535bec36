import { PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import {
  confirmation,
  expect,
  field,
  fill,
  follow,
  followAdmin,
  gotoHydrated,
  heading,
  hydration,
  press,
  test,
} from "./fixtures";

test.describe("with scripts on @scripts", () => {
  test("a field is checked on leaving it, and a bad form is not sent", async ({ admin }) => {
    await gotoHydrated(admin, "/admin/users/new");
    const posts = [];
    admin.on("request", (request) => request.method() === "POST" && posts.push(request.url()));
    await fill(admin, { Email: "nonsense" });
    await admin.keyboard.press("Tab");
    await expect(field(admin, "Email")).toHaveAccessibleDescription(/Enter an email address like/);
    await fill(admin, { Email: "fine@example.com" });
    await expect(field(admin, "Email")).toHaveAccessibleDescription("");

    await press(admin, "Add user");
    await expect(admin.getByRole("alert")).toBeFocused();
    await expect(admin.getByRole("alert").getByRole("link")).toHaveText([
      "Enter a name",
      "Choose at least one role",
    ]);
    expect(posts).toEqual([]);
  });

  test("a password is masked until asked for, and a button shows that it is busy", async ({
    page,
    site,
  }) => {
    const { email } = await site.addUser();
    await gotoHydrated(page, "/login");
    await fill(page, { Email: email, Password: PASSWORD });
    await expect(field(page, "Password")).toHaveAttribute("type", "password");
    await press(page, "Show password");
    await expect(field(page, "Password")).toHaveAttribute("type", "text");

    const held = new Promise((resolve) => page.route("**/login.data", resolve));
    await press(page, "Sign in");
    await expect(page.getByRole("button", { name: "Sign in" })).toHaveAttribute(
      "aria-busy",
      "true",
    );
    await (await held).continue();
    await expect(heading(page)).toContainText("Hello");
  });

  test("the list narrows as the admin types, and a link clears the box", async ({
    admin,
    site,
  }) => {
    await site.addUser({ name: "Zebedee Typed" });
    await gotoHydrated(admin, "/admin/users");
    const search = field(admin, "Search by name or email");
    await search.pressSequentially("zebedee");
    await expect(admin.locator("tbody tr")).toHaveText([/Zebedee Typed/]);
    await expect(admin).toHaveURL(/search=zebedee/);
    await expect(search).toBeFocused();

    await field(admin, "Select everyone on this page").check();
    await expect(field(admin, "Select Zebedee Typed")).toBeChecked();
    await search.fill("nobody at all");
    await follow(admin, "Show everyone");
    await expect(search).toHaveValue("");
  });

  test("typing that Apply has sent is not sent again over the next page", async ({ admin }) => {
    await admin.clock.install({ time: 0 });
    await gotoHydrated(admin, "/admin/users");
    await admin.clock.pauseAt(3_600_000);
    const searches = [];
    admin.on("request", (sent) => sent.url().includes("search=nobody") && searches.push(sent));
    await fill(admin, { "Search by name or email": "nobody" });
    await press(admin, "Apply");
    await expect(admin).toHaveURL(/search=nobody/);
    await admin.clock.runFor(1000);
    await admin.clock.resume();
    await follow(admin, "Profile");
    await expect(heading(admin)).toHaveText("Your profile");
    expect(searches).toHaveLength(1);
  });

  test("scripts that arrive late leave the cursor in the field being corrected", async ({
    page,
  }) => {
    let letScriptsIn;
    const arrival = new Promise((resolve) => {
      letScriptsIn = resolve;
    });
    await page.route("**/*.js", (route) => arrival.then(() => route.continue()));
    await page.goto("/login", { waitUntil: "commit" });
    await press(page, "Sign in");
    await expect(page.getByRole("alert")).toBeFocused();
    await fill(page, { Email: "late@example.com" });
    letScriptsIn();
    await hydration(page);
    await expect(page.getByRole("button", { name: "Show password" })).toBeVisible();
    await expect(field(page, "Email")).toBeFocused();
  });

  test("losing a role in mid-visit leads to the 403 page, with the way out still there", async ({
    admin,
    site,
  }) => {
    await gotoHydrated(admin, HOME);
    await site.owner.edit(admin.user.page, { ...admin.user, roles: "sales" });
    await followAdmin(admin, "Audit");
    await expect(heading(admin)).toHaveText("Not allowed");
    await follow(admin, "Profile");
    await expect(heading(admin)).toHaveText("Your profile");
  });
});

test("an admin can add and deactivate someone by keyboard alone", async ({ admin }) => {
  async function tabTo(target) {
    await expect(target).toBeVisible();
    const focused = target.and(admin.locator(":focus"));
    for (let presses = 0; presses < 40 && (await focused.count()) === 0; presses++) {
      await admin.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  }
  async function activate(role, name, key = "Enter") {
    await tabTo(admin.getByRole(role, { name, exact: true }));
    await admin.keyboard.press(key);
  }

  await admin.goto("/admin/users");
  await activate("link", "Skip to content");
  await activate("link", "Add a user");
  await tabTo(field(admin, "Name"));
  await admin.keyboard.type("Kay Board");
  await tabTo(field(admin, "Email"));
  await admin.keyboard.type("kay@example.com");
  await activate("checkbox", "Sales", "Space");
  await activate("button", "Add user");
  await activate("link", "Deactivate");
  await activate("button", "Deactivate");
  await expect(confirmation(admin)).toContainText("deactivated");
});
