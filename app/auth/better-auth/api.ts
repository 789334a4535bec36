// Better Auth signs people in and out, and resets passwords.
// Each of these calls joins the transaction under way, and its caller adds our rules.

import type { Session as BetterAuthSession } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { isAPIError } from "better-auth/api";
import { betterAuth } from "better-auth/minimal";
import { digest, randomToken } from "~/platform/crypto";
import { db } from "~/platform/database";
import { cookieName } from "~/platform/http/cookies";
import { type Config, isHttps } from "~/platform/runtime/config";
import { config, context, runInContext } from "~/platform/runtime/context";
import { account, session, user, verification } from "~db/schema";
import { AuthError } from "../errors";
import { LIFETIMES } from "../lifetimes";
import { MAX_PASSWORD_INPUT_LENGTH } from "../password-length";
import type { Person } from "../users/model";
import { hashPassword, verifyPassword } from "./hashing";

/** Better Auth's reset token has 143 random bits. This many more characters bring it to 256. */
const EXTRA_TOKEN_LENGTH = 19;

/** The specification's `Session`. Its token stays in the cookie. */
export type Session = Omit<BetterAuthSession, "token">;

type SessionFields = Partial<typeof session.$inferInsert>;

/** Better Auth takes its callbacks once, at creation. Each of them reads the current call's own callback from here. */
const USUAL = {
  hash: hashPassword,
  verify: verifyPassword,
  hashToken: (identifier: string) => digest(identifier),
  sessionFields: (): SessionFields => ({}),
  onResetToken(_token: string): void {},
  onLoggedError(_error: unknown): void {},
};

const callbacks = (): typeof USUAL => ({ ...USUAL, ...context().betterAuthCallbacks });

function withCallbacks<T>(betterAuthCallbacks: Partial<typeof USUAL>, call: () => T): T {
  return runInContext({ ...context(), betterAuthCallbacks }, call);
}

/** Stands in for the database, so that Better Auth's queries join the transaction under way. */
const currentDatabase = new Proxy(
  {},
  {
    get(_target, name) {
      const database = db();
      const member = Reflect.get(database, name);
      return typeof member === "function" ? member.bind(database) : member;
    },
  },
);

function createAuth(config: Config) {
  return betterAuth({
    baseURL: config.APP_URL,
    secret: config.AUTH_SECRET,
    // Without this, Better Auth would prefer the BETTER_AUTH_SECRETS variable to our secret.
    secrets: [{ version: 1, value: config.AUTH_SECRET }],
    database: drizzleAdapter(currentDatabase, {
      provider: "pg",
      schema: { user, session, account, verification },
    }),
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      // Our own policy has checked the length, in characters as a person would count them.
      minPasswordLength: 1,
      maxPasswordLength: MAX_PASSWORD_INPUT_LENGTH,
      resetPasswordTokenExpiresIn: LIFETIMES["reset-password"] / 1000,
      // Better Auth would hide an error thrown here, so the caller queues the mail.
      sendResetPassword: async ({ token }) => callbacks().onResetToken(token),
      password: {
        hash: (password) => callbacks().hash(password),
        verify: ({ hash, password }) => callbacks().verify(hash, password),
      },
    },
    // Better Auth refuses a table with a required column that it has not been told of.
    user: { additionalFields: { roles: { type: "string[]", required: true, input: false } } },
    session: {
      expiresIn: config.SESSION_IDLE_SECONDS,
      // `renewSession` renews sessions, each by its own idle limit.
      disableSessionRefresh: true,
      // With this, reading a session never writes, not even to delete one that has expired.
      deferSessionRefresh: true,
      additionalFields: {
        isShared: { type: "boolean", required: true, input: false, defaultValue: false },
        signOutMark: { type: "string", required: false, input: false },
        replacedToken: { type: "string", required: false, input: false },
      },
    },
    verification: {
      storeIdentifier: { hash: async (identifier) => callbacks().hashToken(identifier) },
      // Housekeeping deletes expired links. Doing so here would lock other people's rows.
      disableCleanup: true,
    },
    databaseHooks: {
      session: { create: { before: async () => ({ data: callbacks().sessionFields() }) } },
    },
    advanced: {
      // Better Auth would otherwise put __Secure- in front of our __Host- prefix.
      useSecureCookies: false,
      defaultCookieAttributes: { secure: isHttps(config) },
      cookies: { session_token: { name: cookieName("session") } },
      ipAddress: { disableIpTracking: true },
      database: { generateId: () => crypto.randomUUID(), joins: true },
    },
    // Better Auth's log can quote secrets, so it is not written.
    logger: { level: "error", log: (_level, _message, error) => callbacks().onLoggedError(error) },
    telemetry: { enabled: false },
  });
}

type Auth = ReturnType<typeof createAuth>;

const instances = new WeakMap<Config, Auth>();

/**
 * The Better Auth instance. Its HTTP handler is never mounted, as that would let anyone sign up and
 * skip the throttle.
 */
export function auth(): Auth {
  const instance = instances.get(config()) ?? createAuth(config());
  instances.set(config(), instance);
  return instance;
}

export interface NewSession {
  user: Person;
  token: string;
  /** The stored hash that the password matched. */
  verifiedHash?: string;
}

/** Checks the password and creates a session, but sets no cookie. An unknown email costs a hash too. */
export async function betterAuthSignIn(
  { email, password, knownHash }: { email: string; password: string; knownHash?: string },
  sessionFields: SessionFields,
): Promise<NewSession> {
  let verifiedHash: string | undefined;
  async function verify(hash: string): Promise<boolean> {
    verifiedHash = hash;
    return hash === knownHash || verifyPassword(hash, password);
  }
  try {
    const { user, token } = await withCallbacks(
      { verify, sessionFields: () => sessionFields },
      () => auth().api.signInEmail({ body: { email, password } }),
    );
    return { user, token, verifiedHash };
  } catch (error) {
    const isRefusal = isAPIError(error) && error.statusCode < 500;
    throw isRefusal ? new AuthError("AUTH_INVALID_CREDENTIALS") : error;
  }
}

/** Deletes the session of this cookie value. Better Auth only logs a failure, so it is thrown here. */
export async function betterAuthSignOut(cookie: string): Promise<void> {
  const headers = { cookie: `${cookieName("session")}=${encodeURIComponent(cookie)}` };
  const errors: unknown[] = [];
  await withCallbacks({ onLoggedError: (error) => errors.push(error) }, () =>
    auth().api.signOut({ headers }),
  );
  if (errors.some(Boolean)) throw errors.find(Boolean);
}

/** Stores a reset token for the account with this email, and returns it. */
export async function createResetToken(email: string): Promise<string> {
  const tokenEnd = randomToken().slice(0, EXTRA_TOKEN_LENGTH);
  const tokens: string[] = [];
  await withCallbacks(
    {
      hashToken: (identifier) => digest(identifier + tokenEnd),
      onResetToken: (token) => tokens.push(token),
    },
    () => auth().api.requestPasswordReset({ body: { email } }),
  );
  if (!tokens[0]) throw new Error("Better Auth made no reset token.");
  return tokens[0] + tokenEnd;
}

/** Consumes a reset token and stores the password. The caller passes the hash, since hashing is too slow to do under its lock. */
export async function betterAuthResetPassword(
  token: string,
  newPassword: string,
  newHash: string,
): Promise<void> {
  await withCallbacks({ hash: async () => newHash }, () =>
    auth().api.resetPassword({ body: { token, newPassword } }),
  );
}
