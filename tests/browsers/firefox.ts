import puppeteer from "puppeteer-core";
import { onPath } from "../support/on-path.js";
import { until } from "../support/wait";

/** Firefox, headless, with the same few verbs as `startWebKit`. */
export async function startFirefox({ hasScripts, proxy }) {
  const [host, port] = proxy.split(":");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: {
      "javascript.enabled": hasScripts,
      "dom.confirm_repost.testing.always_accept": true,
      "network.proxy.type": 1,
      "network.proxy.http": host,
      "network.proxy.http_port": Number(port),
      "network.proxy.ssl": host,
      "network.proxy.ssl_port": Number(port),
    },
  });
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
