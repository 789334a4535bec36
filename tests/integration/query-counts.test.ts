import { drizzle } from "drizzle-orm/postgres-js";
import { beforeAll, expect, test } from "vitest";
import { context } from "~/platform/runtime/context";
import { sharedApp } from "../support/app";
import { HOME } from "../support/matrix";

const app = sharedApp();
let queries = 0;
let admin;

beforeAll(async () => {
  // Background jobs have no request, and are not counted.
  app.runtime.db = drizzle(app.pool, { logger: { logQuery: () => context().visit && queries++ } });
  app.runtime.fastLane = app.runtime.db;
  admin = await app.signedIn("admin");
  for (let count = 0; count < 5; count++) await app.signedIn("sales");
});

async function queriesFor(request) {
  queries = 0;
  expect((await request()).status).toBeLessThan(400);
  return queries;
}

test.each([
  ["/healthz", 0],
  ["/auth/check", 1],
  ["/profile", 1],
  ["/profile/sessions", 2],
  [HOME, 6],
  ["/admin/users", 3],
  ["/admin/users?search=person&role=sales", 3],
  ["/admin/users/:id", 7],
  ["/admin/audit", 2],
])("%s takes %i queries", async (path, expected) => {
  expect(await queriesFor(() => admin.get(path.replace(":id", admin.user.id)))).toBe(expected);
});

test("a sign-in takes 11 queries", async () => {
  expect(await queriesFor(() => app.client().signIn(admin.user.email))).toBe(11);
});
