// The library and the playground in a second engine. One file holds both, so that Firefox starts once.
import { readdirSync, readFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { host } from "./chromium.js";
import { inFirefox } from "./firefox.js";
import { openWith, testScript } from "./script.js";

inFirefox("in Firefox", (open) => {
  testScript(open);

  test("nesting too deep for the stack is refused by name", async () => {
    const contents = 'export { parseModel } from "./dist/lib/formats/index.js";';
    const { outputFiles } = esbuild.buildSync({
      stdin: { contents, resolveDir: "." },
      bundle: true,
      globalName: "formats",
      write: false,
    });
    const page = await openWith(open, { "/lib.js": outputFiles[0].text }, '<script src="lib.js"></script>');
    const text = `{"system":${"[".repeat(1e5)}${"]".repeat(1e5)}}`;
    const reading = page.evaluate(`formats.parseModel('${text}')`);
    await expect(reading).rejects.toThrow("the nesting passes the limit");
  });

  test("in the playground, an example is loaded, a model is typed and then changed in its form, and the number follows", async () => {
    const files = readdirSync("dist/playground").map((name) => [
      `/${name}`,
      readFileSync(`dist/playground/${name}`),
    ]);
    const page = await open(`${await host(Object.fromEntries(files))}/index.html`);
    const shows = (figure) => page.waitForSelector(`#panel[data-state=done] #results ::-p-text(${figure})`);
    await page.select("#gallery", "bridge.yaml");
    await page.waitForSelector(".cm-content ::-p-text(Bridge supply)");
    await page.click(".cm-content");
    await page.keyboard.down("Control");
    await page.keyboard.press("a");
    await page.keyboard.up("Control");
    await page.keyboard.type("{components: {a: {count: 2, mtbf: 246}}, system: {parallel: [a]}}");
    await shows(1.5 * 246);

    await page.locator("#canvas text::-p-text(246)").click();
    await page.locator('#form input[id$="mtbf"]').click({ count: 3 });
    await page.keyboard.type("482\n");
    await shows(1.5 * 482);
    expect(await page.$eval(".cm-content", (editor) => editor.textContent)).toContain("mtbf: 482");
  });
});
