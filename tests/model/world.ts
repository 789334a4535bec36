// The real app, with a ledger of every password, cookie and link that it has ever issued.
import { rmSync } from "node:fs";
import { join } from "node:path";
import * as auth from "~/auth.server";
import { openBackup } from "~/hosts/node/backup/read";
import { restoreBackup } from "~/hosts/node/backup/restore";
import { writeBackup } from "~/hosts/node/backup/write";
import { deliverDueMail } from "~/mail/delivery";
import { linkIn } from "../support/mailbox";
import { tempFolder } from "../support/process";

export const COOKIE = "gatehouse.session";
const BROWSERS = 4;

/** Hashing is the real one, done once for each input: the same few passwords are tried after every step. */
function rememberHashes(hasher) {
  for (const name of ["hash", "verify"]) {
    const [compute, results] = [hasher[name], new Map()];
    hasher[name] = (...args) => {
      if (!results.has(String(args))) results.set(String(args), compute(...args));
      return results.get(String(args));
    };
  }
}

const STARTED_HOUR = Math.floor(Date.now() / 3_600_000);

/** A time zone in which it is morning, so that no real midnight falls inside a long run. */
export const MORNING_ZONE = ((offset) => `Etc/GMT${offset < 0 ? "+" : "-"}${Math.abs(offset)}`)(
  ((6 - (STARTED_HOUR % 24) + 36) % 24) - 12,
);

