import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import {
  confirmation,
  expect,
  field,
  fill,
  follow,
  heading,
  press,
  signIn,
  test,
} from "./fixtures";

test("a person signs in after a slip, lands where they were going, and Back shows nothing after signing out @workers", async ({
  page,
  site,
}) => {
  const { email, name } = await site.addUser();
  await page.goto("/profile");
  await signIn(page, email, "not the password");
  await expect(page.getByRole("alert")).toContainText("Invalid email or password");
  await expect(page.getByRole("alert")).toBeFocused();
  await expect(field(page, "Email")).toHaveValue(email);

  await signIn(page, email);
  await expect(heading(page)).toHaveText("Your profile");
  await follow(page, "Devices");
  await expect(heading(page)).toHaveText("Your devices");
  await press(page, "Sign out");
  await expect(confirmation(page)).toContainText("You have signed out");
  for (const _step of [1, 2]) {
    await page.goBack();
    await expect(heading(page)).toHaveText("Sign in");
    await expect(page.locator("body")).not.toContainText(name);
  }
});

test("a person resets a forgotten password by mail @workers", async ({ page, site }) => {
  const { email } = await site.addUser();
  await page.goto("/forgot-password");
  await fill(page, { Email: email });
  await press(page, "Send reset link");
  await expect(confirmation(page)).toContainText("Check your email");

  const link = await site.mailbox.link(email);
  await page.goto(link);
  await expect(page.locator("[autocomplete=username]")).toHaveValue(email);
  await expect(field(page, "New password")).toHaveAttribute("autocomplete", "new-password");
  await fill(page, { "New password": "password123" });
  await press(page, "Save password");
  await expect(page.getByRole("alert")).toContainText("too common");
  await fill(page, { "New password": NEW_PASSWORD });
  await press(page, "Save password");
  await signIn(page, email, NEW_PASSWORD);
  await expect(heading(page)).toContainText("Hello");

  await page.goto(link);
  await expect(page.getByText("Password reset link is invalid or expired")).toBeVisible();
});

test("a person changes their details, email and password", async ({ staff, site }) => {
  await staff.goto("/profile");
  await fill(staff, { Name: "Renamed", "Phone (optional)": "07700 900123" });
  await press(staff, "Save changes");
  await expect(confirmation(staff)).toContainText("saved");

  const email = `new-${staff.user.email}`;
  await follow(staff, "Email");
  await fill(staff, { "New email": email, "Current password": PASSWORD });
  await press(staff, "Send confirmation link");
  await staff.goto(await site.mailbox.link(email));
  await press(staff, "Confirm email");
  await expect(staff.getByRole("definition").first()).toHaveText(email);
  await expect(field(staff, "Phone (optional)")).toHaveValue("07700 900123");

  await follow(staff, "Password");
  await fill(staff, { "Current password": PASSWORD, "New password": NEW_PASSWORD });
  await press(staff, "Change password");
  await expect(confirmation(staff)).toContainText("Your password has been changed");
});

test("a person ends their other sessions", async ({ staff, open, site }) => {
  const [second, third] = [await open(staff.user), await open(staff.user)];
  await site.sql`update session set created_at = now() - interval '1 hour' where user_id = ${staff.user.id}`;
  await staff.goto("/profile/sessions");
  await expect(staff.getByText("This one")).toBeVisible();
  await staff
    .getByRole("button", { name: /^End session/ })
    .first()
    .click();
  await expect(staff.getByRole("alert")).toContainText("Enter your password");
  await fill(staff, { "Current password": PASSWORD });
  // The page reloads its list after a refusal, and ignores a press until it has.
  await expect(staff.getByRole("button", { name: /^End the session/ })).toBeEnabled();
  await field(staff, "Current password").press("Enter");
  await expect(confirmation(staff)).toContainText("That device has been signed out");
  await expect(staff.getByRole("listitem")).toHaveCount(2);
  await fill(staff, { "Current password": PASSWORD });
  await press(staff, "End all other sessions");
  await expect(staff.getByRole("listitem")).toHaveCount(1);

  for (const other of [second, third]) {
    await other.goto(HOME);
    await expect(other.getByText("Your session has expired, please login again")).toBeVisible();
  }
});

test("when the session ends under an open form, signing in leads back to it and nothing is replayed", async ({
  staff,
  site,
}) => {
  await staff.goto("/profile");
  await fill(staff, { Name: "Replayed" });
  await site.sql`delete from session where user_id = ${staff.user.id}`;
  await press(staff, "Save changes");
  await signIn(staff, staff.user.email);
  await expect(staff).toHaveURL("/profile");
  await expect(field(staff, "Name")).toHaveValue("Replayed");
  expect(await site.sql`select from "user" where name = 'Replayed'`).toHaveLength(0);
});

test("a temporary password must be replaced first", async ({ page, site }) => {
  const { email } = await site.addUser({ mustChangePassword: "on" });
  await page.goto("/login");
  await signIn(page, email);
  await expect(heading(page)).toHaveText("Choose your own password");
  await page.goto("/profile");
  await fill(page, { "New password": NEW_PASSWORD });
  await press(page, "Change password");
  await expect(heading(page)).toHaveText("Your profile");
});
