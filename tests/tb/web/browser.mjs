// Headless Chromium, for the tests of the report and the live page.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";

import { chromium } from "playwright-core";

export const out = resolve("build/report-tests");
mkdirSync(out, { recursive: true });

const executablePath = process.env.CHROMIUM ?? spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout.trim();

/** Opens a page and checks it. Any error or message on it, and any request to another place, fails the test. */
export async function visit(address, check) {
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 1000 }, hasTouch: true });
    page.setDefaultTimeout(10000);
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
    await page.goto(address);
    await check(page);
    assert.deepEqual(troubles, []);
  } finally {
    await browser.close();
  }
}

export const darkness = (page, dot) => page.locator(`[data-dot="${dot}"]`).first().evaluate((shape) => Number(shape.ownerDocument.defaultView.getComputedStyle(shape).opacity));
