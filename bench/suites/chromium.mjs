// Presses the playground's "Benchmark this browser" button, and reads its table.
import { chromiumPath, launchChromium } from "../../scripts/chromium.mjs";

const PLAYGROUND = new URL("../../dist/playground/index.html", import.meta.url);

export async function* run() {
  if (!chromiumPath) {
    console.error("skipped: Chromium is not on the PATH");
    return;
  }
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(PLAYGROUND.href);
    await page.getByRole("tab", { name: "Benchmark" }).click();
    await page.getByRole("button", { name: "Benchmark this browser" }).click();
    await page.locator("#panel:not([data-state=running])").waitFor({ timeout: 300_000 });
    const fault = await page.textContent("#fault");
    if (fault) throw new Error(fault);
    for (const row of await page.locator("#results tbody tr").all()) {
      const [job, wasm, js] = await row.locator("td").allTextContents();
      yield {
        job: `Chromium ${browser.version().split(".")[0]}: ${job}`,
        ms: { wasm: Number(wasm), js: Number(js) },
      };
    }
  } finally {
    await browser.close();
  }
}
