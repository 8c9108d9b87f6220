// Freezes a release, once: `node test/released/record.mjs test/released/VERSION [ROOT OF ITS BUILT COPY]`.
// The folder needs files/, commands.txt and program.mjs, which cover what is new in that release.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../../scripts/chromium.mjs";
import { listedInHelp, programOf, runCommands } from "./release.mjs";

const [folder, root = "."] = process.argv.slice(2);
const textOf = (...path) => readFileSync(join(...path), "utf8");

/** One entry a line. An earlier record is never overwritten. */
function write(name, entries) {
  const lines = entries.map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  writeFileSync(join(folder, name), `{\n${lines.join(",\n")}\n}\n`, { flag: "wx" });
}

async function record(keys, valueFor) {
  const entries = [];
  for (const key of keys) entries.push([key, await valueFor(key)]);
  return entries;
}

/** The keys of the release's schema that no frozen model has. */
function unusedKeys() {
  const keys = new Set();
  JSON.parse(textOf(root, "dist/schema.json"), (key, value) => {
    if (key === "properties") for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  const all = join(folder, "..");
  const models = readdirSync(all, { recursive: true }).filter((path) => /files.*\.(yaml|json)$/.test(path));
  const used = new Set(models.flatMap((path) => textOf(all, path).match(/[$\w]+(?="?:)/g)));
  return [...keys].filter((key) => !used.has(key));
}

async function linkOf(browser, name) {
  const page = await browser.newPage();
  const draft = JSON.stringify({ name, text: textOf(folder, "files", name) });
  await page.addInitScript((draft) => sessionStorage.setItem("bathtub.draft", draft), draft);
  await page.goto(pathToFileURL(resolve(root, "dist/playground/index.html")).href);
  await page.getByRole("button", { name: "Link", exact: true }).click();
  await page.locator("dialog[open]").waitFor();
  return new URL(await page.inputValue("#link")).hash;
}

if (unusedKeys().length > 0) throw new Error(`no model file has the keys ${unusedKeys().join(", ")}`);
const { names, call, linked } = await programOf(folder, root);
write("calls.json", await record(names, call));
write("commands.json", Object.entries(await runCommands(folder, root)));
write("flags.json", await record(await listedInHelp(root, ""), (command) => listedInHelp(root, command)));
const browser = await launchChromium();
write("links.json", await record(linked, (name) => linkOf(browser, name)));
await browser.close();
