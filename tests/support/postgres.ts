import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { attachToEmbeddedPostgres } from "../../app/hosts/node/embedded-postgres/attach";

/** A runner that is killed runs no teardown. Its end closes this shell's input, and the shell clears up. */
function clearUpIfKilled(folder) {
  const script = `read _; kill -QUIT "$(head -n 1 "$0/postgres/postmaster.pid")"; sleep 1; rm -r "$0"`;
  return spawn("sh", ["-c", script, folder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
}

/** The run's data is thrown away, so nothing need wait for the disk. Tests of crashes start their own Postgres. */
async function skipDiskFlushes(url) {
  const sql = postgres(url, { max: 1 });
  for (const setting of ["fsync", "full_page_writes"])
    await sql.unsafe(`alter system set ${setting} = off`);
  await sql`select pg_reload_conf()`;
  await sql.end();
}

/** One Postgres for the whole run, unless TEST_DATABASE_URL names a server to use. */
export default async function setup({ isDurable = false } = {}) {
  if (process.env.TEST_DATABASE_URL) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "gatehouse-test-"));
  const binFolder = process.env.POSTGRES_BIN_DIR;
  const { url, release } = await attachToEmbeddedPostgres(folder, { binFolder });
  const watcher = clearUpIfKilled(folder);
  if (!isDurable) await skipDiskFlushes(url);
  process.env.TEST_DATABASE_URL = url;
  return async () => {
    await release();
    watcher.kill();
    rmSync(folder, { recursive: true });
  };
}
