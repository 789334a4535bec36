import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { onPath } from "../support/on-path.js";
import { externalSandbox } from "../support/sandbox";
import { freePort, until } from "../support/wait";

async function startPgBouncer({ cwd, databaseUrl }) {
  const { hostname, port, username, password, pathname } = new URL(databaseUrl);
  const [config, listenPort] = [join(cwd, "pgbouncer.ini"), await freePort()];
  const lines = [
    "[databases]",
    `app = host=${hostname} port=${port} dbname=${pathname.slice(1)} user=${username} password='${password || "none"}'`,
    "[pgbouncer]",
    `listen_port = ${listenPort}`,
    "listen_addr = 127.0.0.1",
    "unix_socket_dir =",
    "auth_type = any",
    "pool_mode = transaction",
    "default_pool_size = 4",
    // It refuses to run as root.
    process.getuid() === 0 ? "user = nobody" : "",
  ];
  writeFileSync(config, lines.join("\n"));

  let log = "";
  const child = spawn("pgbouncer", [config]);
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  onTestFinished(() => child.kill() && once(child, "close"));
  await until(
    () => log.includes("process up"),
    () => `PgBouncer: ${log}`,
  );
  return `postgres://anyone@127.0.0.1:${listenPort}/app`;
}

test.runIf(onPath("pgbouncer"))(
  "two instances start together and work under load through PgBouncer",
  async () => {
    const box = await externalSandbox();
    const DATABASE_URL = await startPgBouncer(box);
    const servers = await Promise.all([box.serve({ DATABASE_URL }), box.serve({ DATABASE_URL })]);
    const { cookies } = await servers[0].setUp();

    const visits = Array.from({ length: 60 }, async (_, at) => {
      const admin = Object.assign(servers[at % 2].client(), { cookies });
      const added = await admin.post("/admin/users/new", {
        name: "New",
        email: `new${at}@example.com`,
        roles: "sales",
      });
      return [
        added.status,
        (await admin.get(added.location ?? "/")).status,
        (await admin.get("/auth/check")).status,
      ];
    });
    expect(await Promise.all(visits)).toEqual(Array(60).fill([302, 200, 200]));
    await until(
      async () =>
        (await box.sql`select from outbox where status = 'sent' and attempts = 1`).count === 60,
    );
  },
);
