import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { cpus } from "node:os";
import postgres from "postgres";
import { Client, PASSWORD } from "../support/client";
import startPostgres from "../support/postgres";
import { SECRET, tempFolder } from "../support/process";
import { freePort } from "../support/wait";
import { startWorkerd } from "../workers/workerd";
import { startBaseline, startGatehouse } from "./contenders";
import { alternate, load, median, percentile, rawRequest } from "./load";

const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const header = (...cells) =>
  console.log(`\n| ${cells.join(" | ")} |\n${"|---".repeat(cells.length)}|`);
const compare = (what, unit, [a, b], ratio = a / b) =>
  print(what, figure(a) + unit, figure(b) + unit, `${figure(ratio)}×`);

const gets = ({ cookie }, path, connections, gzip) =>
  Array(connections).fill(rawRequest(path, { cookie, gzip }));
const login = (number) =>
  rawRequest("/login", { form: { email: `user${number}@example.com`, password: PASSWORD } });

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

async function versusBaseline(start) {
  const pair = [await start(startGatehouse, 1000), await start(startBaseline, 1000)];
  const rates = (...asking) =>
    alternate(
      pair,
      async (server) => [(await load(server.port, gets(server, ...asking), { seconds: 1 })).rate],
      15,
    );
  header("1,000 users", "Gatehouse", "Stock", "Ratio");

  // V8 takes some twenty seconds of load to finish optimising either app.
  for (const server of pair) {
    await load(server.port, gets(server, "/auth/check", 16), { seconds: 10 });
    await load(server.port, gets(server, "/admin/users", 8), { seconds: 25 });
  }
  compare("`/auth/check`, 16 connections", "/s", ...(await rates("/auth/check", 16)));
  compare("50-row user list, 8 connections", "/s", ...(await rates("/admin/users", 8)));
  compare(
    "The same, asking for gzip (stock does not compress)",
    "/s",
    ...(await rates("/admin/users", 8, true)),
  );
  compare(
    "The same, filtered by role (stock does not filter)",
    "/s",
    ...(await rates("/admin/users?role=sales", 8)),
  );
  const [oneLogin] = await alternate(pair, async ({ port }) => [
    median((await load(port, [login(2)], { seconds: 3 })).times),
  ]);
  compare("One login, median", " ms", oneLogin);

  const sixteen = Array.from({ length: 16 }, (_, at) => login(at + 2));
  const [checks, logins] = await alternate(pair, async (server) => {
    const both = await Promise.all(
      [gets(server, "/auth/check", 1), sixteen].map((each) =>
        load(server.port, each, { seconds: 5 }),
      ),
    );
    return [percentile(both[0].times, 0.99), percentile(both[1].times, 0.95)];
  });
  compare("Rush: `/auth/check`, p99", " ms", checks);
  compare("Rush: login, p95", " ms", logins);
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
    const [times] = await alternate(pair, async (server) => [
      median((await load(server.port, gets(server, path, 1), { seconds: 0.7 })).times),
    ]);
    compare(`\`${path}\``, " ms", times);
  }
}

async function importAndExport(start) {
  const { admin } = await start(startGatehouse, 1000);
  let batch = 0;
  async function measure(rows) {
    const domain = `@batch${batch++}.example`;
    const lines = Array.from(
      { length: rows },
      (_, at) => `Person ${at},p${at}${domain},Kennel Staff,07700 900123,2031-03-25`,
    );
    const file = `name,email,roles,phone,access_ends_on\n${lines.join("\n")}`;
    let exported;
    const times = [
      await timed(() => admin.upload("/admin/users/import", file, { intent: "import" })),
      await timed(async () => {
        exported = await admin.get(`/admin/users/export.csv?search=${domain}`);
      }),
    ];
    if (exported.body.split(domain).length !== rows + 1) throw new Error("Rows were lost.");
    return times;
  }
  const [imports, exports] = await alternate([10_000, 1000], measure, 3);
  header("CSV", "10,000 rows", "1,000 rows", "Ratio");
  compare("Import", " ms", imports);
  compare("Export", " ms", exports);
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

  header("Footprint", "Figure");
  print("Resident memory after each 20,000 of 100,000 requests", `${megabytes.join(", ")} MB`);
  print(
    "Warm `npm start` to ready, with the embedded Postgres",
    `${figure(median(starts.slice(1)) / 1000)} s`,
  );
  print(
    "Login page, HTML and CSS, gzipped",
    `${figure(sizes.reduce((sum, { headers }) => sum + Number(headers["content-length"]), 0) / 1000)} KB`,
  );
}

/** Needs the files that `npm run test:workers` leaves behind. */
async function onWorkerd(start) {
  const { databaseUrl } = await start(startGatehouse, 1000);
  const worker = await startWorkerd({ DATABASE_URL: databaseUrl, AUTH_SECRET: SECRET });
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
  await worker.stop();
}

const PARTS = { baseline: versusBaseline, scale: atScale, csv: importAndExport, footprint };

/** Runs the named parts, or all of them, and prints Markdown tables. */
export async function bench(names) {
  const [stopPostgres, folder] = [await startPostgres(), tempFolder()];
  const sql = postgres(process.env.TEST_DATABASE_URL, { idle_timeout: 1 });
  const [{ server_version }] = await sql`show server_version`;
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, Postgres ${server_version}`,
  );
  try {
    for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
      const servers = [];
      const start = async (launch, users) => servers[servers.push(await launch(folder, users)) - 1];
      await { ...PARTS, workerd: onWorkerd }
        [name](start, folder)
        .finally(() => Promise.all(servers.map((server) => server.stop())));
    }
  } finally {
    await stopPostgres?.();
    rmSync(folder, { recursive: true });
  }
}
