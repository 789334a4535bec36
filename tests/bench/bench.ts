import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { cpus } from "node:os";
import postgres from "postgres";
import { Client } from "../support/client";
import startPostgres from "../support/postgres";
import { tempFolder } from "../support/process";
import { freePort } from "../support/wait";
import { adminWork } from "./admin-work";
import { backupsOfPhotos } from "./backups";
import { startBaseline, startGatehouse, startLastRelease, startOnWorkerd } from "./contenders";
import { importAndExport, nobodyWaits, STEPS, timeLists } from "./files";
import { alternate, gets, load, login, median, percentile, rawRequest, timed } from "./load";
import { dueSessions, farAway } from "./real-people";
import { compare, figure, header, print } from "./report";
import { listsOnWorkerd } from "./worker-memory";

async function underLoad(start) {
  const all = [];
  for (const each of [startGatehouse, startLastRelease, startBaseline])
    all.push(await start(each, 1000));
  const row = (what, unit, figures) => print(what, ...figures.map((each) => figure(each) + unit));
  header("1,000 users", "Gatehouse", "Last release", "Stock");
  // V8 takes some seconds of load to finish optimising each app.
  for (const server of all)
    await load(server.port, gets(server, "/auth/check", 16), { seconds: 10 });

  const sixteen = Array.from({ length: 16 }, (_, at) => login(at + 2));
  const signInPage = rawRequest("/login");
  // Each connection loads the page and then signs in, by turns.
  const withPage = sixteen.map((post) => {
    let turn = 0;
    return () => (turn++ % 2 ? post : signInPage);
  });
  async function rush(server, clients) {
    const both = await Promise.all(
      [gets(server, "/auth/check", 1), clients].map((each) =>
        load(server.port, each, { seconds: 4 }),
      ),
    );
    return [percentile(both[0].times, 0.99), percentile(both[1].times, 0.95)];
  }
  const [checks, logins] = await alternate(all, (server) => rush(server, sixteen), 7);
  row("Rush: `/auth/check`, p99", " ms", checks);
  row("Rush: sign-in, p95", " ms", logins);
  const [withPages] = await alternate(all.slice(0, 2), (server) => rush(server, withPage), 7);
  row("The same, with the sign-in page loaded each time: `/auth/check`, p99", " ms", withPages);
}

/** Stock has no profile page. */
async function sideBySide(start) {
  const all = [];
  for (const each of [startGatehouse, startLastRelease, startBaseline])
    all.push(await start(each, 1000));
  header("1,000 users, 16 connections", "Gatehouse", "Last release", "Stock");
  for (const path of ["/auth/check", "/profile", "/admin/users"]) {
    const servers = path === "/profile" ? all.slice(0, 2) : all;
    const rate = async (server, seconds = 1) => [
      (await load(server.port, gets(server, path, 16), { seconds })).rate,
    ];
    // V8 takes some thousands of requests to finish optimising a page.
    for (const server of servers) await rate(server, path === "/auth/check" ? 5 : 15);
    const [rates] = await alternate(servers, (server) => rate(server), 11);
    print(`\`${path}\``, ...rates.map((each) => `${figure(each)}/s`));
  }
}

async function againstLastRelease(start) {
  const pair = [await start(startGatehouse, 1000), await start(startLastRelease, 1000)];
  header("1,000 users", "Now", "Last release", "Ratio");
  const times = await alternate(pair, (server) => timeLists({ ...server, rows: 10_000 }), 5);
  for (const [at, what] of STEPS.entries()) compare(`${what}, 10,000 rows`, " ms", times[at]);
}

const yearAgo = new Date(Date.now() - 365 * 86_400_000).toISOString().slice(0, 10);
const SCALED_PAGES = [
  "/auth/check",
  "/",
  "/admin/users",
  "/admin/users?page=1999",
  "/admin/users?sort=lastSignIn",
  "/admin/users?role=admin",
  "/admin/users?notSeen=true",
  "/admin/users?status=active",
  "/admin/users?status=not_invited",
  "/admin/users?search=a+vik",
  "/admin/users?search=priya",
  "/admin/users?search=user777@",
  "/admin/users?search=nobody",
  "/admin/users?search=zq",
  "/admin/users?search=vik",
  "/admin/users?search=example",
  "/admin/audit",
  "/admin/audit?kind=password_changed",
  "/admin/audit?person=user777@example.com",
  "/admin/audit?person=priya",
  `/admin/audit?to=${yearAgo}`,
];

