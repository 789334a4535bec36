import { expect, test } from "vitest";
import { describeRoles, hasAnyRole, hasRole, normalizeRoles } from "~/auth/roles";

test("roles are literal: admin implies no other", () => {
  const admin = { roles: ["admin"] };
  expect([hasRole(admin, "admin"), hasRole(admin, "sales")]).toEqual([true, false]);
});

test("hasAnyRole needs one of them, and none is not enough", () => {
  const user = { roles: ["sales", "photographer"] };
  expect(hasAnyRole(user, ["admin", "photographer"])).toBe(true);
  expect(hasAnyRole(user, ["admin", "kennel_staff"])).toBe(false);
  expect(hasAnyRole(user, [])).toBe(false);
});

test("roles are kept once each, in one order, and unknown ones are dropped", () => {
  expect(normalizeRoles(["admin", "owner", "sales", "admin"])).toEqual(["sales", "admin"]);
  expect(describeRoles(["kennel_staff", "retired_role"])).toBe("Kennel Staff, retired_role");
});
