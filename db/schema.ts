import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  date,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
  unique,
  uuid,
} from "drizzle-orm/pg-core";

const instant = (name: string) => timestamp(name, { withTimezone: true });

const timestamps = {
  createdAt: instant("created_at").notNull().defaultNow(),
  updatedAt: instant("updated_at").notNull().defaultNow(),
};

/** What people fill in about a person. `app/auth/person.ts` must describe each of these. */
const personColumns = {
  name: text("name").notNull(),
  email: text("email").notNull().unique(),
  phone: text("phone"),
  staffNumber: text("staff_number"),
  language: text("language"),
  roles: text("roles").array().notNull(),
  accessEndsOn: date("access_ends_on"),
};

export type PersonField = keyof typeof personColumns;

export const user = pgTable(
  "user",
  {
    id: text("id").primaryKey(),
    ...personColumns,
    emailVerified: boolean("email_verified").notNull().default(false),
    image: text("image"),
    isActive: boolean("is_active").notNull().default(true),
    mustChangePassword: boolean("must_change_password").notNull().default(false),
    invitationExpiresAt: instant("invitation_expires_at"),
    lastSignInAt: instant("last_sign_in_at"),
    /** When they last used a session, to within a day. Null if that was on the day of a sign-in. */
    lastSeenAt: instant("last_seen_at"),
    /** The last day whose passing has been audited, and told to the modules. */
    lastDayNoted: date("last_day_noted"),
    /** For admins to see and filter by. What refuses a guess is `throttleHit`. */
    lockedUntil: instant("locked_until"),
    /** When their password was removed, or will lapse. Null while it has no end. */
    passwordEndsAt: instant("password_ends_at"),
    /** The admin who knows their temporary password, which ends with that admin's access. */
    passwordShownTo: text("password_shown_to"),
    /** Set from when an admin secures the account until its owner has chosen a new password. */
    securedAt: instant("secured_at"),
    /** A browser counts as theirs, for the throttle, only if they have signed in there since. */
    browsersKnownSince: instant("browsers_known_since"),
    /** Until these times they may have a draft, or a link for a new email. Pages look for one only then. */
    draftsExpireAt: instant("drafts_expire_at"),
    emailChangeExpiresAt: instant("email_change_expires_at"),
    /** When their details were removed. The row stays, for modules that refer to it. */
    erasedAt: instant("erased_at"),
    /** Name, then email, without case or accents: see `searchTextOf`. The list searches and sorts by it. */
    searchText: text("search_text").notNull().default(""),
    ...timestamps,
  },
  (table) => [
    check("user_email_lower_case", sql`${table.email} = lower(${table.email})`),
    check("user_has_a_role", sql`cardinality(${table.roles}) > 0`),
    index("user_by_name").on(sql`${table.searchText} collate "C"`),
    index("user_by_last_sign_in").on(
      table.lastSignInAt.desc().nullsLast(),
      sql`${table.searchText} collate "C"`,
    ),
    // Without fastupdate, rows added by a large import do not slow searches until the next vacuum.
    index("user_search")
      .using("gin", table.searchText.op("gin_trgm_ops"))
      .with({ fastupdate: false }),
    index("user_phone")
      .using("gin", sql`regexp_replace(${table.phone}, '[^0-9]', '', 'g') gin_trgm_ops`)
      .with({ fastupdate: false }),
    index("user_roles").using("gin", table.roles).with({ fastupdate: false }),
    index("user_deactivated").on(table.isActive).where(sql`not ${table.isActive}`),
    index("user_seasonal").on(table.accessEndsOn).where(sql`${table.accessEndsOn} is not null`),
    index("user_locked").on(table.lockedUntil).where(sql`${table.lockedUntil} is not null`),
    index("user_password_ends")
      .on(table.passwordEndsAt)
      .where(sql`${table.passwordEndsAt} is not null`),
    index("user_password_shown")
      .on(table.passwordShownTo)
      .where(sql`${table.passwordShownTo} is not null`),
    index("user_invited")
      .on(table.invitationExpiresAt)
      .where(sql`${table.invitationExpiresAt} is not null`),
  ],
);

const owner = () =>
  text("user_id")
    .notNull()
    .references(() => user.id);

