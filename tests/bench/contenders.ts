import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { openSync } from "node:fs";
import { join } from "node:path";
import { hashPassword as scrypt } from "better-auth/crypto";
import { createHasher } from "../../app/hosts/node/hasher";
import { applyMigrations } from "../../db/migrate";
import { Client, PASSWORD } from "../support/client";
import { createDatabase } from "../support/database";
import { SECRET } from "../support/process";
import { freePort, until } from "../support/wait";

const BASELINE = join(import.meta.dirname, "baseline");
const FIRST_NAMES =
  "Amara Callum Hana Ines Jo Kofi Lena Mateo Nia Olive Priya Quinn Rosa Sam Tom Uma Vik".split(" ");

/** Every user has a password and a live session; ten audit rows each, spread over three years. */
async function seed(sql, users, hash) {
  await sql.begin((tx) => applyMigrations(tx));
  await sql`
    insert into "user" (id, name, email, roles, is_active, last_sign_in_at, search_text)
    select gen_random_uuid(), name, email,
      case when n % 500 = 1 then '{admin}' when n % 3 = 0 then '{kennel_staff,photographer}' else '{sales}' end::text[],
      n % 50 <> 0, now() - make_interval(mins => (n::bigint * 7919 % 200000)::int), lower(name) || e'\n' || email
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

async function start({ folder, users, hash, script }) {
  const [database, port] = [await createDatabase(), await freePort()];
  await seed(database.sql, users, hash);
  const url = `http://127.0.0.1:${port}`;
  const log = openSync(join(folder, `${port}.log`), "w");
  const child = spawn(process.execPath, [script], {
    cwd: folder,
    env: {
      PATH: process.env.PATH,
      NODE_ENV: "production",
      PORT: port,
      DATABASE_URL: database.url,
      AUTH_SECRET: SECRET,
      BETTER_AUTH_URL: url,
    },
    stdio: ["ignore", log, "inherit"],
  });
  const admin = new Client(url);
  await until(() => admin.signIn("user1@example.com").catch(() => false), "the server");
  return {
    port,
    admin,
    pid: child.pid,
    databaseUrl: database.url,
    cookie: [...admin.cookies].map((pair) => pair.join("=")).join("; "),
    async stop() {
      child.kill();
      await once(child, "close");
      await database.drop();
    },
  };
}

export async function startGatehouse(folder, users) {
  const script = join(import.meta.dirname, "../../app/hosts/node/bin.js");
  return start({ folder, users, script, hash: await createHasher().hash(PASSWORD) });
}

export async function startBaseline(folder, users) {
  execFileSync("npx", ["react-router", "build", BASELINE], {
    stdio: "pipe",
    env: { ...process.env, NODE_ENV: "production" },
  });
  return start({
    folder,
    users,
    script: join(BASELINE, "server.js"),
    hash: await scrypt(PASSWORD),
  });
}
