import { readFileSync } from "node:fs";
import { Client, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import { workbook } from "../support/workbook";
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

const rows = (page) => page.locator("tbody tr");

async function download(page, link) {
  const [file] = await Promise.all([page.waitForEvent("download"), follow(page, link)]);
  return readFileSync(await file.path(), "utf8");
}

test("an admin invites someone, cancels, invites again, and they get in @workers", async ({
  admin,
  page,
  site,
}) => {
  await admin.goto("/admin/users/new");
  await expect(field(admin, "Email")).toHaveAttribute("autocomplete", "off");
  await expect(field(admin, "Password (optional)")).toHaveAttribute("autocomplete", "new-password");
  await expect(admin.getByLabel("They must change")).toBeChecked();

  await fill(admin, { Name: "Ivy", Email: "ivy@" });
  await field(admin, "Sales").check();
  await field(admin, "Kennel Staff").check();
  await press(admin, "Add user");
  await admin.getByRole("alert").getByRole("link").click();
  await expect(field(admin, "Email")).toBeFocused();
  await fill(admin, { Email: "ivy@example.com" });
  await press(admin, "Add user");
  await expect(confirmation(admin)).toContainText("on its way to ivy@example.com");
  await site.mailbox.link("ivy@example.com");

  await press(admin, "Cancel invitation");
  await press(admin, "Send invitation");
  await page.goto(await site.mailbox.link("ivy@example.com"));
  await fill(page, { "New password": PASSWORD });
  await press(page, "Save and sign in");
  await expect(page.getByText("Your roles: Sales, Kennel Staff")).toBeVisible();
});

test("an admin changes roles, deactivates and reactivates", async ({ admin, staff }) => {
  await admin.goto(staff.user.page);
  await field(admin, "Photographer").check();
  await press(admin, "Save changes");
  await expect(admin.getByText("Roles from Sales to Sales, Photographer")).toBeVisible();

  await follow(admin, "Deactivate");
  await press(admin, "Deactivate");
  await expect(confirmation(admin)).toContainText("deactivated");
  await staff.goto(HOME);
  await signIn(staff, staff.user.email);
  await expect(staff.getByRole("alert")).toContainText("Your account has been deactivated");

  await follow(admin, "Reactivate");
  await press(admin, "Reactivate");
  await expect(confirmation(admin)).toContainText("reactivated");
  await signIn(staff, staff.user.email);
  await expect(staff.getByText("Your roles: Sales, Photographer")).toBeVisible();
});

test("saving in a stale tab brings no role back and keeps the typing", async ({ admin, site }) => {
  const user = await site.addUser({ roles: ["sales", "admin"] });
  const tab = await admin.context().newPage();
  await Promise.all([admin.goto(user.page), tab.goto(user.page)]);
  await field(admin, "Admin").uncheck();
  await press(admin, "Save changes");
  await expect(confirmation(admin)).toContainText("saved");

  await fill(tab, { "Phone (optional)": "0999" });
  await press(tab, "Save changes");
  await expect(tab.getByRole("alert")).toContainText("Roles from Sales, Admin to Sales");
  await expect(field(tab, "Admin")).not.toBeChecked();
  await press(tab, "Save changes");
  await expect(confirmation(tab)).toContainText("saved");
  expect([...(await site.sql`select roles, phone from "user" where id = ${user.id}`)]).toEqual([
    { roles: ["sales"], phone: "0999" },
  ]);
});

test("the user's page shows why they cannot get in, and mends it", async ({
  admin,
  staff,
  site,
}) => {
  const stranger = new Client(site.url);
  for (let count = 0; count < 5; count++) await stranger.signIn(staff.user.email, "wrong");
  await admin.goto(staff.user.page);
  await expect(admin.getByText("Locked after too many wrong passwords")).toBeVisible();
  await press(admin, "Unlock");
  await expect(admin.getByText("Not locked")).toBeVisible();

  await press(admin, "End all sessions");
  await expect(admin.getByText("Not signed in anywhere")).toBeVisible();
  await press(admin, "Send a reset link");
  await site.mailbox.link(staff.user.email);
  await expect(async () => {
    await admin.reload();
    expect(await admin.locator("dl").textContent()).toContain("Accepted by the mail server");
  }).toPass();
});

test("seasonal access shows on the home page, and ends", async ({ admin, staff }) => {
  const setLastDay = async (daysFromNow) => {
    await admin.goto(staff.user.page);
    await field(admin, "Last day of access (optional)").fill(
      new Date(Date.now() + daysFromNow * 86_400_000).toISOString().slice(0, 10),
    );
    await press(admin, "Save changes");
    await expect(confirmation(admin)).toContainText("saved");
  };
  await setLastDay(3);
  await field(admin, "Last day of access (optional)").pressSequentially("0230");
  await press(admin, "Save changes");
  await expect(admin.locator("input:invalid")).toBeFocused();
  await follow(admin, "Home");
  await expect(admin.getByText(`${staff.user.name}'s access ends on`)).toBeVisible();

  await setLastDay(-1);
  await staff.goto(HOME);
  await expect(heading(staff)).toHaveText("Sign in");
});

test("an admin imports a file, filters the list, changes several people and exports @workers", async ({
  admin,
}) => {
  const lines = Array.from(
    { length: 60 },
    (_, at) => `Litter Núñez ${at + 10};litter${at}@example.com;Kennel Staff;03/04/2999`,
  );
  await admin.goto("/admin/users/import");
  const buffer = Buffer.from(`Full Name;E-mail;Role;Last day\n${lines.join("\n")}`, "latin1");
  await field(admin, "Excel or CSV file").setInputFiles({
    name: "staff.csv",
    mimeType: "text/csv",
    buffer,
  });
  await press(admin, "Preview");
  await admin.getByLabel("Litter Núñez 10 · Western European (Windows)").check();
  await press(admin, "Update the preview");
  await expect(admin.getByRole("alert")).toContainText("ambiguous");
  await field(admin, "Date order").selectOption("dmy");
  await press(admin, "Update the preview");
  await expect(admin.getByText("Will be added", { exact: true })).toHaveCount(60);
  await field(admin, "Mail each new person an invitation").uncheck();
  await press(admin, /^Import (60 people|what is ticked)/);
  await expect(confirmation(admin)).toContainText("Imported 60 people");

  await fill(admin, { "Search by name or email": "litter nunez" });
  await field(admin, "Sort by").selectOption("Last sign-in");
  await press(admin, "Apply");
  await expect(admin).toHaveURL(/sort=lastSignIn/);
  await expect(rows(admin).filter({ visible: true })).toHaveCount(50);
  await follow(admin, "Next");
  await expect(rows(admin)).toHaveCount(10);

  await field(admin, "Select Litter Núñez 68").check();
  await field(admin, "Select Litter Núñez 69").check();
  await field(admin, "With the selected people").selectOption("Deactivate");
  await press(admin, "Review");
  await expect(heading(admin)).toHaveText("Deactivate: 2 people");
  await press(admin, "Deactivate");
  await expect(confirmation(admin)).toContainText("2 people changed");

  await admin.goto("/admin/users?search=litter&isActive=false");
  expect((await download(admin, "Export")).trim().split("\r\n").slice(1)).toEqual([
    "Litter Núñez 68,litter58@example.com,kennel_staff,,2999-04-03,deactivated,,",
    "Litter Núñez 69,litter59@example.com,kennel_staff,,2999-04-03,deactivated,,",
  ]);
  await field(admin, "Not seen in 90 days").check();
  await press(admin, "Apply");
  await expect(admin.getByText("Nobody matches")).toBeVisible();
});

test("an admin filters and exports the audit trail", async ({ admin, staff }) => {
  await admin.goto("/admin/audit");
  await fill(admin, { "Person (name or email)": staff.user.email, From: "2020-01-01" });
  await field(admin, "Kind").selectOption("User created");
  await press(admin, "Apply");
  await expect(admin.getByRole("listitem")).toHaveText([
    new RegExp(`Olive Owner added ${staff.user.name}`),
  ]);
  expect(await download(admin, "Export")).toContain(
    `user_created,Olive Owner added ${staff.user.name}`,
  );
});

test("an admin imports a workbook that has none of our headings", async ({ admin }) => {
  const tag = admin.user.id.slice(0, 8);
  const rows = [
    ["Wie", "Post", "Functie", "Stand"],
    ["Ivo Berg", `ida-${tag}@example.com`, "Kennel Assistant", "Binnen"],
    ["Pat Yew", `jo-${tag}@example.com`, "Boss", "Binnen"],
    ["Max Roe", `max-${tag}@example.com`, "Boss", "Weg"],
  ];
  const buffer = workbook({
    Old: [
      ["Name", "Email"],
      ["X", "x@example.com"],
    ],
    Staff: rows,
  });
  const update = async (text) => {
    await press(admin, "Update the preview");
    await expect(admin.getByText(text).first()).toBeVisible();
  };
  await admin.goto("/admin/users/import");
  await field(admin, "Excel or CSV file").setInputFiles({
    name: "staff.xlsx",
    mimeType: "application/zip",
    buffer,
  });
  await press(admin, "Preview");
  await field(admin, "Sheet").selectOption("Staff");
  await update("There is no column for name");
  await field(admin, "Full name").selectOption("Wie: Ivo Berg");
  await field(admin, "Role or job title").selectOption("Functie: Kennel Assistant");
  await field(admin, "Status").selectOption("Stand: Binnen");
  await update("What do these statuses mean?");
  await expect(
    admin.getByRole("group", { name: "Kennel Assistant" }).getByLabel("Kennel Staff"),
  ).toBeChecked();
  await admin.getByRole("group", { name: "Boss" }).getByLabel("Photographer").check();
  await field(admin, "Binnen").selectOption("active");
  await field(admin, "Weg").selectOption("left");
  await update("Skipped: has left");
  await press(admin, /^Import (2 people|what is ticked)/);
  await expect(confirmation(admin)).toContainText("Imported 2 people. Skipped 1 who had left.");
});
