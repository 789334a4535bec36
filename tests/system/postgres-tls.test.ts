import { expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "~/hosts/node/database/open";
import { sandbox } from "../support/sandbox";
import { ownPostgres } from "./own-postgres";

async function outcomeOf(DATABASE_URL) {
  const database = await openDatabase({ DATABASE_URL }).catch(() => undefined);
  if (!database) return "refused";
  const links = await Promise.all(
    ["pool", "fastLane", "spare", "patient"].map(
      (name) => database[name]`select ssl from pg_stat_ssl where pid = pg_backend_pid()`,
    ),
  );
  await database.close();
  return [...new Set(links.map(([{ ssl }]) => (ssl ? "TLS" : "plain")))].join();
}

const SERVERS = {
  off: {},
  on: { hasTls: true },
  required: { hasTls: true, rule: "hostssl" },
  "offered but not allowed": { hasTls: true, rule: "hostnossl" },
};

// What libpq does with each of those servers, in that order. CA stands for the server's certificate.
const OUTCOMES = {
  "": "plain TLS TLS plain",
  "target_session_attrs=any": "plain TLS TLS plain",
  "sslmode=disable": "plain plain refused plain",
  "sslmode=allow": "plain plain TLS plain",
  "sslmode=prefer": "plain TLS TLS plain",
  "sslmode=require": "refused TLS TLS refused",
  "ssl=true": "refused TLS TLS refused",
  "sslmode=verify-full": "refused refused refused refused",
  "sslmode=verify-full&sslrootcert=CA": "refused TLS TLS refused",
  "sslmode=verify-ca&sslrootcert=CA": "refused TLS TLS refused",
  "sslaccept=strict": "refused refused refused refused",
  "sslmode=require&sslaccept=strict": "refused refused refused refused",
  "sslaccept=strict&sslcert=CA": "refused TLS TLS refused",
  "sslaccept=accept_invalid_certs": "plain TLS TLS plain",
};

test.each(Object.keys(SERVERS))("connection strings, where TLS is %s", async (name) => {
  const server = await ownPostgres(SERVERS[name]);
  for (const [query, outcomes] of Object.entries(OUTCOMES)) {
    const url = `${server.urlOf("postgres")}?${query.replace("CA", server.certificate)}`;
    expect(await outcomeOf(url), query).toBe(
      outcomes.split(" ")[Object.keys(SERVERS).indexOf(name)],
    );
  }
});

test("a remote connection that is plain or unverified is pointed out", async () => {
  const server = await ownPostgres({ hasTls: true });
  async function check(query, host) {
    const { pool, close } = await openDatabase({
      DATABASE_URL: `${server.urlOf("postgres")}?${query}`,
    });
    // Tests reach only loopback, so the check is told of another host.
    const renamed = Object.assign((...args) => pool(...args), {
      options: { ...pool.options, host: [host] },
    });
    return JSON.stringify(await checkDatabaseTls(renamed).finally(close));
  }
  expect(await check("sslmode=disable", "db.example")).toMatch(/advice.*plain text/);
  expect(await check("", "db.example")).toMatch(/advice.*unverified/);
  expect(
    await check(`sslmode=verify-full&sslrootcert=${server.certificate}`, "db.example"),
  ).toContain("is verified");
  expect(await check("sslmode=disable", "localhost")).toContain("crosses no network");
});

test("with sslmode=require, an authority in PGSSLROOTCERT is checked", async () => {
  const [server, other] = [await ownPostgres({ hasTls: true }), await ownPostgres()];
  onTestFinished(vi.unstubAllEnvs);
  for (const [file, outcome] of [
    [server.certificate, "TLS"],
    [other.certificate, "refused"],
    ["system", "refused"],
    ["/nowhere", "TLS"],
  ]) {
    vi.stubEnv("PGSSLROOTCERT", file);
    expect(await outcomeOf(`${server.urlOf("postgres")}?sslmode=require`), file).toBe(outcome);
  }
});

test("PGSSLROOTCERT=system alone has the certificate checked", async () => {
  const server = await ownPostgres({ hasTls: true });
  onTestFinished(vi.unstubAllEnvs);
  vi.stubEnv("PGSSLROOTCERT", "system");
  expect(await outcomeOf(server.urlOf("postgres"))).toBe("refused");
});

test.each([
  ["ssl=true", {}, true],
  ["ssl=1", {}, true],
  ["", { PGSSL: "true" }, true],
  ["sslmode=require", { PGSSL: "true" }, false],
  ["ssl=true&sslrootcert=CA", {}, false],
])("with %j and %j it connects. It warns: %s", async (query, env, warns) => {
  const server = await ownPostgres({ hasTls: true });
  const DATABASE_URL = `${server.urlOf("postgres")}?${query.replace("CA", server.certificate)}`;
  const { code, stderr } = await sandbox({ DATABASE_URL, ...env }).run(["migrate"]);
  expect([code, /warning: .*sslmode=verify-full/.test(stderr)]).toEqual([0, warns]);
});

test("a password may have a ? in it, and no error shows any part of one", async () => {
  const { urlOf } = await ownPostgres();
  const withPassword = (password) => urlOf("postgres").replace("@", `:${password}@`);
  const database = await openDatabase({
    DATABASE_URL: `${withPassword("half?rest")}?sslmode=disable`,
  });
  expect(database.pool.options.pass).toBe("half?rest");
  await database.close();

  for (const password of [
    "half?rest",
    "half?rest=1",
    "half#rest",
    "1/rest",
    "half@localhost:1?rest",
  ]) {
    const DATABASE_URL = withPassword(password)
      .replace("owner", "localhost")
      .replace(/\/postgres$/, "/none");
    const { message } = await openDatabase({ DATABASE_URL }).catch((error) => error);
    expect(message, password).toMatch(/^(?!.*(half|rest))Cannot connect/);
  }
});
