// Which migrations a database has had. Gatehouse 1.0 kept that in Drizzle's journal, where another
// app's rows look like ours, and where ours would make that app skip its own.
import { createHash } from "node:crypto";
import { CORE, MIGRATIONS_BY_OWNER, type Migration, type MigrationIds } from "./histories";

/** Runs a statement that has no parameters. */
export type Query = (statement: string) => PromiseLike<Iterable<Record<string, unknown>>>;

export const JOURNAL = "public.gatehouse_migration";
const DRIZZLE_JOURNAL = "drizzle.__drizzle_migrations";

async function readableJournals(query: Query): Promise<unknown[]> {
  const rows = await query(`
    select nspname || '.' || relname as name
    from pg_class class join pg_namespace space on space.oid = relnamespace
    where (nspname, relname) = ('public', 'gatehouse_migration')
      or (nspname, relname) = ('drizzle', '__drizzle_migrations')
        and has_schema_privilege(space.oid, 'usage') and has_table_privilege(class.oid, 'select')`);
  return [...rows].map((row) => row.name);
}

async function readDrizzleJournal(query: Query): Promise<MigrationIds> {
  const rows = await query(`select created_at from ${DRIZZLE_JOURNAL}`);
  const ids = [...rows].map((row) => Number(row.created_at));
  return Object.fromEntries(
    [...MIGRATIONS_BY_OWNER].map(([name, known]) => [
      name,
      known.map(({ id }) => id).filter((id) => ids.includes(id)),
    ]),
  );
}

export async function appliedMigrations(query: Query): Promise<MigrationIds> {
  const journals = await readableJournals(query);
  if (!journals.includes(JOURNAL)) {
    return journals.includes(DRIZZLE_JOURNAL) ? readDrizzleJournal(query) : {};
  }
  const applied: MigrationIds = {};
  for (const { history, id } of await query(`select history, id from ${JOURNAL} order by id`)) {
    applied[String(history)] = [...(applied[String(history)] ?? []), Number(id)];
  }
  return applied;
}

const hashOf = (source: string) => createHash("sha256").update(source).digest("hex");
const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;

export async function recordMigration(
  query: Query,
  history: string,
  { id, source }: Migration,
): Promise<void> {
  await query(`insert into ${JOURNAL} values (${literal(history)}, ${id}, '${hashOf(source)}')`);
}

/** The migrations whose files are no longer what was applied. Line ends differ between checkouts, and do not count. */
export async function changedMigrations(query: Query): Promise<string[]> {
  if (!(await readableJournals(query)).includes(JOURNAL)) return [];
  return [...(await query(`select history, id, hash from ${JOURNAL} order by id`))].flatMap(
    ({ history, id, hash }) => {
      const file = MIGRATIONS_BY_OWNER.get(String(history))?.find((each) => each.id === Number(id));
      const hashes =
        file && ["$&", "\n", "\r\n"].map((end) => hashOf(file.source.replace(/\r?\n/g, end)));
      return file && !hashes?.includes(String(hash)) ? `${history}/${file.tag}` : [];
    },
  );
}

/** Makes our journal if there is none, and carries over what is `applied` already. */
export async function openJournal(query: Query, applied: MigrationIds): Promise<void> {
  if ((await readableJournals(query)).includes(JOURNAL)) return;
  await query(`create table ${JOURNAL} (history text, id bigint, hash text not null,
    applied_at timestamptz not null default now(), primary key (history, id))`);
  for (const [history, known] of MIGRATIONS_BY_OWNER) {
    for (const migration of known.filter(({ id }) => applied[history]?.includes(id))) {
      await recordMigration(query, history, migration);
    }
  }
  // Gatehouse 1.0 refuses a database whose journal has an id that it does not know. This one is too
  // old to make Drizzle skip anything.
  if (applied[CORE]?.length) {
    await query(`insert into ${DRIZZLE_JOURNAL} (hash, created_at) values ('see ${JOURNAL}', 1)`);
  }
}
