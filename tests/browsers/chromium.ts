import { chromium } from "@playwright/test";
import { findChromium } from "../support/browser.js";

/** Chromium, headless, with the same few verbs as `startWebKit`. */
export async function startChromium({ hasScripts, proxy }) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    proxy: { server: proxy },
  });
  const context = await browser.newContext({ javaScriptEnabled: hasScripts });
  let page = await context.newPage();
  return {
    async tab(at) {
      page = context.pages()[at] ?? (await context.newPage());
    },
    reload: () => page.reload(),
    pressEnter: (selector) => page.locator(selector).press("Enter"),
    goto: (url) => page.goto(url),
    back: () => page.goBack(),
    click: (selector) => page.locator(selector).first().click(),
    type: (selector, text) => page.locator(selector).first().pressSequentially(text),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  };
}
