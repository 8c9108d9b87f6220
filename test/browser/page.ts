// What the tests of the playground do with its page.
import { readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { deflateSync } from "node:zlib";
import { host } from "./chromium.js";

const files = Object.fromEntries(
  readdirSync("dist/playground").map((name) => [
    `/some/path/${name}`,
    readFileSync(`dist/playground/${name}`),
  ]),
);

/** At a new origin, where nothing is stored yet. */
export const hosted = async (policy = undefined) => `${await host(files, policy)}/some/path/index.html`;

/** The page with this file in it from the start, so that no example is computed first. */
export const linked = (url, name, text) =>
  `${url}#model=${deflateSync(JSON.stringify({ name, text })).toString("base64url")}`;

const common = await hosted();

/** The shared page, on the Overview of this file. If it shows the playground already, it keeps its workers. */
export async function showing(open, name, text) {
  const page = await open(linked(common, name, text));
  await page.waitForURL(common);
  await page.evaluate("document.querySelector('dialog[open]')?.close()");
  await settled(page);
  if (await page.locator("[role=tab][aria-selected=true]:not([data-task=overview])").count())
    await showTab(page, "Overview");
  return page;
}

export const settled = (page) => page.locator("#panel[data-state]:not([data-state=running])").waitFor();
export const fact = (page, name) => page.locator(`dt:text-is("${name}") + dd`).first().textContent();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

export async function type(page, content) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(content);
}

export async function showTab(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return text(await download.createReadStream());
}

export async function openFile(page, name, content) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await page.locator("#file-name", { hasText: name }).waitFor();
  await settled(page);
}

export const overflow = (page) => page.evaluate("document.documentElement.scrollWidth - innerWidth");
