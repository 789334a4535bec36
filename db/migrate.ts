import type { Sql, TransactionSql } from "postgres";
import { CORE, findNewerHistory, type MigrationIds, pendingMigrations } from "./histories";
import {
  appliedMigrations,
  changedMigrations,
  JOURNAL,
  openJournal,
  recordMigration,
} from "./journal";
import { migrationSources, namesMadeBy } from "./migrated-names";

/** Its message is one line for the operator, with the cause and the remedy. */
export class MigrationError extends Error {}

/** A migration uses an enum value that an earlier one added, which Postgres allows only after a commit. */
export class CommitNeeded extends MigrationError {
  readonly earlier: MigrationIds;

  constructor(message: string, earlier: MigrationIds) {
    super(message);
    this.earlier = earlier;
  }
}

const UNCOMMITTED_ENUM_VALUE = "55P04";

const REMEDIES: [cause: RegExp, remedy: string][] = [
  [/pg_trgm/, "Have the database's owner install it and run: CREATE EXTENSION pg_trgm"],
  [
    /permission denied|no schema has been selected/,
    "Grant this user USAGE and CREATE on the schema public",
  ],
  [/already exists/, "Another app uses that name here. Give Gatehouse a database of its own"],
  [/read-only/, "Point DATABASE_URL at a server that takes writes"],
];

function explain(
  step: string,
  earlier: MigrationIds = {},
): (error: Error & { code?: string }) => never {
  return (error) => {
    if (error.name !== "PostgresError") throw error;
    const [, remedy] = REMEDIES.find(([cause]) => cause.test(error.message)) ?? [];
    const sentences = [`${step} failed: ${error.message}`, "Nothing was changed", remedy];
    const message = `${sentences.filter(Boolean).join(". ")}.`;
    const canCommit = error.code === UNCOMMITTED_ENUM_VALUE && Object.keys(earlier).length > 0;
    throw canCommit ? new CommitNeeded(message, earlier) : new MigrationError(message);
  };
}

export function readJournal(sql: Sql | TransactionSql): Promise<MigrationIds> {
  return appliedMigrations((statement) => sql.unsafe(statement));
}

/** `wayBack` is a further remedy, where the host has taken a backup. */
export function refuseIfNewer(applied: MigrationIds, wayBack?: string): void {
  const history = findNewerHistory(applied);
  if (!history) return;
  const problem =
    history === CORE
      ? "The database was written by a newer release of Gatehouse, or has had a migration that db/migrations no longer has. Upgrade Gatehouse to open it, or put that migration back."
      : `The database has had a migration that app/modules/${history} does not have. Use a newer release of that module, or put that migration back.`;
  throw new MigrationError([problem, wayBack].filter(Boolean).join(" "));
}

/** Held by the transaction and not the connection, so it works through PgBouncer. */
export async function lockSchema(tx: TransactionSql): Promise<void> {
  await tx`select pg_advisory_xact_lock(hashtextextended('gatehouse:schema', 0))`;
}

/** New tables go to `public` even if a schema has the user's name, and extensions are found anywhere. */
async function setSearchPath(tx: TransactionSql): Promise<void> {
  await tx`
    select set_config('statement_timeout', '0', true), set_config('search_path', concat_ws(', ', 'public', (
      select string_agg(distinct extnamespace::regnamespace::text, ', ') from pg_extension
      where extnamespace <> 'pg_catalog'::regnamespace
    )), true)`;
}

/** The migration with which a database that was made earlier loses its default grants too. */
const FIRST_WITHOUT_GRANTS = "0019_closed_after_restore";

/**
 * Some providers grant every new table to the roles of a data API, such as `anon`, which could then
 * read hashes and change roles. Those roles cannot log in, unlike any that the business connects with.
 */
async function revokeDefaultGrants(tx: TransactionSql, names: string[]): Promise<void> {
  const revokes = await tx<{ statement: string }[]>`
    select distinct format('revoke all on %s from %s', class.oid::regclass,
      case when grantee = 0 then 'public' else grantee::regrole::text end) as statement
    from pg_class class join pg_namespace space on space.oid = relnamespace, aclexplode(relacl)
    where grantee <> relowner and pg_has_role(relowner, 'usage')
      and grantee in (select (aclexplode(defaclacl)).grantee from pg_default_acl)
      and grantee not in (select oid from pg_roles where rolcanlogin)
      and nspname || '.' || relname = any(${names}::text[])`;
  if (revokes.length > 0) await tx.unsafe(revokes.map(({ statement }) => statement).join(";"));
}

/** Applies what is missing, or only as much of it as is `wanted`, and returns the names. */
export async function applyMigrations(
  tx: TransactionSql,
  wanted?: MigrationIds,
): Promise<string[]> {
  await lockSchema(tx);
  const applied = await readJournal(tx);
  refuseIfNewer(applied);
  const missing = pendingMigrations(applied).filter(
    ({ history, id }) => !wanted || wanted[history]?.includes(id),
  );
  if (missing.length === 0) return [];

  const query = (statement: string) => tx.unsafe(statement);
  await setSearchPath(tx);
  await openJournal(query, applied).catch(explain("Making the table of migrations"));
  const names: string[] = [];
  const earlier: MigrationIds = {};
  for (const { history, ...migration } of missing) {
    const name = history === CORE ? migration.tag : `${history}/${migration.tag}`;
    await query(migration.source).catch(explain(`The migration ${name}`, earlier));
    await recordMigration(query, history, migration);
    const made = namesMadeBy(name === FIRST_WITHOUT_GRANTS ? migrationSources() : migration.source);
    if (made.length > 0) await revokeDefaultGrants(tx, [...made, JOURNAL]);
    names.push(name);
    earlier[history] = [...(earlier[history] ?? []), migration.id];
  }
  return names;
}

/**
 * Runs work that applies migrations in one transaction, and returns their names. If one needs a
 * commit first, those before it are committed by themselves, and the work starts again.
 */
export async function migrating(
  client: Sql,
  work: (tx: TransactionSql) => Promise<string[]> = applyMigrations,
): Promise<string[]> {
  try {
    return await client.begin((tx) => work(tx));
  } catch (error) {
    if (!(error instanceof CommitNeeded)) throw error;
    const committed = await client.begin((tx) => applyMigrations(tx, error.earlier));
    const rest = await migrating(client, work).catch((later) => {
      later.message = later.message.replace(
        "Nothing was changed",
        "Only the migrations before it were applied",
      );
      throw later;
    });
    return [...committed, ...rest];
  }
}

export async function describeChangedMigrations(sql: Sql): Promise<string[]> {
  return (await changedMigrations((statement) => sql.unsafe(statement))).map(
    (name) =>
      `The migration ${name} was changed after it was applied, so this database lacks the change. Undo the edit, and put it in a new migration.`,
  );
}
