// The board, the forms and the table. One file holds them, so that they share a page.
import { expect, test } from "vitest";
import { MARKUP } from "../report/hostile.js";
import { inChromium } from "./chromium.js";
import { hosted, press, saved, settled, showing, type } from "./page.js";

const box = (page, name) => page.locator(`#canvas text:text-is("${name}")`);
const field = (page, label) => page.locator("#form").getByLabel(label, { exact: true });
const says = (page, words) => page.locator("#board-status", { hasText: words }).waitFor();
const mttfIs = (page, hours) => page.locator('dt:text-is("MTTF (h)") + dd', { hasText: hours }).waitFor();
const activeLine = (page) => page.textContent(".cm-activeLine");

/** A point near the middle of a box, given the name on it. */
async function pointAt(page, name, across = 0, down = 0) {
  await box(page, name).waitFor();
  const { x, y, width, height } = await page.evaluate((wanted) => {
    const label = [...document.querySelectorAll("#canvas text")].find((text) => text.textContent === wanted);
    return label.getBoundingClientRect().toJSON();
  }, name);
  return [x + width / 2 + across, y + height + down];
}

async function click(page, name) {
  await box(page, name).click();
  await says(page, name);
}

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

async function mttf(page) {
  await settled(page);
  return Number((await page.locator('dt:text-matches("^MTTF") + dd').first().textContent()).replace(",", ""));
}

/** Of a unit with the rate `a`, in series with a pair with the rates `b` and `c`. */
const seriesWithPair = (a, b, c) => 1 / (a + b) + 1 / (a + c) - 1 / (a + b + c);

const PLANT = `# A plant
components:
  feed: { mtbf: 100 } # from the maker
  left: { mtbf: 200 }
  right: { mtbf: 400 }
system:
  series:
    - feed # first
    - parallel: [left, right]
`;

const MODEL = `timeUnit: h
parameters:
  wear: 6 mo # a guess
components:
  pump: { life: { type: weibull, shape: 1, scale: wear } } # the only one
spares: { ${JSON.stringify(MARKUP)}: { stock: 1, leadTime: 5 } }
system: pump`;

