import puppeteer from "puppeteer-core";
import { onPath } from "../support/on-path.js";
import { until } from "../support/wait";

/** Firefox takes longer to start than a test does to run, so a file's tests share one, by whether it runs scripts. */
const running = new Map();

const launch = (hasScripts) =>
  puppeteer.launch({
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: {
      "javascript.enabled": hasScripts,
      "dom.confirm_repost.testing.always_accept": true,
      "dom.ipc.processPrelaunch.enabled": false,
      // So that Firefox cannot call its makers. A test's pages go through that test's proxy.
      "network.dns.disabled": true,
    },
  });

export async function quitFirefox() {
  for (const firefox of running.values()) await firefox.close();
  running.clear();
}

/** Firefox, headless, with no cookies or history, and the same few verbs as `startWebKit`. */
export async function startFirefox({ hasScripts, proxy }) {
  if (!running.has(hasScripts)) running.set(hasScripts, await launch(hasScripts));
  const browser = await running.get(hasScripts).createBrowserContext({ proxyServer: proxy });
  let page = await browser.newPage();
  const pages = [page];
  // Puppeteer's own click needs the page's timers, which stop when scripts are off.
  const onElement = (selector, verb) =>
    page.evaluate(`document.querySelector(${JSON.stringify(selector)}).${verb}()`);
  const answerTo = (expression) => page.evaluate(expression).catch(() => false);
  return {
    async tab(at) {
      pages[at] ??= await browser.newPage();
      page = pages[at];
      await page.bringToFront();
    },
    /** The old page stays readable for a moment after it is told to reload. */
    async reload() {
      await until(() => answerTo("location.reload(), window.isOld = true"), "a page to reload");
      await until(() => answerTo("!window.isOld"), "the reloaded page");
    },
    pressEnter: (selector) => onElement(selector, "focus").then(() => page.keyboard.press("Enter")),
    goto: (url) => page.goto(url),
    back: () => page.evaluate("history.back()"),
    click: (selector) => onElement(selector, "click"),
    type: (selector, text) => onElement(selector, "focus").then(() => page.keyboard.type(text)),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  };
}
