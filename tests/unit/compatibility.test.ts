import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as auth from "~/auth.server";
import released from "../support/releases/released.json";

test.each(Object.entries(released))("the released migration %s is unchanged", (name, sha256) => {
  expect(
    createHash("sha256")
      .update(readFileSync(`db/migrations/${name}`))
      .digest("hex"),
  ).toBe(sha256);
});

test("an AuthError is sent as its code, message and details", () => {
  const error = new auth.AuthError("AUTH_EMAIL_EXISTS", { field: "email" });
  expect(JSON.parse(JSON.stringify(error))).toEqual({
    code: "AUTH_EMAIL_EXISTS",
    message: "An account with this email already exists",
    details: { field: "email" },
  });
});