inChromium("editing in the playground", (open) => {
  test("a model is drawn from nothing by mouse, and has its closed form", async () => {
    const page = await showing(open, "plant.yaml", PLANT);
    await press(page, "New");
    await press(page, "Add the first unit");
    for (const [i, hours] of ["100", "200", "400"].entries()) {
      if (i > 0) await press(page, "+ Series");
      await says(page, `Added. unit${i + 1}`);
      await field(page, "MTBF").fill(hours);
    }
    await click(page, "unit1");
    expect(await activeLine(page)).toMatch(/unit1:/);
    expect(await mttf(page)).toBeCloseTo(1 / (1 / 100 + 1 / 200 + 1 / 400), 1);

    await page.mouse.move(...(await pointAt(page, "unit3")));
    await page.mouse.down();
    await page.mouse.move(...(await pointAt(page, "unit2", 0, 20)), { steps: 3 });
    expect(await page.getAttribute(".drop:visible", "data-side")).toBe("below");
    await page.mouse.up();
    await says(page, "Moved. unit3");
    expect(await mttf(page)).toBeCloseTo(seriesWithPair(1 / 100, 1 / 200, 1 / 400), 1);
  });

  test("the board and the text share comments, undo, the selection and errors", async () => {
    const page = await showing(open, "plant.yaml", PLANT);
    await click(page, "left");
    await keys(page, "+", "d");
    await says(page, "Duplicated. left2");
    const view = await page.getAttribute(".picture", "style");
    const duplicated = await saved(page, "Save");
    expect(duplicated.match(/#.*/g)).toEqual(PLANT.match(/#.*/g));

    // The selection follows its unit when typing moves it.
    await type(page, duplicated.replace("[left,", "[feed, left,"));
    await page.locator("#canvas").press("Delete");
    await says(page, "Deleted.");
    expect(await saved(page, "Save")).toBe(PLANT.replace("[left,", "[feed, left,"));
    expect(await page.getAttribute(".picture", "style")).toBe(view);
    await page.locator(".cm-content").press("ControlOrMeta+z");
    await page.locator("#canvas").press("ControlOrMeta+z");
    await page.locator("#canvas").press("ControlOrMeta+z");
    await box(page, "left2").waitFor({ state: "detached" });
    expect(await saved(page, "Save")).toBe(PLANT);

    await click(page, "right");
    const faulty = PLANT.replace("[left,", "[lift, left,");
    await type(page, faulty);
    await page.locator("#canvas").press("Delete");
    await says(page, "has an error");
    expect(await page.getAttribute("#board", "data-state")).toBe("faulty");
    expect(await box(page, "right").count()).toBe(1);
    expect(await saved(page, "Save")).toBe(faulty);
  });

  test("a large plant is shown whole, zooms in on a box that is chosen, and is whole again in the other view", async () => {
    const plant = "components: { a: { count: 200, mtbf: 100 } }\nsystem: { series: [a] }\n";
    const page = await showing(open, "plant.yaml", plant);
    const scale = async () => Number(/scale\((.*?)\)/.exec(await page.getAttribute(".picture", "style"))[1]);
    await box(page, "a.200").waitFor();
    expect(await scale()).toBeLessThan(0.5);
    await page.locator("#canvas").press("End");
    await says(page, "a.200");
    expect(await scale()).toBe(0.8);
    await keys(page, "Escape", "t");
    await expect.poll(scale, { timeout: 30_000 }).toBeLessThan(0.5);
  });

  test("a fault tree opens as one, folds, leads to its lines, and is edited once it is converted", async () => {
    const tree = "toplevel T;\nT or G C;\nG and A B;\nA lambda=0.005;\nB lambda=0.0025;\nC lambda=0.01;\n";
    const page = await showing(open, "tree.dft", tree);
    await click(page, "B");
    expect(await page.getAttribute("[data-command=faultTree]", "aria-pressed")).toBe("true");
    expect(await activeLine(page)).toBe("B lambda=0.0025;");
    await keys(page, "Delete");
    await says(page, "edited as text");
    await keys(page, "f", "b");
    await box(page, "B").waitFor({ state: "detached" });
    expect(await activeLine(page)).toBe("G and A B;");
    await keys(page, "f");
    await box(page, "B").waitFor();
    await page.getByRole("button", { name: "Convert to a model" }).click();
    await page.locator("#file-name", { hasText: "tree.yaml" }).waitFor();
    expect(await mttf(page)).toBeCloseTo(seriesWithPair(0.01, 0.005, 0.0025), 1);
    await click(page, "B");
    await keys(page, "Delete");
    await says(page, "Deleted.");
    expect(await mttf(page)).toBeCloseTo(1 / 0.015, 1);
  });

  test("a slider, the form and completion each change the text, and the results follow", async () => {
    const page = await showing(open, "m.yaml", MODEL);
    const { keyboard, mouse } = page;
    const text = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
    const hasFocus = (control) => control.evaluate((element) => element === document.activeElement);
    await mttfIs(page, /^4,?380/);
    expect(await page.locator("#form h3").allTextContents()).toContain(`${MARKUP}Remove`);

    const { x, y, width, height } = await page.getByRole("slider", { name: "wear" }).boundingBox();
    await mouse.move(x + width / 2, y + height / 2);
    await mouse.down();
    await mouse.move(x + width / 4, y + height / 2, { steps: 2 });
    await page.waitForTimeout(600);
    await mouse.move(x + 2 * width, y + height / 2, { steps: 4 });
    await mouse.up();
    expect(await text()).toBe(MODEL.replace("6 mo", "60 mo"));
    await mttfIs(page, /^43,?800/);
    await keyboard.press("ControlOrMeta+Z");
    expect(await text()).toBe(MODEL);

    await page.locator("#canvas").press("End");
    await field(page, "Life").focus();
    for (const key of ["Up", "Up", "Up", "Down", "Down", "Down"]) {
      await keyboard.press(`Arrow${key}`);
      expect(await hasFocus(field(page, "Life"))).toBe(true);
    }
    expect(await text()).toBe(MODEL);
    await field(page, "Name").fill(" ");
    await keyboard.press("Enter");
    expect(await page.locator("#warning").textContent()).toMatch(/cannot be empty/);
    await field(page, "Scale").fill("2 yy");
    await keyboard.press("Tab");
    expect(await hasFocus(field(page, "Location"))).toBe(true);
    expect(await page.locator("#warning").textContent()).toBe("");
    expect(await page.locator("#form [aria-invalid=true] ~ .refusal").textContent()).toMatch(
      /^must be a time/,
    );
    await field(page, "Scale").fill("2 y");
    await keyboard.press("Enter");
    expect(await text()).toBe(MODEL.replace("scale: wear", "scale: 2 y"));
    await mttfIs(page, /^17,?520/);

    await page.locator(".cm-content").click();
    await keyboard.press("ControlOrMeta+End");
    await keyboard.type("\nmissi");
    await page.getByRole("option", { name: "missionTime" }).click();
    await keyboard.type("100");
    await keyboard.press("Home");
    await keyboard.press("F1");
    expect(await page.locator(".cm-tooltip .help").textContent()).toMatch(/^Mission timeThe time at which/);
    await page.locator("#canvas").press("Escape");
    expect(await field(page, "Mission time").inputValue()).toBe("100");
  });

  test("pasted rows make a model, which the keyboard edits and one undo takes back", async () => {
    const page = await showing(open, "m.yaml", "# Mine\n");
    const { keyboard } = page;
    const table = page.locator("#table");
    const names = () => table.getByLabel("Name").evaluateAll((inputs) => inputs.map(({ value }) => value));
    const paste = (rows) =>
      table.getByRole("table").evaluate((element, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
      }, rows);
    await page.getByRole("button", { name: "Table", exact: true }).click();

    await paste("Tag\tQty\tMTBF (h)\r\npump\t2\t1,200\r\nvalve\t\t600\r\n");
    await table.getByRole("button", { name: "1200" }).click();
    await mttfIs(page, /^300\b/);

    await table.getByLabel("Count").first().fill("4");
    await keyboard.press("Enter");
    await mttfIs(page, /^200\b/);
    expect(await table.locator("[aria-current=true]").getByLabel("Name").inputValue()).toBe("valve");

    await paste(`valve\t300\n${MARKUP}\t300\n`);
    await mttfIs(page, /^150\b/);
    expect(await names()).toEqual(["pump", "valve", MARKUP]);
    await table.getByRole("button", { name: "Not used" }).click();
    await mttfIs(page, /^100\b/);

    await keyboard.press("ControlOrMeta+Z");
    await keyboard.press("ControlOrMeta+Z");
    await mttfIs(page, /^200\b/);
    expect(await names()).toEqual(["pump", "valve"]);
    await page.locator("#panes [value=editor]").click();
  });

  test("a model is drawn from nothing by keyboard alone, and has its closed form", async () => {
    const page = await open(await hosted());
    const { keyboard } = page;
    await keys(page, "Tab", "Enter");
    // Each key comes before the drawing of the last is there.
    await keys(page, "s", "s", "s", "s", "Delete", "m", "ArrowLeft", "Shift+ArrowDown", "Home");
    await says(page, "series");
    for (const [name, hours, ...way] of [
      ["unit1", "100", "ArrowRight"],
      ["unit2", "200", "ArrowRight", "ArrowRight"],
      ["unit3", "400", "ArrowDown"],
    ]) {
      await keys(page, ...way);
      await says(page, name);
      await keyboard.press("Enter");
      await page.locator("#form :focus").waitFor();
      for (let tabs = 0; tabs < 6 && !(await field(page, "MTBF").and(page.locator(":focus")).count()); tabs++)
        await keyboard.press("Tab");
      await keyboard.type(hours);
      await keys(page, "Enter", "Escape");
    }
    expect(await mttf(page)).toBeCloseTo(seriesWithPair(1 / 100, 1 / 200, 1 / 400), 1);

    // With the pair gone, a cold spare doubles the life of the first unit.
    await keys(page, "u", "Delete", "w");
    await page.locator("dialog[open]").waitFor();
    await keys(page, "Tab", "Tab", "Tab", "Enter");
    await says(page, /Wrapped.*standby/);
    await keys(page, "r");
    await says(page, "Added.");
    expect(await mttf(page)).toBeCloseTo(200, 1);
    await keyboard.press("Enter");
    await page.locator("#form :focus").waitFor();
    await keys(page, "x", "Enter");
    await says(page, /^x;/);
  });
});
