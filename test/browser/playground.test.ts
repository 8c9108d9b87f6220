import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { parseModel } from "../../src/formats/index.js";
import { simulate } from "../../src/index.js";
import { FORMULA, hostileModel, MARKUP } from "../report/hostile.js";
import { bathtub } from "../run-command.js";
import { dateCell, workbook } from "../workbook.js";
import { host, inChromium } from "./chromium.js";
import {
  fact,
  hosted,
  linked,
  openFile,
  overflow,
  press,
  saved,
  settled,
  showing,
  showTab,
  type,
} from "./page.js";
import { VIEWPORT } from "./suite.js";

const withMean = (mean) => `components: { a: { life: { type: exponential, mean: ${mean} } } }\nsystem: a\n`;
const rowsOf = (csv) => Papa.parse(csv.trim(), { dynamicTyping: true }).data.slice(1);
const NEW_PROFILE = {};
const WIDE_FONT = "* { font-family: monospace; letter-spacing: 0.1em }";

inChromium("the playground", (open) => {
  const blank = () => showing(open, "blank.yaml", "");

  async function start(url, options = undefined) {
    const page = await open(url, options);
    await settled(page);
    return page;
  }

  test("a model with parameters has a tab that sweeps them", async () => {
    const page = await showing(open, "m.yaml", `parameters: { life: 100 }\n${withMean("life")}`);
    await showTab(page, "Sweep");
    expect(await page.textContent(".answer")).toContain("life = 200 has the highest MTTF");
    await openFile(page, "plain.yaml", withMean(5));
    expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Overview");
  });

  test("a Galileo file opens whatever its comments say, and only its own faults are marked", async () => {
    const page = await blank();
    const tree = "// system: two pumps\ntoplevel T;\nT wsp A B;\nA lambda=0.01;\nB lambda=0.04 dorm=0;\n";
    await openFile(page, "pumps.dft", tree);
    expect(await fact(page, "MTTF")).toBe("125");
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
    await openFile(page, "faulty.dft", tree.replace("wsp A B", "wsp A C"));
    expect((await page.locator(".cm-lintRange-error").allTextContents()).join("")).toBe("T wsp A C;");
  });

  test("an edit changes the result, and an error is marked in its line", async () => {
    const page = await blank();
    await type(page, withMean(123));
    await settled(page);
    expect(await fact(page, "MTTF")).toBe("123");
    await type(page, withMean(5).replace("system: a", "system: b"));
    await settled(page);
    expect(await page.textContent(".cm-lintRange-error >> xpath=ancestor::div[1]")).toBe("system: b");
    expect(await page.textContent("#text-fault")).toMatch(/^Line 2.*"b"/);
    // The results of the earlier text stay dimmed, also when they are drawn anew.
    const drawn = await page.$(".result");
    await page.setViewportSize({ width: 1000, height: 900 });
    await drawn.waitForElementState("hidden");
    expect(await page.locator(".result:not(.stale)").count()).toBe(0);
    await page.setViewportSize(VIEWPORT);
  });

  test("a workbook opens as the sheet that is chosen", async () => {
    const page = await blank();
    const rows = (ages) => [
      ["installed", "failed"],
      ...ages.map((age) => [dateCell(43_831), dateCell(43_831 + age)]),
    ];
    const buffer = workbook({ North: rows([5, 7]), South: rows([10, 25, 70]) });
    await page.setInputFiles("#file", { name: "pumps.xlsx", mimeType: "application/zip", buffer });
    await press(page, "South");
    await page.locator("#file-name", { hasText: "pumps.csv" }).waitFor();
    await settled(page);
    expect(await saved(page, "Save")).toContain("2020-01-01,2020-01-26");
    expect(await fact(page, "Failures")).toBe("3");
  });

  test("dropped files open together, and keep their answers and edits through a link", async () => {
    const page = await blank();
    const model = "components: { a: { life: { type: exponential, data: records/a.csv } } }\nsystem: a\n";
    const records = "installed,failed\n01/02/2020,01/03/2020\n01/02/2020,01/05/2020\n";
    await page.evaluate(
      (texts) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of Object.entries(texts)) dataTransfer.items.add(new File([text], name));
        const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
        document.querySelector(".cm-content").dispatchEvent(drop);
      },
      { "a.csv": records, "m.yaml": model },
    );
    await page.locator("#text-fault", { hasText: "“Dates: day first”" }).waitFor();
    await type(page, `${model}name: Edited\n`);
    await press(page, "a.csv");
    await press(page, "day first");
    await page.focus(".cm-content");
    await page.keyboard.press("Control+z");
    expect(await saved(page, "Save")).toBe(records);
    await press(page, "m.yaml");
    await settled(page);
    expect(await fact(page, "MTTF")).toBe(String((29 + 90) / 2));
    await press(page, "Link");
    await page.locator("#link-dialog[open]").waitFor();
    const other = await start(await page.inputValue("#link"), NEW_PROFILE);
    await press(other, "a.csv");
    await press(other, "month first");
    await press(other, "m.yaml");
    await settled(other);
    expect(await fact(other, "MTTF")).toBe(String((1 + 3) / 2));
    expect(await other.title()).toContain("Edited");
  });

  test("a link holds the model, and a reload keeps even the last keystroke made after following it", async () => {
    const first = await blank();
    await type(first, `# Käse 泵\n${withMean(7)}`);
    await press(first, "Link");
    await first.locator("dialog[open]").waitFor();
    const link = await first.inputValue("#link");

    const page = await start(link, NEW_PROFILE);
    expect(await saved(page, "Save")).toBe(`# Käse 泵\n${withMean(7)}`);
    await type(page, withMean(8));
    await page.reload();
    await settled(page);
    expect(await fact(page, "MTTF")).toBe("8");

    await page.selectOption("#gallery", "radar.yaml");
    await page.selectOption("#gallery", "last edit");
    await page.goto(link.slice(0, -9));
    expect(await page.textContent("#warning span")).toContain("cut short");
    expect(await saved(page, "Save")).toBe(withMean(8));
  });

  test("the keyboard reaches the tabs, the equivalence factor and the log scale", async () => {
    const page = await blank();
    await type(page, withMean(1));
    await settled(page);
    await page.keyboard.press("Tab");
    for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowRight");
    await page.selectOption("[name=criterion]", "mttf");
    await settled(page);
    // An active spare takes the MTTF from 1 to 3/2, as would a rate of 2/3.
    expect(await page.textContent(".answer")).toContain("1.5 times less often");
    expect(await page.locator("#results td").allTextContents()).toContain("0.666667");
    await page.keyboard.press("Home");
    await settled(page);
    const ticks = () => page.locator("svg[aria-label=Reliability]").textContent();
    const before = await ticks();
    await page.getByRole("button", { name: "Log y" }).first().press("Enter");
    expect(await ticks()).not.toBe(before);
  });

  test("names stay text in the page and in all that it exports", async () => {
    const page = await blank();
    await openFile(page, "hostile.json", JSON.stringify(hostileModel));
    const parse = (content, kind) =>
      page.evaluate(
        ([source, as]) => {
          const parsed = new DOMParser().parseFromString(source, as);
          return {
            strays: parsed.querySelectorAll("img, script, parsererror").length,
            text: parsed.documentElement.textContent,
          };
        },
        [content, kind],
      );
    const clean = { strays: 0, text: expect.stringContaining(MARKUP) };
    expect(await parse(await saved(page, "SVG"), "image/svg+xml")).toEqual(clean);
    expect(await parse(await saved(page, "Report"), "text/html")).toEqual(clean);
    await page.locator("#canvas").press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    for (const place of ["#canvas", "#board-status"])
      await page.locator(place, { hasText: MARKUP }).waitFor();
    expect(await page.locator("main img").count()).toBe(0);
    for (const tab of ["Simulation", "Equivalence", "Importance"]) {
      await showTab(page, tab);
      expect(await page.textContent("#results"), tab).toContain(MARKUP);
      expect(await page.locator("#panel img").count(), tab).toBe(0);
    }
    const names = rowsOf(await saved(page, "CSV")).map(([name]) => name);
    expect(names).toEqual(expect.arrayContaining([MARKUP, `'${FORMULA}`]));
  });

  test.each([
    ["wasm", undefined],
    ["js", "script-src 'self'; worker-src blob:"],
  ])("a simulation on %s has the bits that Node gives", async (backend, policy) => {
    const page = await start(await hosted(policy));
    await showTab(page, "Simulation");
    expect(await fact(page, "Back end")).toBe(backend);
    expect(await page.textContent("#results")).not.toContain("without worker threads");
    const rows = rowsOf(await saved(page, "CSV"));
    const model = parseModel(readFileSync("examples/cooling-loop.yaml"));
    const { reliability } = simulate(model, { times: rows.map(([time]) => time), trials: 1e6, seed: 1 });
    expect(rows.map((row) => row[1])).toEqual(reliability);
  });

  test("a long run shows its progress, can be cancelled, and leaves the page free", async () => {
    const page = await start(linked(await hosted(), "blank.yaml", ""));
    await page.selectOption("#gallery", "repair-crews.yaml");
    await page.getByRole("tab", { name: "Simulation" }).click();
    await page.selectOption("[name=trials]", "1e9");
    await page.locator("progress[value]:not([value='0'])").waitFor();
    await press(page, "Fault tree");
    await page.locator("[data-command=faultTree][aria-pressed=true]").waitFor();
    await press(page, "Cancel");
    expect(await page.textContent("#status")).toBe("Cancelled");
    expect(Number(await fact(page, "Trials"))).toBeLessThan(1e9);
    // Only the diagram keeps its worker.
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(1);
    await showTab(page, "Overview");
    expect(await fact(page, "MTTF")).toBe("6.6");
  });

  test("it says so when an edit is too large to keep", async () => {
    const page = await start(linked(await hosted(), "blank.yaml", ""), NEW_PROFILE);
    await page.evaluate(() => {
      for (let size = 2 ** 23; size >= 1; size /= 2) {
        try {
          sessionStorage.setItem(`filler ${size}`, "x".repeat(size));
        } catch {}
      }
    });
    await type(page, `# ${"long ".repeat(200)}\n${withMean(2)}`);
    expect(await page.textContent("#warning span")).toContain("cannot keep this text");
  });

  test("every example has results and fits a phone, also from a folder with no server", async () => {
    const page = await start(pathToFileURL("dist/playground/index.html").href, {
      viewport: { width: 360, height: 740 },
    });
    const names = await page
      .locator("#gallery optgroup option")
      .evaluateAll((all) => all.map(({ value }) => value));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const isSystem = /^system:|^phases:|^toplevel|<opsa-mef/m.test(
        readFileSync(`examples/${name}`, "utf8"),
      );
      await page.selectOption("#gallery", name);
      await settled(page);
      expect(await page.textContent("#status"), name).toMatch(/^Done/);
      expect(await page.locator("#results svg").count(), name).toBeGreaterThan(0);
      expect(await page.isVisible("#canvas"), name).toBe(isSystem);
      expect(await overflow(page), name).toBe(0);
    }
  }, 600_000);

  test("every tab fits a small phone in a font wider than any in use", async () => {
    const page = await start(await hosted(), { viewport: { width: 320, height: 640 } });
    expect(await page.textContent("#glance:visible")).toBe(await page.textContent(".answer"));
    await page.addStyleTag({ content: WIDE_FONT });
    for (const tab of await page.getByRole("tab").allTextContents()) {
      await showTab(page, tab);
      expect(await overflow(page), tab).toBe(0);
    }
  });

  test("the command's report opens with no script, keeps names as text, and fits a phone", async () => {
    const { stdout } = bathtub(["report", "m.json"], { "m.json": hostileModel });
    const url = `${await host({ "/report.html": stdout })}/report.html`;
    const page = await open(url, { javaScriptEnabled: false, viewport: { width: 360, height: 740 } });
    expect(await page.textContent("h1")).toBe(MARKUP);
    expect(await page.locator("td").allTextContents()).toContain(MARKUP);
    expect(await page.locator("img, script").count()).toBe(0);
    expect(await page.locator("svg:visible").count()).toBe(7);
    expect(await overflow(page)).toBe(0);
  });
});
