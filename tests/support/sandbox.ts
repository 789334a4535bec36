import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { onTestFinished } from "vitest";
import { stopCluster } from "~/hosts/node/postgres/cluster";
import { createDatabase } from "./database";
import { gatehouse, SECRET, startServer, tempFolder } from "./process";

/** An empty folder for one test to run real processes in. They are all stopped afterwards. */
export function sandbox(settings = {}) {
  const cwd = tempFolder();
  const dataDir = join(cwd, ".data");
  const servers = [];
  onTestFinished(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    await stopCluster(dataDir);
    rmSync(cwd, { recursive: true });
  });
  const pidFile = () => readFileSync(join(dataDir, "postgres/postmaster.pid"), "utf8").split("\n");
  return {
    cwd,
    dataDir,
    run: (args, { env, input } = {}) =>
      gatehouse(args, { cwd, input, env: { ...settings, ...env } }),
    async serve(env = {}) {
      const server = await startServer({ cwd, env: { ...settings, ...env } });
      servers.push(server);
      return server;
    },
    postgresPid: () => Number(pidFile()[0]),
    embeddedSql() {
      const password = readFileSync(join(dataDir, "postgres-password"), "utf8").trim();
      const sql = postgres(`postgres://gatehouse:${password}@127.0.0.1:${pidFile()[3]}/postgres`);
      onTestFinished(() => sql.end({ timeout: 0 }));
      return sql;
    },
  };
}

/** The same, on a database of its own through DATABASE_URL. */
export async function externalSandbox(settings = {}) {
  const { url, sql, drop } = await createDatabase();
  onTestFinished(drop);
  return {
    ...sandbox({ DATABASE_URL: url, AUTH_SECRET: SECRET, ...settings }),
    sql,
    databaseUrl: url,
  };
}
