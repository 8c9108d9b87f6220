import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";

export const VIEWPORT = { width: 1280, height: 900 };

/**
 * A suite whose tests open pages with `open(url)`. A test fails if its page throws, opens
 * an alert, or asks another origin for anything. Without the browser the suite is skipped, except in CI.
 * A new page costs seconds, so each test goes on in the page of the last, unless that failed. `open(url, options)`
 * gives a page of its own.
 */
export function inBrowser({ title, path, launch }, name, define) {
  const absence = `${title} is not on the PATH, and ${title.toUpperCase()} is not set`;
  const skipped = !path && !process.env.CI;
  if (skipped) process.stderr.write(`Skipping "${name}": ${absence}.\n`);
  describe.skipIf(skipped)(name, () => {
    let browser: Awaited<ReturnType<typeof launch>>;
    let shared: Awaited<ReturnType<typeof browser.newPage>> | undefined;
    const own = [];
    const origins = new Map();
    const faults = [];
    beforeAll(async () => {
      if (!path) throw new Error(absence);
      browser = await launch();
    });
    afterAll(() => browser?.close());
    afterEach(async ({ task }) => {
      if (shared && task.result.state === "fail") {
        own.push(shared);
        shared = undefined;
      }
      for (const page of own.splice(0)) await page.close();
      expect(faults.splice(0)).toEqual([]);
    });

    async function newPage(options = {}) {
      const page = await browser.newPage({ viewport: VIEWPORT, ...options });
      page.setDefaultTimeout(60_000);
      // Firefox also tells here of what a policy forbade, and the page went without.
      page.on("pageerror", ({ message }) => /^Content-Security-Policy/.test(message) || faults.push(message));
      page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.type()}`) && dialog.accept());
      page.on("request", (request) => {
        const asked = new URL(request.url());
        if (asked.protocol !== "data:" && asked.origin !== origins.get(page)) faults.push(asked.href);
      });
      return page;
    }

    define(async (url, options = undefined) => {
      if (options) own.push(await newPage(options));
      else shared ??= await newPage();
      const page = options ? own.at(-1) : shared;
      origins.set(page, new URL(url).origin);
      await page.goto(url);
      return page;
    });
  });
}