export const session = pgTable(
  "session",
  {
    id: text("id").primaryKey(),
    userId: owner(),
    token: text("token").notNull().unique(),
    expiresAt: instant("expires_at").notNull(),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    /** When the password was last given, if that was after the sign-in. */
    confirmedAt: instant("confirmed_at"),
    /** Started on a shared computer, so it has the short idle limit. */
    isShared: boolean("is_shared").notNull().default(false),
    /** The browser's mark of its last sign-out, as it stood at this sign-in. */
    signOutMark: text("sign_out_mark"),
    /** The token that the browser had before, until the browser is seen to have this one. */
    replacedToken: text("replaced_token"),
    ...timestamps,
  },
  (table) => [
    index("session_by_user").on(table.userId),
    index("session_by_replaced_token")
      .on(table.replacedToken)
      .where(sql`${table.replacedToken} is not null`),
  ],
);

/** Better Auth's credential table. It insists on the OAuth columns, which stay empty. */
export const account = pgTable(
  "account",
  {
    id: text("id").primaryKey(),
    userId: owner(),
    accountId: text("account_id").notNull(),
    providerId: text("provider_id").notNull(),
    password: text("password"),
    accessToken: text("access_token"),
    refreshToken: text("refresh_token"),
    idToken: text("id_token"),
    accessTokenExpiresAt: instant("access_token_expires_at"),
    refreshTokenExpiresAt: instant("refresh_token_expires_at"),
    scope: text("scope"),
    ...timestamps,
  },
  (table) => [unique("account_user_provider").on(table.userId, table.providerId)],
);

/** The hashes of passwords that a person has had and has no longer, so that none is chosen again. */
export const formerPassword = pgTable(
  "gatehouse_former_password",
  {
    userId: owner(),
    hash: text("hash").notNull(),
    retiredAt: instant("retired_at").notNull().default(sql`clock_timestamp()`),
    /** It may be in the wrong hands, so it stays however many passwords come after it. */
    isKeptForGood: boolean("is_kept_for_good").notNull().default(true),
  },
  (table) => [primaryKey({ columns: [table.userId, table.hash] })],
);

/** One-time links. `identifier` is the token's hash and `value` the user's id. */
export const verification = pgTable(
  "verification",
  {
    id: text("id").primaryKey(),
    identifier: text("identifier").notNull().unique(),
    value: text("value").notNull(),
    purpose: text("purpose").notNull().default("reset-password"),
    newEmail: text("new_email"),
    /** The admin who was shown the link, which ends with that admin's access. */
    shownTo: text("shown_to"),
    expiresAt: instant("expires_at").notNull(),
    ...timestamps,
  },
  (table) => [index("verification_by_user").on(table.value)],
);

/** One row for each allowance that an attempt counts against. */
export const throttleHit = pgTable(
  "throttle_hit",
  {
    attemptId: uuid("attempt_id").notNull(),
    key: text("key").notNull(),
    /** A digest of the email whose password was tried; unlocking deletes by it. */
    account: text("account"),
    allowance: integer("allowance").notNull(),
    /** Set while the password is still being checked. */
    pendingUntil: instant("pending_until"),
    expiresAt: instant("expires_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.attemptId, table.key] }),
    index("throttle_hit_by_key").on(table.key, table.expiresAt),
    index("throttle_hit_by_account").on(table.account),
  ],
);

export type AuditValue = string | string[] | boolean | null;

/** Append-only by trigger, but for erasing a person. Names are copied so that a row reads as it did on the day. */
export const auditEvent = pgTable(
  "audit_event",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    at: instant("at").notNull().default(sql`clock_timestamp()`),
    kind: text("kind").notNull(),
    actorId: text("actor_id"),
    actorName: text("actor_name"),
    subjectId: text("subject_id"),
    /** A person's name or, in a module's row, the label of whatever it is about. */
    subjectName: text("subject_name"),
    href: text("href"),
    ipAddress: text("ip_address"),
    changes: jsonb("changes")
      .$type<Record<string, { from?: AuditValue; to: AuditValue }>>()
      .notNull()
      .default({}),
  },
  (table) => [
    index("audit_by_time").on(table.at, table.id),
    index("audit_by_kind").on(table.kind, table.at, table.id),
    index("audit_by_actor").on(table.actorId, table.at, table.id),
    index("audit_by_subject").on(table.subjectId, table.at, table.id),
    // A hash, because an address may be longer than a B-tree allows.
    index("audit_by_href").using("hash", table.href).where(sql`${table.href} is not null`),
  ],
);