export function createWorld(app) {
  const { sql, runtime } = app;
  const [folder, unfinished, mail] = [tempFolder(), [], []];
  rememberHashes(runtime.hasher);
  runtime.waitUntil = (work) => unfinished.push(work);
  runtime.sendMail = async (message) => mail.push(message);
  const tables = async () =>
    (await sql`select tablename from pg_tables where schemaname = 'public'`).map(
      (row) => row.tablename,
    );

  const world = {
    app,
    async reset() {
      await sql`create table if not exists module_note (note text)`;
      const emptying = (await tables())
        .filter((name) => name !== "gatehouse_migration")
        .map((name) => `delete from "${name}";`);
      await sql.unsafe(`set local session_replication_role = replica; ${emptying.join("")}`);
      app.logs.length = 0;
      const browsers = Array.from({ length: BROWSERS }, () => app.client());
      Object.assign(world, { browsers, ids: {}, logins: {}, cookies: {}, links: {} });
    },
    close: () => rmSync(folder, { recursive: true }),
    nameOf: (id) => Object.keys(world.ids).find((name) => world.ids[name] === id),
    emails: () => Object.values(world.logins).flatMap(({ emails }) => [...emails]),
    dateIn: (days) =>
      days === null
        ? null
        : new Date(Date.now() + days * 86_400_000).toLocaleDateString("en-CA", {
            timeZone: MORNING_ZONE,
          }),

    hoursLeftToday: () => 18 - (Date.now() / 3_600_000 - STARTED_HOUR),

    /** Notes an email and a password that were ever meant for this person, whether or not they took. */
    noteLogin(name, email, password) {
      world.logins[name] ??= { emails: new Set(), passwords: new Set() };
      if (email) world.logins[name].emails.add(email);
      if (password) world.logins[name].passwords.add(password);
    },

    /** Waits for what the app does after its answers, and returns the mail that holds a link. */
    async settle() {
      while (unfinished.length > 0) await unfinished.shift();
      await app.asSystem(() => deliverDueMail(new AbortController().signal));
      for (const { id, name } of await sql`select id, name from "user"`) {
        if (!world.nameOf(id)) world.ids[name] = id;
      }
      // An account that gave up its address is given one that the model can predict, and that can be mailed.
      await sql`update "user" set email = replace(regexp_replace(lower(name), ' wed$', ''), ' ', '-') || '@released.example' where email like '%@passed-on.invalid'`;
      const letters = mail.splice(0).filter(({ text }) => linkIn(text));
      return Promise.all(
        letters.map(async ({ id, text }) => {
          const [{ user_id }] = await sql`select user_id from outbox where id = ${id}`;
          return { text, path: linkIn(text), person: world.nameOf(user_id) };
        }),
      );
    },

    /** The audit rows and mail that there are. A lockout is the one thing that a refusal may leave. */
    async traces() {
      const [row] = await sql`
        select (select count(*) from audit_event where kind <> 'user_locked') as audit, (select count(*) from outbox) as mail`;
      return row;
    },

    /** Moves every stored time into the past. The time that a browser's cookie is compared with stays. */
    async passTime(hours, days) {
      const columns = await sql`
        select table_name, column_name, data_type from information_schema.columns
        where table_schema = 'public' and data_type in ('date', 'timestamp with time zone')
          and table_name <> 'audit_event' and column_name <> 'browsers_known_since'`;
      const shift = ({ table_name, column_name, data_type }) =>
        `update "${table_name}" set ${column_name} = ${column_name} - ${data_type === "date" ? days : `interval '${hours} hours'`};`;
      await sql.unsafe(columns.map(shift).join(""));
      // Everyone here knows their own password, and gives it again when an admin's form asks.
      await sql`update session set confirmed_at = now()`;
    },

    backUp: () => writeBackup(app.connections.patient, join(folder, "backup"), { all: false }),

    async restore(keepSessions) {
      await sql.unsafe(`drop table ${(await tables()).filter((name) => name !== "module_note").map((name) => `"${name}"`)};
        drop function refuse_audit_change`);
      await restoreBackup(app.connections.patient, await openBackup(join(folder, "backup")), {
        keepSessions,
        onTable() {},
      });
    },

    /** Who this email and password let in. The attempt's own session and throttle counts are removed. */
    async tryPassword(email, password) {
      const stranger = app.client();
      const found = await app
        .as(stranger, () => auth.signIn({ email, password }))
        .then(
          ({ id }) => world.nameOf(id),
          (error) =>
            auth.isAuthError(error, "AUTH_INVALID_CREDENTIALS", "AUTH_USER_INACTIVE", "AUTH_CLOSED")
              ? undefined
              : Promise.reject(error),
        );
      await (found
        ? sql`delete from session where ip_address = ${stranger.address}`
        : sql`delete from throttle_hit where attempt_id in (select attempt_id from throttle_hit where key = ${`address:${stranger.address}`})`);
      return found;
    },

    async tryCookie(cookie) {
      const answer = await app.client().get("/auth/check", { cookie: `${COOKIE}=${cookie}` });
      const { id, roles, code } = answer.json();
      if (code === "AUTH_PASSWORD_CHANGE_REQUIRED") return "must change password";
      return answer.status === 401 ? undefined : `${world.nameOf(id)} as ${roles.sort()}`;
    },

    tryLink(path) {
      const [purpose, token] = path.slice(1).split("?token=");
      return app
        .as(app.client(), () => auth.getLinkOwner(purpose, token))
        .then(
          ({ name }) => name.replace(/ Wed$/, ""),
          (error) => (auth.isAuthError(error) ? undefined : Promise.reject(error)),
        );
    },

    hasPassword: async (name) =>
      (
        await sql`select from account join "user" on "user".id = user_id where user_id = ${world.ids[name] ?? ""} and password is not null and password_ends_at is null`
      ).count > 0,

    isSecured: async (name) =>
      (await sql`select from "user" where id = ${world.ids[name] ?? ""} and secured_at is not null`)
        .count > 0,

    lastDayOf: async (name) =>
      (
        await sql`select access_ends_on::text as day from "user" where id = ${world.ids[name] ?? ""}`
      )[0]?.day ?? null,

    /** What the person's page says, if the list's filter agrees. A lockout is not the model's concern. */
    statusOf: (name) =>
      app.asSystem(async () => {
        const ids = [world.ids[name] ?? "nobody"];
        const overview = await auth
          .getUserOverview(ids[0])
          .catch((error) => (auth.isAuthError(error) ? undefined : Promise.reject(error)));
        if (!overview) return undefined;
        const { status, user, isErased } = overview;
        if (isErased && (await auth.listUsers({ ids })).length === 0)
          return `erased as ${user.roles.sort()}`;
        const isListed =
          status === "locked" ||
          (await auth.listUsers({ ids, status })).length > 0 ||
          (await auth.listUsers({ ids, status: "locked" })).length > 0;
        return `${isListed ? status.replace("locked", "active") : `${status}, but not in the list`} as ${user.roles.sort()}`;
      }),
  };
  return world;
}
