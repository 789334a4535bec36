// The defaults differ for an address that is not loopback, so those tests make a network of their own.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "~/hosts/node/database/open";
import { toDriverUrl } from "~db/url";
import { selfSigned } from "../support/mailbox";
import { sandbox } from "../support/sandbox";
import { until } from "../support/wait";
import { ownPostgres } from "./own-postgres";

const ADDRESS = "192.0.2.1";
const MAKE_NETWORK = `ip link set lo up && ip address add ${ADDRESS}/32 dev lo`;
const hasNamespaces = spawnSync("unshare", ["--net", "sh", "-c", MAKE_NETWORK]).status === 0;

describe.runIf(hasNamespaces)("over a network", () => {
  const network = { address: ADDRESS };
  let holder;
  beforeAll(async () => {
    holder = spawn("unshare", ["--net", "sh", "-c", `${MAKE_NETWORK} && echo made && exec cat`]);
    await once(holder.stdout, "data");
    network.via = ["nsenter", `--net=/proc/${holder.pid}/ns/net`];
  });
  afterAll(() => holder.stdin.end());

  /** Whether a command connects, with this query in DATABASE_URL and these lines in `.env`. */
  async function connects({ urlOf, certificate }, query, envFile = "") {
    const box = sandbox({
      DATABASE_URL: `${urlOf("postgres")}?${query.replace("CA", certificate)}`,
    });
    writeFileSync(join(box.cwd, ".env"), envFile.replace("CA", certificate));
    const { code, stderr } = await box.run(["migrate"], network);
    if (code !== 0) expect(stderr).toMatch(/sslrootcert=FILE.*sslmode=require or sslmode=disable/);
    return code === 0;
  }

  test("a Postgres with a self-signed certificate is refused until it is trusted or waived", async () => {
    const server = await ownPostgres({ hasTls: true, rule: "hostssl", network });
    const other = await ownPostgres();
    for (const [expected, ...how] of [
      [false, ""],
      [false, "ssl=true"],
      [false, "sslmode=require&sslaccept=strict"],
      [false, "sslmode=require", `PGSSLROOTCERT=${other.certificate}`],
      [true, "sslrootcert=CA"],
      [true, "sslmode=require"],
      [true, "", "PGSSLROOTCERT=CA"],
      [true, "", "PGSSLMODE=require"],
    ])
      expect(await connects(server, ...how), String(how)).toBe(expected);
  });

  test("a Postgres without TLS is refused until that is waived", async () => {
    const server = await ownPostgres({ network });
    expect([await connects(server, ""), await connects(server, "sslmode=disable")]).toEqual([
      false,
      true,
    ]);
  });

  test.each([
    ["no TLS", "", false, /offers no TLS.*requireTLS=false/, undefined],
    ["no TLS", "?requireTLS=false", false, /accepted a message/, "in the clear"],
    ["TLS", "", false, /could not be secured/, undefined],
    ["TLS", "", true, /accepted a message/, "over TLS"],
  ])(
    "a mail relay with %s, at a URL ending in %j (trusted: %s)",
    async (tls, query, isTrusted, said, how) => {
      const box = sandbox({ SMTP_URL: `smtp://${ADDRESS}:2525${query}` });
      const { file } = selfSigned(box.cwd, `IP:${ADDRESS}`);
      const script = [
        "tests/system/smtp-host.js",
        ADDRESS,
        2525,
        ...(tls === "TLS" ? [box.cwd] : []),
      ];
      const relay = spawn(network.via[0], [network.via[1], process.execPath, ...script]);
      onTestFinished(() => relay.kill() && once(relay, "close"));
      let log = "";
      relay.stdout.on("data", (text) => {
        log += text;
      });
      await until(() => log.includes("listening"));
      const env = isTrusted ? { NODE_EXTRA_CA_CERTS: file } : {};
      const { stdout } = await box.run(["doctor", "--mail-to", "you@example.com"], {
        ...network,
        env,
      });
      expect([stdout, /received (.*)/.exec(log)?.[1]]).toEqual([expect.stringMatching(said), how]);
    },
  );
});

test.each([
  ["postgres://db.example/x", "verify-full"],
  ["postgres://localhost,db.example/x", "verify-full"],
  ["postgres://localhost/x?host=db.example", "verify-full"],
  ["postgres://127.0.0.1/x", "disable"],
  ["postgres:///x?host=/run/postgresql", "disable"],
  ["postgres://abc.hyperdrive.local/x", "disable"],
])("on Workers too, %s has sslmode=%s", (url, mode) => {
  expect(toDriverUrl(url, {}, "disable")).toContain(`sslmode=${mode}`);
});

test("on loopback, TLS is used if the server needs it, and no error shows part of a password", async () => {
  const { urlOf } = await ownPostgres({ hasTls: true, rule: "hostssl" });
  const database = await openDatabase({
    DATABASE_URL: `${urlOf("postgres")}?target_session_attrs=any`,
  });
  expect(await database.pool`select ssl from pg_stat_ssl where pid = pg_backend_pid()`).toEqual([
    { ssl: true },
  ]);
  await database.close();

  for (const password of [
    "half?rest",
    "half?rest=1",
    "half#rest",
    "1/rest",
    "half@localhost:1?rest",
  ]) {
    const DATABASE_URL = urlOf("none").replace("owner@", `localhost:${password}@`);
    const { message } = await openDatabase({ DATABASE_URL }).catch((error) => error);
    expect(message, password).toMatch(/^(?!.*(half|rest))Cannot connect/);
  }
});
