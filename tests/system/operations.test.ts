import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { onPath } from "../support/on-path.js";
import { gatehouse, OWNER, startServer, tempFolder } from "../support/process";
import { until } from "../support/wait";
import { fromDocs, sh } from "./tools";

/** `daemon`, which every Linux has. */
const SERVICE_USER = 1;
const folder = tempFolder();
const home = join(folder, "srv");
const installed = join(home, "node_modules/gatehouse");
const versionIn = (path) => JSON.parse(readFileSync(join(path, "package.json"), "utf8")).version;

beforeAll(async () => {
  chmodSync(folder, 0o755);
  mkdirSync(home);
  await sh(`npm pack --ignore-scripts --silent --pack-destination ${folder}`);
  await sh(`npm install --prefix . ${folder}/gatehouse-*.tgz`, home);
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the installed package has the library versions of the lockfile", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const names = Object.keys({ ...packages[""].dependencies, ...packages[""].optionalDependencies });
  const { bundleDependencies } = packages[""];
  for (const name of names.filter((each) => !bundleDependencies.includes(each))) {
    const range = packages[""].dependencies[name] ?? packages[""].optionalDependencies[name];
    expect(range, name).toBe(packages[`node_modules/${name}`].version);
  }
  const bundled = Object.entries(packages).filter(
    ([path]) => path && existsSync(join(installed, path)),
  );
  expect(bundled.length).toBeGreaterThan(bundleDependencies.length);
  for (const [path, { version }] of bundled)
    expect(versionIn(join(installed, path)), path).toBe(version);
});

test.runIf(onPath("systemd-analyze"))("the systemd unit is valid, and never gives up", async () => {
  const unit = fromDocs("operations", "[Service]");
  writeFileSync(join(folder, "gatehouse.service"), unit.replaceAll("/srv/gatehouse", home));
  expect(await sh("systemd-analyze verify ./gatehouse.service 2>&1", folder)).not.toContain(
    "gatehouse.service",
  );
  expect(unit).toMatch(
    /^StartLimitIntervalSec=0$.*^\[Service\].*^Restart=always\nRestartSec=\d+$/ms,
  );
});

test.runIf(process.getuid() === 0).each(["as written", "as root"])(
  "the restore steps, %s, bring back the data, and end the sessions",
  async (how) => {
    rmSync(join(home, ".data"), { recursive: true, force: true });
    chownSync(home, SERVICE_USER, SERVICE_USER);
    // The service's user may not be able to reach the Node that runs the tests.
    const bin = join(folder, "bin");
    await sh(`mkdir -p ${bin} && cp -n ${process.execPath} ${bin}/node`);
    const asService = `setpriv --reuid ${SERVICE_USER} --regid ${SERVICE_USER} --clear-groups`;
    const service = {
      cwd: home,
      script: join(installed, "app/hosts/node/bin.js"),
      via: ["sh", "-c", `shift; exec ${asService} ${bin}/node "$@"`, "sh"],
    };
    const serve = async (env) => {
      const server = await startServer({ ...service, env });
      onTestFinished(() => server.stop());
      return server;
    };
    const first = await serve();
    const owner = await first.setUp();
    await until(() => first.stdout.includes("Backup made"));
    await owner.post("/admin/users/new", {
      name: "Later",
      email: "later@example.com",
      roles: "sales",
    });
    await first.stop();

    const [name] = readdirSync(join(home, ".data/backups"));
    const steps = fromDocs("operations", "restore")
      .replace(/^sudo systemctl.*/gm, "")
      .replaceAll("/srv/gatehouse", home)
      .replace(/daily-\S+/, name)
      .replaceAll("sudo -u gatehouse", how === "as root" ? "" : asService);
    await sh(steps, home, { PATH: `${bin}:${process.env.PATH}` });

    const second = await serve({ PORT: first.port });
    expect(await owner.isSignedIn()).toBe(false);
    expect((await owner.signIn(OWNER.email)).status, second.stdout).toBe(403);
    const reopen = fromDocs("operations", "gatehouse reopen").replace(
      "sudo -u gatehouse",
      asService,
    );
    await sh(reopen, home, { PATH: `${bin}:${process.env.PATH}` });
    await owner.signIn(OWNER.email);
    const { text } = await owner.get("/admin/users");
    expect([text.includes("Olive Owner"), text.includes("later@")]).toEqual([true, false]);
    expect((await gatehouse(["doctor"], service)).code).toBe(0);
  },
);
