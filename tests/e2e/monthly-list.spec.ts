import { monthlyLists } from "../support/monthly-lists";
import { confirmation, expect, field, press, test } from "./fixtures";

test("on a phone, an admin imports one month's list and then the next", async ({
  admin,
  javaScriptEnabled,
}) => {
  const domain = `${admin.user.id.slice(0, 8)}.example`;
  const { first, second } = monthlyLists(domain);
  const group = (name) => admin.getByRole("region", { name });
  async function preview(list) {
    await admin.goto("/admin/users/import");
    await field(admin, "Excel or CSV file").setInputFiles({
      name: "staff.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(list),
    });
    await press(admin, "Preview");
  }
  await admin.setViewportSize({ width: 360, height: 740 });
  await preview(first);
  const summary = admin.getByRole("status").filter({ hasText: "Ida Bell" });
  await group("New").getByLabel("Jo Ash").uncheck();
  if (javaScriptEnabled) {
    await expect(summary).toContainText("3 people will be added: Ida Bell, Max Roe and Una Vale.");
    await expect(admin.getByRole("button", { name: "Import 3 people" })).toBeVisible();
  } else await expect(summary).not.toContainText("will be");
  await group("New").getByLabel("Jo Ash").check();
  await press(admin, javaScriptEnabled ? "Import 4 people" : "Import what is ticked");
  await expect(confirmation(admin)).toContainText("Imported 4 people");

  await preview(second);
  await expect(group("Has left, and still has access").getByLabel("Max Roe")).toBeChecked();
  await expect(group("Changed")).toContainText("555 0199");
  await expect(
    group("Has access, and is not in the file").getByLabel("Una Vale"),
  ).not.toBeChecked();
  await group("Who is who?").getByLabel("The same person").check();
  if (javaScriptEnabled) {
    await expect(admin.getByText("2 accounts will be changed")).toBeVisible();
    await expect(admin.getByText("Say below who is who")).toBeHidden();
  }
  await press(admin, "Import what is ticked");
  await expect(confirmation(admin)).toContainText(
    "Imported 1 person. Closed 1 account. Changed 2 accounts.",
  );
  await admin.goto(`/admin/users?search=${domain}`);
  await expect(admin.getByText(`jo.ash@${domain}`)).toBeVisible();
});
