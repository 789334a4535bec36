import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { Client } from "../support/client";
import { onPath } from "../support/on-path.js";
import { externalSandbox } from "../support/sandbox";
import { freePort, until } from "../support/wait";
import { fromDocs } from "./tools";

/** Each takes its recipe from the docs, less the certificate, and returns its command. */
const PROXIES = {
  nginx(folder, port, withPorts, httpVersion) {
    const site = withPorts(fromDocs("other-apps", "auth_request"))
      .replace("443 ssl", `127.0.0.1:${port}`)
      .replace("proxy_http_version 1.1", `proxy_http_version ${httpVersion}`)
      .replaceAll("/var/log/nginx", folder)
      .replace(/ssl_certificate.*/g, "");
    const user = process.getuid() === 0 ? "user root;" : "";
    const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (name) => `${name}_temp_path ${folder}/${name};`,
    );
    const config = `${user} daemon off; pid ${folder}/pid; events {} http { access_log off; ${paths.join(" ")} ${site} }`;
    writeFileSync(join(folder, "nginx.conf"), config);
    return ["-e", "stderr", "-c", join(folder, "nginx.conf")];
  },
  caddy(folder, port, withPorts) {
    const site = withPorts(fromDocs("other-apps", "forward_auth")).replace(
      "staff.example.com {",
      `http://:${port} {\nbind 127.0.0.1`,
    );
    writeFileSync(
      join(folder, "Caddyfile"),
      site
        .replace("{", `{\nadmin off\n`)
        .replace("log default {", `$&\noutput file ${folder}/error.log`),
    );
    return ["run", "--config", join(folder, "Caddyfile")];
  },
};

async function behind(proxy, httpVersion = "1.1") {
  const box = await externalSandbox({ TRUST_PROXY: "loopback" });
  const [server, port] = [await box.serve(), await freePort()];
  const orders = createServer(async (request, response) => {
    // An answer before the whole body is read would close the connection on the proxy as it writes.
    const { length } = await text(request);
    response.end(JSON.stringify({ ...request.headers, length }));
  });
  await once(orders.listen(0, "127.0.0.1"), "listening");
  const withPorts = (text) =>
    text.replaceAll(":3000", `:${server.port}`).replaceAll(":4000", `:${orders.address().port}`);
  const child = spawn(onPath(proxy), PROXIES[proxy](box.cwd, port, withPorts, httpVersion), {
    env: { HOME: box.cwd },
    stdio: "ignore",
  });
  onTestFinished(() => child.kill() && once(child, "close").then(() => orders.close()));

  const { cookies } = await server.setUp();
  await box.sql`update "user" set roles = '{sales,admin}'`;
  const owner = Object.assign(new Client(`http://127.0.0.1:${port}`), { cookies });
  await until(() => owner.isSignedIn().catch(() => false), proxy);
  return { box, owner, server };
}

/** Reads as over a real network, so the end of a download is still in the buffers when it fails. */
async function* slowly(response) {
  for await (const chunk of response) yield await sleep(chunk.length / 4000, chunk);
}

describe.each(Object.keys(PROXIES).filter((name) => onPath(name)))("behind %s", (proxy) => {
  test("the other app is told who it is, and no spelling of that from the client reaches it", async () => {
    const { owner } = await behind(proxy);
    const forged = [
      "X-Auth-Email",
      "X_Auth_Email",
      "x-auth_email",
      "X_AUTH-ROLES",
      "X.Auth.User.Id",
    ];
    const seen = await owner.get(
      "/orders/",
      Object.fromEntries(forged.map((name) => [name, "forged"])),
    );
    expect(seen.json()["x-auth-email"]).toBe("olive@example.com");
    expect(seen.body).not.toContain("forged");
    expect((await new Client(owner.url).get("/orders/1")).location).toContain(
      "/login?redirectTo=%2Forders%2F1",
    );
  });

  test("the proxy's logs hold no token of a mailed link, even when Gatehouse is down", async () => {
    const { box, owner, server } = await behind(proxy);
    const link = "/reset-password?token=hush";
    await owner.get(link, { referer: owner.url + link });
    await server.stop();
    expect((await owner.get(link, { referer: owner.url + link })).status).toBe(502);
    const logs = () =>
      readdirSync(box.cwd)
        .filter((name) => /^(access|error)\.log$/.test(name))
        .map((name) => readFileSync(join(box.cwd, name), "utf8"))
        .join("");
    await until(() => /reset-password.*502/.test(logs()));
    expect(logs()).not.toContain("hush");
  });

  test("an upload of over 1 MB reaches the guarded app", async () => {
    const { owner } = await behind(proxy);
    expect((await owner.upload("/orders/", Buffer.alloc(2e6))).json().length).toBeGreaterThan(2e6);
  });

  async function exporting(rows, httpVersion) {
    const { box, owner } = await behind(proxy, httpVersion);
    await box.sql`insert into audit_event (kind, subject_name)
      select 'signed_in', repeat(md5(n::text), 6) from generate_series(1, ${rows}::int) n`;
    const cookie = [...owner.cookies].map((pair) => pair.join("=")).join("; ");
    const answer = once(
      get(`${owner.url}/admin/audit/export.csv`, { headers: { cookie } }),
      "response",
    );
    return { sql: box.sql, answer: answer.then(([response]) => response) };
  }

  test("an export that the database cuts short is an error, and no file", async () => {
    const { sql, answer } = await exporting(30_000);
    await until(
      async () => (await sql`select from audit_event where kind = 'audit_exported'`).count,
    );
    await sql`alter table audit_event rename to gone`;
    expect((await answer).resume().statusCode).toBe(500);
  });

  // Without our recipe's setting, nginx speaks HTTP/1.0.
  test.each(proxy === "nginx" ? ["1.1", "1.0"] : ["1.1"])(
    "one too large to hold back fails, or ends in a line that says it is cut, over HTTP/%s",
    async (httpVersion) => {
      const { sql, answer } = await exporting(150_000, httpVersion);
      const file = text(slowly(await answer)).catch(() => "failed");
      await sql`alter table audit_event rename to gone`;
      expect((await file).slice(-100)).toMatch(
        proxy === "nginx" ? /^failed$/ : /^failed$|INCOMPLETE/,
      );
    },
  );
});
