import { beforeAll, describe, expect, test } from "vitest";
import * as auth from "~/auth.server";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD } from "../support/client";

const app = sharedApp({ METRICS_TOKEN: "t".repeat(20) });
const names = (text) => text.trim().split(/\s+/);
const TOKEN = "x".repeat(43);

/** These check nobody: they give nothing away, or are themselves the way in. */
const ANYONE = names(`
  AuthError isAuthError hasRole hasAnyRole getSettings canMail isMailSetUp sendMail limitRate
  getCurrentUser getViewer hasExpiredSession isSharedComputer needsSetup isSignInClosed chooseLanguage
  signIn signOut expireSession requestPasswordReset reportChange`);

/** Each with a call that has no real link or token. */
const WITH_A_LINK = {
  resetPassword: () => auth.resetPassword(TOKEN, NEW_PASSWORD),
  acceptInvitation: () => auth.acceptInvitation(TOKEN, NEW_PASSWORD),
  confirmEmailChange: () => auth.confirmEmailChange(TOKEN),
  getLinkOwner: () => auth.getLinkOwner("invitation", TOKEN),
  requireSetupLink: () => auth.requireSetupLink(TOKEN),
  completeSetup: () => auth.completeSetup(TOKEN, {}),
};

/** Calls for those that need arguments, or that answer a refusal and do not throw it. */
const CALLS = {
  requireRole: () => auth.requireRole("admin"),
  requireAnyRole: () => auth.requireAnyRole(["admin"]),
  roleMiddleware: () => auth.roleMiddleware("admin")(),
  checkAccess: async () => Promise.reject(JSON.parse((await auth.checkAccess([])).body)),
};

const REFUSALS = {
  visitor: { code: "AUTH_UNAUTHORIZED", message: "Please login to continue" },
  job: { code: "AUTH_UNAUTHORIZED" },
  temporary: { code: "AUTH_PASSWORD_CHANGE_REQUIRED" },
  others: { code: "AUTH_FORBIDDEN", message: "You don't have permission to perform this action" },
};

/** Who may call, the functions, and who is refused. */
const GUARDED = [
  ["webhooks and jobs", "runAsService", "others"],
  ["anyone with a session", "changePassword needsCurrentPassword", "visitor job"],
  [
    "staff",
    `requireUser checkAccess updateProfile requestEmailChange confirmOwnPassword
    listOwnDevices endOwnSessions getPendingEmail`,
    "visitor temporary",
  ],
  [
    "staff and jobs",
    "listStaff getStaffNames getHistory recordAudit requireRecentPassword",
    "visitor temporary",
  ],
  [
    "a role",
    "requireRole requireAnyRole roleMiddleware sendTestMail",
    "visitor temporary others job",
  ],
  [
    "admins and jobs",
    `countUsersByRole getUser listUsers getUserPage getUserOverview getAttention createUser inviteUser updateUser
    assignRoles removeRoles deactivateUser reactivateUser changeUsers previewChange secureUser eraseUser findNameInModules
    sendInvitation sendInvitations keepLiveInvitations cancelInvitation sendResetLink setTemporaryPassword unlockUser
    endUserSessions signOutEveryone getSystemReport getMainFindings getAuditPage exportAudit
    importUsers inspectImport exportUsers streamUsers`,
    "visitor temporary others",
  ],
];

const as = {};
beforeAll(async () => {
  const others = await app.signedIn("sales", "kennel_staff", "photographer");
  const admin = await app.signedIn("admin");
  const temporary = await app.signIn(
    await app.addUser({ roles: ["admin"], mustChangePassword: true }),
  );
  for (const [who, client] of Object.entries({ visitor: app.client(), others, admin, temporary }))
    as[who] = (call) => app.as(client, call);
  as.job = app.asSystem;
});

test("every export of auth.server.ts is listed here, once", () => {
  const guarded = GUARDED.flatMap(([, functions]) => names(functions));
  const listed = [...ANYONE, ...Object.keys(WITH_A_LINK), "scrapeMetrics", ...guarded];
  expect(Object.keys(auth).sort()).toEqual(listed.sort());
});

describe.each(GUARDED)("for %s:", (_callers, functions, refused) => {
  // With no arguments, so a function that looks at one before its caller fails too.
  test.each(names(functions))(`%s refuses ${names(refused).join(", ")}`, async (name) => {
    for (const who of names(refused))
      await expect(as[who](CALLS[name] ?? auth[name]), who).rejects.toMatchObject(REFUSALS[who]);
  });
});

test.each(Object.entries(WITH_A_LINK))(
  "%s refuses even an admin with no link",
  async (_name, call) => {
    for (const who of ["visitor", "admin"])
      await expect(as[who](call)).rejects.toMatchObject({ code: "AUTH_RESET_TOKEN_INVALID" });
  },
);

test("scrapeMetrics refuses even an admin with no token", async () => {
  for (const who of ["visitor", "admin"])
    expect((await as[who](auth.scrapeMetrics)).status).toBe(401);
});
