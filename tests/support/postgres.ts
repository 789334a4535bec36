import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { holdEmbeddedPostgres } from "../../app/hosts/node/postgres/hold";

/** One Postgres for the whole run, unless TEST_DATABASE_URL names a server to use. */
export default async function setup() {
  if (process.env.TEST_DATABASE_URL) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "gatehouse-test-"));
  const { url, release } = await holdEmbeddedPostgres(folder, {});
  process.env.TEST_DATABASE_URL = url;
  return async () => {
    await release();
    rmSync(folder, { recursive: true });
  };
}
