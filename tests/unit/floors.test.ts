import { expect, test } from "vitest";
import { objectionTo } from "../lint/floors.js";

test.each([
  ["app/auth/core/users/store.ts", "~/auth/admin/list"],
  ["app/auth/core/users/store.ts", "../sessions/end"],
  ["app/auth/staff/profile.ts", "../admin/update"],
  ["app/auth/roles.ts", "./core/users/model"],
  ["app/forms/form.tsx", "~/components/page"],
  ["app/spreadsheets/dates.ts", "~/auth/fields"],
  ["app/platform/runtime/metrics.ts", "../time"],
  ["app/routes/home.tsx", "~/auth/admin/list"],
  ["app/routes/home.tsx", "drizzle-orm"],
  ["app/mail/smtp.ts", "node:fs"],
  ["app/hosts/worker/index.ts", "../node/hasher"],
  ["app/modules/dogs/list.tsx", "~/forms/form"],
  ["app/modules/dogs/dogs.server.ts", "../../auth/core/users/store"],
  ["app/mail/outbox.ts", "~/inventory/dogs"],
  ["db/schema.ts", "../app/auth/roles"],
])("the linter stops %s from importing %s", (file, specifier) => {
  expect(objectionTo(file, specifier)).toBeDefined();
});

test("it lets an import point down", () => {
  expect(objectionTo("app/auth/admin/list.ts", "../core/users/store")).toBeUndefined();
});
