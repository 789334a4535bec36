import { expect, test } from "vitest";
import { objectionTo } from "../lint/layers.js";

test.each([
  ["app/auth/users/store.ts", "../sessions/end"],
  ["app/auth/accounts/add.ts", "~/operations/metrics"],
  ["app/routes/home.tsx", "~/auth/guards/require"],
  ["app/auth/roles.ts", "./users/model"],
  ["app/auth/guards/require.ts", "../admin-change/change"],
  ["app/auth/lockout/guesses.ts", "../guards/require"],
  ["app/auth/better-auth/api.ts", "../sessions/end"],
  ["app/auth/unplaced/new.ts", "../roles"],
  ["app/platform/csv.ts", "~/auth/fields"],
  ["app/routes/home.tsx", "~/auth/directory/list"],
  ["app/routes/home.tsx", "drizzle-orm"],
  ["app/mail/smtp.ts", "node:fs"],
  ["app/hosts/worker/index.ts", "../node/hasher"],
  ["app/modules/dogs/list.tsx", "~/forms/form"],
  ["app/modules/dogs/dogs.server.ts", "../../auth/users/store"],
  ["app/mail/outbox.ts", "~/inventory/dogs"],
  ["app/forms/fields.tsx", "~/components/frame"],
  ["app/languages/i18n.ts", "~/platform/language"],
  ["app/operations/housekeeping.ts", "~/forms/drafts.server"],
  ["db/schema.ts", "../app/auth/roles"],
])("the linter stops %s from importing %s", (file, specifier) => {
  expect(objectionTo(file, specifier)).toBeDefined();
});

test("it lets an import point down", () => {
  expect(objectionTo("app/auth/users/admins.ts", "./store")).toBeUndefined();
});
