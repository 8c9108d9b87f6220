import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";

/**
 * A suite whose tests open pages with `open(url)`. A test fails if its page throws, opens
 * an alert, or asks another origin for anything. Without the browser the suite is skipped, except in CI.
 */
export function inBrowser({ title, path, launch }, name, define) {
  const absence = `${title} is not on the PATH, and ${title.toUpperCase()} is not set`;
  const skipped = !path && !process.env.CI;
  if (skipped) process.stderr.write(`Skipping "${name}": ${absence}.\n`);
  describe.skipIf(skipped)(name, () => {
    let browser: Awaited<ReturnType<typeof launch>>;
    const pages = [];
    const faults = [];
    beforeAll(async () => {
      if (!path) throw new Error(absence);
      browser = await launch();
    });
    afterAll(() => browser?.close());
    afterEach(async () => {
      for (const page of pages.splice(0)) await page.close();
      expect(faults.splice(0)).toEqual([]);
    });
    define(async (url, options = {}) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
      pages.push(page);
      page.setDefaultTimeout(60_000);
      // Firefox also tells here of what a policy forbade, and the page went without.
      page.on("pageerror", ({ message }) => /^Content-Security-Policy/.test(message) || faults.push(message));
      page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.type()}`) && dialog.accept());
      page.on("request", (request) => {
        const asked = new URL(request.url());
        if (asked.protocol !== "data:" && asked.origin !== new URL(url).origin) faults.push(asked.href);
      });
      await page.goto(url);
      return page;
    });
  });
}
