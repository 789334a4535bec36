import { randomUUID } from "node:crypto";
import postgres from "postgres";

/** A new, empty database on the run's Postgres. */
export async function createDatabase() {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const server = postgres(process.env.TEST_DATABASE_URL, { max: 1, idle_timeout: 1 });
  await server.unsafe(`create database ${name}`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: `/${name}` }).href;
  const sql = postgres(url, {
    max: 3,
    onnotice: () => {},
    connection: { application_name: "test" },
  });
  return {
    url,
    sql,
    async drop() {
      await sql.end({ timeout: 1 });
      await server.unsafe(`drop database ${name} with (force)`);
      await server.end();
    },
  };
}

/** Every row of every table, as text. */
export async function dump(sql, { except = [] } = {}) {
  const tables = await sql`select tablename from pg_tables where schemaname = 'public' order by 1`;
  const rows = [];
  for (const { tablename } of tables.filter((table) => !except.includes(table.tablename))) {
    const found = await sql`select each::text as row from ${sql(tablename)} each order by 1`;
    rows.push(...found.map(({ row }) => `${tablename} ${row}`));
  }
  return rows.join("\n");
}
