import { access, publicRoutes, uploadLimits } from "~/registry.server";

publicRoutes.push(
  "/test-dogs/:id/card",
  "/mixed/open",
  "/all-public",
  "/test-visits",
  "/open-scripted",
);
uploadLimits["/test-notes"] = { bytes: 1_000_000, message: "Too much" };
Object.assign(access, {
  "/listed": { get: ["sales", "kennel_staff"], post: ["sales", "photographer"] },
  "/listed/narrow": ["kennel_staff"],
  "/listed/wide": "staff",
  "/test-stock": ["sales"],
  "/test-stock/open": "staff",
  "/test-kennels/archive": ["sales"],
});
