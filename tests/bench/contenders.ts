import { execFile, execFileSync, spawn } from "node:child_process";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { openSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { hashPassword as scrypt } from "better-auth/crypto";
import { createHasher } from "../../app/hosts/node/runtime/hasher";
import { applyMigrations } from "../../db/migrate";
import { Client, PASSWORD } from "../support/client";
import { createDatabase } from "../support/database";
import { startPgBouncer } from "../support/pgbouncer";
import { SECRET } from "../support/process";
import { startRelay } from "../support/relay";
import { freePort, until } from "../support/wait";
import { startWorkerd } from "../workers/workerd";

const BASELINE = join(import.meta.dirname, "baseline");
const LAST_RELEASE = process.env.BENCH_RELEASE ?? "32a4c29";
const FIRST_NAMES =
  "Amara Callum Hana Ines Jo Kofi Lena Mateo Nia Olive Priya Quinn Rosa Sam Tom Uma Vik".split(" ");

/** Every user has a password and a live session; ten audit rows each, spread over three years. */
async function seed(sql, users, hash) {
  await sql`
    insert into "user" (id, name, email, roles, is_active, last_sign_in_at, search_text)
    select gen_random_uuid(), name, email,
      case when n % 500 = 1 then '{admin}' when n % 3 = 0 then '{kennel_staff,photographer}' else '{sales}' end::text[],
      n % 50 <> 0 or n <= 1000, now() - make_interval(mins => (n::bigint * 7919 % 200000)::int), lower(name) || e'\n' || email
    from generate_series(1, ${users}::int) n,
      lateral (select (${FIRST_NAMES}::text[])[n % 17 + 1] || ' ' || initcap(translate(left(md5(n::text), 8), '0123456789', 'iouylmnrst')) as name,
        'user' || n || '@example.com' as email) made`;
  await sql`insert into account (id, user_id, account_id, provider_id, password) select id, id, id, 'credential', ${hash} from "user"`;
  await sql`insert into session (id, user_id, token, expires_at) select id, id, md5(id), now() + interval '12 hours' from "user"`;
  await sql`
    insert into audit_event (at, kind, actor_id, actor_name, subject_id, subject_name, ip_address)
    select now() - random() * interval '3 years' as at, case when n = 1 then 'password_changed' else 'signed_in' end,
      id, name, id, name, '203.0.113.7'
    from "user", generate_series(1, 10) n order by at`;
  await sql`vacuum analyze`;
  await sql`checkpoint`;
}

function launchNode(script, folder, port, env) {
  const log = openSync(join(folder, `${port}.log`), "w");
  const child = spawn(process.execPath, [script], {
    cwd: folder,
    env: {
      PATH: process.env.PATH,
      NODE_ENV: "production",
      PORT: port,
      BETTER_AUTH_URL: `http://127.0.0.1:${port}`,
      ...env,
    },
    stdio: ["ignore", log, "inherit"],
  });
  return {
    url: `http://127.0.0.1:${port}`,
    pid: child.pid,
    stop: () => child.kill() && once(child, "close"),
  };
}

/** The cookie that each app's own sign-in would have set for these seeded sessions. */
function cookiesFor(sessions, name) {
  const sign = (token) =>
    encodeURIComponent(createHmac("sha256", SECRET).update(token).digest("base64"));
  return sessions.map(({ token }) => `${name}=${token}.${sign(token)}`);
}

/** With `delayMs`, a relay stands before the database. It also counts the round trips. */
async function start({ users, hash, delayMs, launch, migrate }) {
  const database = await createDatabase();
  const env = { DATABASE_URL: database.url, AUTH_SECRET: SECRET };
  await (migrate?.(env) ?? database.sql.begin((tx) => applyMigrations(tx)));
  await seed(database.sql, users, hash);
  const relay = delayMs ? await startRelay(database.url, delayMs) : undefined;
  const server = await launch({ ...env, DATABASE_URL: relay?.url ?? database.url });
  const admin = new Client(server.url);
  await until(() => admin.signIn("user1@example.com").catch(() => false), "the server");
  const sessions =
    await database.sql`select token from session join "user" on "user".id = session.id where is_active and 'sales' = any(roles)`;
  const everyone =
    await database.sql`select token from session join "user" on "user".id = session.id`;
  const name = [...admin.cookies.keys()].find((each) => each.includes("session"));
  return {
    ...server,
    port: new URL(server.url).port,
    admin,
    relay,
    sql: database.sql,
    databaseUrl: database.url,
    cookie: [...admin.cookies].map((pair) => pair.join("=")).join("; "),
    cookies: { sales: cookiesFor(sessions, name), all: cookiesFor(everyone, name) },
    async stop() {
      await server.stop();
      relay?.close();
      await database.drop();
    },
  };
}

const built = new Map();

/** Builds each contender once, however often it is started. */
function buildOnce(name, build) {
  if (!built.has(name)) built.set(name, build());
  return built.get(name);
}

const argon2 = () => createHasher().hash(PASSWORD);
const run = (script, cwd) =>
  execFileSync("bash", ["-euc", script], {
    cwd,
    stdio: "pipe",
    env: { ...process.env, NODE_ENV: "production" },
  });

/** This checkout with the module in `./module`, built for both hosts. */
function withModule(folder) {
  return buildOnce("module", () => {
    const copy = join(folder, "checkout");
    run(`mkdir ${copy}; cp -r app db public *.json *.jsonc *.ts ${copy}; mkdir ${copy}/tests; cp -r tests/workers ${copy}/tests
      cp -al node_modules ${copy} || cp -a node_modules ${copy}
      rm -rf ${copy}/app/modules; mkdir ${copy}/app/modules; cp -r tests/bench/module ${copy}/app/modules/bench`);
    run("node app/hosts/node/checkout.js build; npm run build:worker", copy);
    return copy;
  });
}

export async function startGatehouse(folder, users, delayMs, settings = {}) {
  const script = join(withModule(folder), "app/hosts/node/bin.js");
  const launch = async (env) => ({
    ...launchNode(script, folder, await freePort(), { ...env, ...settings }),
    command: (...args) =>
      promisify(execFile)(process.execPath, [script, ...args], { cwd: folder, env }),
  });
  return start({ users, delayMs, launch, hash: await argon2() });
}

/** The last release, built from its own commit. */
export async function startLastRelease(folder, users) {
  const script = buildOnce("release", () => {
    const copy = join(folder, "release");
    run(`mkdir ${copy}; git archive ${LAST_RELEASE} | tar -x -C ${copy}`);
    run("node app/hosts/node/checkout.js build", copy);
    return join(copy, "app/hosts/node/bin.js");
  });
  const launch = async (env) => launchNode(script, folder, await freePort(), env);
  const migrate = (env) =>
    promisify(execFile)(process.execPath, [script, "migrate"], { cwd: folder, env });
  return start({ users, launch, migrate, hash: await argon2() });
}

/** With `isPooled`, a transaction pooler stands beside the Worker, as Hyperdrive does. */
export async function startOnWorkerd(folder, users, delayMs, { isPooled, heapMb } = {}) {
  async function launch(env) {
    const pooler = isPooled ? await startPgBouncer(env.DATABASE_URL) : undefined;
    const worker = await startWorkerd(
      { ...env, ...(pooler && { DATABASE_URL: pooler.url }) },
      { root: withModule(folder), heapMb },
    );
    return { ...worker, stop: () => Promise.all([worker.stop(), pooler?.stop()]) };
  }
  return start({ users, delayMs, launch, hash: await argon2() });
}

export async function startBaseline(folder, users, delayMs) {
  buildOnce("stock", () => run(`npx react-router build ${BASELINE}`));
  const launch = async (env) =>
    launchNode(join(BASELINE, "server.js"), folder, await freePort(), {
      ...env,
      BETTER_AUTH_SECRET: SECRET,
    });
  return start({ users, delayMs, launch, hash: await scrypt(PASSWORD) });
}