export const outbox = pgTable(
  "outbox",
  {
    id: uuid("id").primaryKey().defaultRandom(),
    /**
     * Null where a module writes to someone who has no account. It is no foreign key, as checking
     * one would lock people's rows in the order of the mail, and could deadlock with a change to them.
     */
    userId: text("user_id"),
    recipient: text("recipient").notNull(),
    subject: text("subject").notNull(),
    /** Encrypted while it waits; null once sent or given up. */
    sealedBody: text("sealed_body"),
    hasLink: boolean("has_link").notNull(),
    /** Bulk mail waits for all other mail. */
    isBulk: boolean("is_bulk").notNull().default(false),
    /** It is for staff only, so it is cancelled if its person loses access or the address while it waits. */
    needsAccess: boolean("needs_access").notNull().default(false),
    /** It was sent to a role, so it is cancelled if its person loses that role while it waits. */
    needsRole: text("needs_role"),
    status: text("status", { enum: ["queued", "sent", "failed", "cancelled"] })
      .notNull()
      .default("queued"),
    attempts: integer("attempts").notNull().default(0),
    lastError: text("last_error"),
    /** The server once took it without confirming, so it gets only one more try. */
    mayHaveArrived: boolean("may_have_arrived").notNull().default(false),
    /** No mail server was set up, so it was only saved as a file. */
    isFile: boolean("is_file").notNull().default(false),
    queuedAt: instant("queued_at").notNull().default(sql`clock_timestamp()`),
    nextAttemptAt: instant("next_attempt_at").notNull().defaultNow(),
    giveUpAt: instant("give_up_at").notNull(),
    finishedAt: instant("finished_at"),
  },
  (table) => [
    index("outbox_due")
      .on(table.isBulk, table.attempts, table.nextAttemptAt)
      .where(sql`${table.status} = 'queued'`),
    index("outbox_undelivered").on(table.queuedAt).where(sql`${table.status} <> 'sent'`),
    index("outbox_by_user").on(table.userId, table.queuedAt),
    index("outbox_by_recipient").on(table.recipient, table.queuedAt),
  ],
);

/** Someone's access has ended, and this module's `onAccessEnded` has yet to finish for them. */
export const moduleEvent = pgTable("gatehouse_module_event", {
  id: uuid("id").primaryKey().defaultRandom(),
  module: text("module").notNull(),
  hook: text("hook").$type<PersonHook>().notNull().default("onAccessEnded"),
  userId: text("user_id").notNull(),
  attempts: integer("attempts").notNull().default(0),
  dueAt: instant("due_at").notNull().default(sql`clock_timestamp()`),
});

export type PersonHook = "onAccessEnded" | "onRolesChanged";

/** When something that all instances share may next be tried: the mail transport, or a job. */
export const timer = pgTable("gatehouse_timer", {
  name: text("name").primaryKey(),
  dueAt: instant("due_at").notNull(),
  failures: integer("failures").notNull().default(0),
});

/** Encrypted values that outlast a request by minutes: unsaved typing, and links to print. */
export const temporaryStore = pgTable("gatehouse_stash", {
  key: text("key").primaryKey(),
  sealedValue: text("sealed_value").notNull(),
  expiresAt: instant("expires_at").notNull(),
});

/** One row for each form that is being dealt with, or was saved in the last few minutes. */
export const receipt = pgTable("gatehouse_receipt", {
  key: text("key").primaryKey(),
  /** The request that is dealing with the form keeps pushing this back. */
  workingUntil: instant("working_until").notNull(),
  /** Written in the transaction that makes the form's change. */
  savedAt: instant("saved_at"),
  sealedAnswer: text("sealed_answer"),
});

/** What an admin chose for a staff list's columns, titles and statuses, by a digest of its headings. */
export const importChoice = pgTable("gatehouse_import_choice", {
  key: text("key").primaryKey(),
  choices: text("choices").notNull(),
  savedAt: instant("saved_at").notNull().defaultNow(),
});

/** Rows that are only there to be locked, each by the hash of a name. Any that is free may be deleted. */
export const namedLock = pgTable("gatehouse_lock", {
  key: bigint("key", { mode: "bigint" }).primaryKey(),
});

/** Has a row from a restore until `gatehouse reopen`. Nobody can sign in meanwhile. */
export const pendingRestore = pgTable("gatehouse_pending_restore", {
  backupMadeAt: instant("backup_made_at").primaryKey(),
});
