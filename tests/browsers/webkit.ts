import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { tempFolder } from "../support/process";
import { freePort, until } from "../support/wait";

const MINI_BROWSER = readdirSync("/usr/lib")
  .flatMap((folder) =>
    ["4.1", "4.0"].map((version) => `/usr/lib/${folder}/webkit2gtk-${version}/MiniBrowser`),
  )
  .find(existsSync);

/** WebKitGTK on a display of its own, through its WebDriver. */
export async function startWebKit({ hasScripts, proxy }) {
  const [port, HOME] = [await freePort(), tempFolder()];
  const driver = spawn(
    "xvfb-run",
    ["-a", "dbus-run-session", "WebKitWebDriver", `--port=${port}`],
    {
      env: { PATH: process.env.PATH, HOME, LIBGL_ALWAYS_SOFTWARE: "1" },
      stdio: "ignore",
      detached: true,
    },
  );
  async function call(path, body, method = body ? "POST" : "GET") {
    const answer = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await answer.json();
    if (!answer.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await until(() => call("/status").catch(() => false), "WebKitWebDriver");
  const args = ["--automation", `--enable-javascript-markup=${hasScripts}`];
  const alwaysMatch = {
    "webkitgtk:browserOptions": { binary: MINI_BROWSER, args },
    proxy: { proxyType: "manual", httpProxy: proxy },
  };
  const session = `/session/${(await call("/session", { capabilities: { alwaysMatch } })).sessionId}`;
  const element = async (value) =>
    `${session}/element/${Object.values(await call(`${session}/element`, { using: "css selector", value }))[0]}`;

  const windows = [await call(`${session}/window`)];

  return {
    async tab(at) {
      windows[at] ??= (await call(`${session}/window/new`, { type: "window" })).handle;
      await call(`${session}/window`, { handle: windows[at] });
    },
    reload: () => call(`${session}/refresh`, {}),
    pressEnter: async (selector) => call(`${await element(selector)}/value`, { text: "\uE007" }),
    goto: (url) => call(`${session}/url`, { url }),
    back: () => call(`${session}/back`, {}),
    click: async (selector) => call(`${await element(selector)}/click`, {}),
    type: async (selector, text) => call(`${await element(selector)}/value`, { text }),
    evaluate: (expression) =>
      call(`${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    async close() {
      await call(session, undefined, "DELETE");
      process.kill(-driver.pid);
      await once(driver, "exit");
      rmSync(HOME, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
