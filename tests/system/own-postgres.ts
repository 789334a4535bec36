import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { onTestFinished } from "vitest";
import { readPidFile } from "~/hosts/node/embedded-postgres/last-start";
import { selfSigned } from "../support/mailbox";
import { tempFolder } from "../support/process";
import { freePort, until } from "../support/wait";

const NOBODY = 65534;
const VERSIONS = "/usr/lib/postgresql";

/** A program of the system's oldest Postgres. */
export const postgresProgram = (name) =>
  join(VERSIONS, readdirSync(VERSIONS).sort()[0], "bin", name);

/** A Postgres for one test. `rule` is the kind of connection that it lets in, as in pg_hba.conf. */
export async function ownPostgres({ hasTls = false, rule = "host", network } = {}) {
  const host = network?.address ?? "127.0.0.1";
  const [folder, port] = [tempFolder(), await freePort()];
  const [data, user] = [
    join(folder, "data"),
    process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {},
  ];
  const { file: certificate } = selfSigned(folder, `IP:${host}`);
  const key = join(folder, "key.pem");
  chmodSync(key, 0o600);
  if (user.uid) for (const path of [folder, key]) chownSync(path, NOBODY, NOBODY);
  const options = { ...user, cwd: folder, stdio: "ignore" };
  execFileSync(
    postgresProgram("initdb"),
    ["-D", data, "-U", "owner", "-E", "UTF8", "--no-sync"],
    options,
  );
  writeFileSync(join(data, "pg_hba.conf"), `${rule} all all 0.0.0.0/0 trust\n`);
  const settings = {
    port,
    listen_addresses: host,
    fsync: "off",
    unix_socket_directories: "",
    ssl: hasTls,
    ssl_cert_file: certificate,
    ssl_key_file: key,
  };
  const [program, ...words] = [
    ...(network ? [...network.via, "--setuid", NOBODY, "--setgid", NOBODY] : []),
    ...[postgresProgram("postgres"), "-D", data],
    ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
  ];
  const child = spawn(program, words, network ? { cwd: folder, stdio: "ignore" } : options);
  const clients = [];
  onTestFinished(async () => {
    await Promise.all(clients.map((client) => client.end({ timeout: 0 })));
    child.kill("SIGINT");
    await once(child, "close");
    rmSync(folder, { recursive: true });
  });

  const urlOf = (database) => `postgres://owner@${host}:${port}/${database}`;
  function connect(database, more) {
    const ssl = rule === "hostssl" && "require";
    return clients[
      clients.push(postgres(urlOf(database), { ssl, onnotice: () => {}, ...more })) - 1
    ];
  }
  await until(() => readPidFile(data)?.isReady, "Postgres");
  const sql = network ? undefined : connect("postgres");
  return { urlOf, connect, sql, certificate };
}