async function atScale(start) {
  const pair = [await start(startGatehouse, 100_000), await start(startGatehouse, 1000)];
  header("Median, one connection", "100,000 users", "1,000 users", "Ratio");
  for (const path of SCALED_PAGES) {
    const [times] = await alternate(
      pair,
      async (server) => [
        median((await load(server.port, gets(server, path, 1), { seconds: 0.4 })).times),
      ],
      3,
    );
    compare(`\`${path}\``, " ms", times);
  }
}

async function warmStart(folder) {
  const env = { ...process.env, DATA_DIR: `${folder}/data`, PORT: await freePort() };
  const child = spawn("npm", ["start"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const time = await timed(
    () =>
      new Promise((resolve) =>
        child.stdout.on("data", (text) => text.includes("is ready") && resolve()),
      ),
  );
  child.kill();
  await once(child, "close");
  return time;
}

async function footprint(start, folder) {
  const server = await start(startGatehouse, 1000);
  const megabytes = [];
  for (let fifth = 0; fifth < 5; fifth++) {
    await load(server.port, gets(server, "/auth/check", 16), { count: 17_900 });
    await load(server.port, gets(server, "/admin/users", 8, true), { count: 2000 });
    await load(server.port, [login(2), login(3)], { count: 100 });
    megabytes.push(
      Math.round(Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)])) / 1024),
    );
  }

  const starts = [];
  for (let count = 0; count < 6; count++) starts.push(await warmStart(folder));

  const visitor = Object.assign(server.admin, { cookies: new Map() });
  const [stylesheet] = /\/assets\/[^"]+\.css/.exec((await visitor.get("/login")).body);
  const sizes = await Promise.all(
    ["/login", stylesheet].map((path) => visitor.get(path, { "accept-encoding": "gzip" })),
  );

  const scripts = new Set((await visitor.get("/login")).body.match(/\/assets\/[^"]+\.js/g));
  const scriptSizes = await Promise.all(
    [...scripts].map((path) => visitor.get(path, { "accept-encoding": "br" })),
  );
  const kilobytes = (answers) =>
    `${figure(answers.reduce((sum, { headers }) => sum + Number(headers["content-length"]), 0) / 1000)} KB`;

  header("Footprint", "Figure");
  print("Resident memory after each 20,000 of 100,000 requests", `${megabytes.join(", ")} MB`);
  print(
    "Warm `npm start` to ready, with the embedded Postgres",
    `${figure(median(starts.slice(1)) / 1000)} s`,
  );
  print("Sign-in page: HTML and CSS, gzipped", kilobytes(sizes));
  print(`Sign-in page: ${scripts.size} scripts, with Brotli`, kilobytes(scriptSizes));
}

async function onWorkerd(start) {
  const worker = await start(startOnWorkerd, 1000);
  const cpuMs = () =>
    Number(readFileSync(`/proc/${worker.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;
  const client = new Client(worker.url);
  header("CPU time on `workerd`", "Median of 50");
  for (const [what, request, status] of [
    ["Sign-in", () => client.signIn("user2@example.com"), 302],
    ["`/auth/check`", () => client.get("/auth/check"), 200],
  ]) {
    const times = [];
    for (let count = 0; count < 50; count++) {
      const before = cpuMs();
      if ((await request()).status === status) times.push(cpuMs() - before);
    }
    print(what, times.length === 50 ? `${figure(median(times))} ms` : "failed");
  }
}

const PARTS = {
  people: farAway,
  admin: adminWork,
  due: dueSessions,
  baseline: underLoad,
  pages: sideBySide,
  release: againstLastRelease,
  scale: atScale,
  csv: importAndExport,
  waits: nobodyWaits,
  footprint,
  workerd: onWorkerd,
  memory: listsOnWorkerd,
  backups: backupsOfPhotos,
};

/** Runs the named parts, or all of them, and prints Markdown tables. */
export async function bench(names) {
  const [stopPostgres, folder] = [await startPostgres({ isDurable: true }), tempFolder()];
  const sql = postgres(process.env.TEST_DATABASE_URL, { idle_timeout: 1 });
  const [{ server_version }] = await sql`show server_version`;
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, Postgres ${server_version}`,
  );
  try {
    for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
      const servers = [];
      const start = async (launch, ...options) =>
        servers[servers.push(await launch(folder, ...options)) - 1];
      await PARTS[name](start, folder).finally(() =>
        Promise.all(servers.map((server) => server.stop())),
      );
    }
  } finally {
    await stopPostgres?.();
    rmSync(folder, { recursive: true });
  }
}
