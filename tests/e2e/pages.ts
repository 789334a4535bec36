import { Client, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import { monthlyLists } from "../support/monthly-lists";
import { field, press } from "./fixtures";

const IPHONE =
  "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 Version/18.0 Safari/604.1";

async function refuse(page, button) {
  await press(page, button);
  await page.getByRole("alert").waitFor();
}

async function preview(page, text) {
  await field(page, "Excel or CSV file").setInputFiles({
    name: "staff.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(text),
  });
  await press(page, "Preview");
  await page.getByText("Change how the file is read").waitFor();
}

/** Every page, in each state worth a look: [name, who is looking, path, what they do there]. */
export async function everyPage(site, admin, details = {}) {
  const staff = await site.addUser({
    accessEndsOn: "2999-01-01",
    phone: "07700 900123",
    ...details,
  });
  const invited = await site.addUser({ name: "Jo Park", email: "jo@kennel.example", password: "" });
  const leaver = await site.addUser({ name: "Terry Gone", email: "sales@kennel.example" });
  await site.owner.post(`${leaver.page}/deactivate`);
  const keeper = await site.addUser({ name: "Sam Reed", email: "sam@staff.invalid", password: "" });
  const confirm = (button) => async (page) => {
    await press(page, button);
    await page.locator(".hand-over").waitFor();
  };
  const asStaff = new Client(site.url, { headers: { "user-agent": IPHONE } });
  await asStaff.signIn(staff.email);
  await asStaff.post("/profile/email", {
    email: `new-${invited.email}`,
    currentPassword: PASSWORD,
  });
  await asStaff.post("/forgot-password", { email: staff.email });
  const stranger = new Client(site.url);
  for (let count = 0; count < 5; count++) await stranger.signIn(staff.email, "wrong");
  await new Client(site.url).signIn(admin.email);

  const reset = await site.mailbox.link(staff.email, /Reset/);
  const good = [
    "Employee Name,Work Email,Job Title,Mobile,Status",
    "Ana Núñez,ana@kennel.example,Kennel Assistant,07700 900456,Active",
    "Ben Ray,ben@kennel.example,Sales Associate,,Active",
    "Terry Gone,terry@kennel.example,Photographer,,Terminated\n",
  ].join("\n");
  const clearName = async (page) => {
    await field(page, "Name").fill("");
    await refuse(page, "Save changes");
  };
  return [
    ["login", "visitor", "/login?redirectTo=/"],
    ["login-error", "visitor", "/login", (page) => refuse(page, "Sign in")],
    ["forgot-password", "visitor", "/forgot-password"],
    [
      "forgot-password-error",
      "visitor",
      "/forgot-password",
      (page) => refuse(page, "Send reset link"),
    ],
    ["reset-password-error", "visitor", reset, (page) => refuse(page, "Save password")],
    ["invitation", "visitor", await site.mailbox.link(invited.email)],
    ["confirm-email", "visitor", await site.mailbox.link(`new-${invited.email}`)],
    ["dead-link", "visitor", "/reset-password?token=old"],
    ["not-found", "admin", "/nowhere"],
    ["home", "admin", HOME],
    ["profile", "admin", "/profile"],
    ["profile-error", "admin", "/profile", clearName],
    ["password-error", "admin", "/profile/password", (page) => refuse(page, "Change password")],
    ["email-error", "admin", "/profile/email", (page) => refuse(page, "Send confirmation link")],
    ["sessions", "admin", "/profile/sessions"],
    ["confirm-password", "admin", "/profile/confirm"],
    ["other-persons-link", "admin", reset],
    ["no-links", "admin", "/admin/users/links"],
    ["users", "admin", "/admin/users"],
    ["users-empty", "admin", "/admin/users?search=nobody+at+all"],
    ["new-user", "admin", "/admin/users/new"],
    ["new-user-error", "admin", "/admin/users/new", (page) => refuse(page, "Add user")],
    ["user", "admin", staff.page],
    ["user-error", "admin", invited.page, clearName],
    ["deactivate", "admin", `${admin.page}/deactivate`],
    ["reactivate", "admin", `${staff.page}/reactivate`],
    ["secure", "admin", `${staff.page}/secure`],
    ["erase", "admin", `${leaver.page}/erase`],
    ["leaver", "admin", leaver.page],
    ["link-shown", "admin", keeper.page, confirm("Get an invitation link")],
    ["temporary-password", "admin", `${keeper.page}/temporary-password`],
    [
      "temporary-password-shown",
      "admin",
      `${keeper.page}/temporary-password`,
      confirm("Make a temporary password"),
    ],
    [
      "take-over",
      "admin",
      "/admin/users/new",
      async (page) => {
        await field(page, "Name").fill("Nina New");
        await field(page, "Email").fill(leaver.email);
        await field(page, "Sales").check();
        await press(page, "Add user");
        await page.getByLabel("take over the address").waitFor();
      },
    ],
    ["access", "admin", "/admin/access"],
    ["system", "admin", "/admin/system"],
    ["bulk", "admin", `/admin/users/bulk?change=remove:sales&user=${staff.id}&user=${admin.id}`],
    [
      "bulk-reactivate",
      "admin",
      `/admin/users/bulk?change=reactivate&user=${leaver.id}&user=${staff.id}`,
    ],
    ["audit-error", "admin", "/admin/audit?role=admin&from=0026-01-01"],
    ["bulk-choose", "admin", `/admin/users/bulk?user=${staff.id}`],
    ["sign-out-everyone", "admin", "/admin/users/sign-out-everyone"],
    ["import-error", "admin", "/admin/users/import", (page) => refuse(page, "Preview")],
    ["import", "admin", "/admin/users/import", (page) => preview(page, good)],
    [
      "import-bad-rows",
      "admin",
      "/admin/users/import",
      (page) => preview(page, `${good}Bob,bob,Owner,,On leave`),
    ],
    [
      "import-monthly",
      "admin",
      "/admin/users/import",
      async (page) => {
        const { first, second } = monthlyLists();
        await site.owner.upload("/admin/users/import", first, { intent: "import" });
        await preview(page, second);
      },
    ],
    [
      "import-questions",
      "admin",
      "/admin/users/import",
      (page) =>
        preview(
          page,
          `Name,Email,Staff no\nNell Newhire,${staff.email},57\nKit Lund,kit@x.example,58\nTom Old (LEFT),tom@x.example,\nJo Park,${leaver.email},12\nTotal,,`,
        ),
    ],
    [
      "import-encoding",
      "admin",
      "/admin/users/import",
      (page) => preview(page, Buffer.from("Name,Email\nInés Núñez,in@x.example", "latin1")),
    ],
    [
      "import-result",
      "admin",
      "/admin/users/import",
      async (page) => {
        await preview(page, `Name,Email,Role\nNell Newhire,${staff.email},sales`);
        await press(page, "Import what is ticked");
        await page.getByText("Nell Newhire (").waitFor();
      },
    ],
    ["audit", "admin", "/admin/audit"],
  ];
}
