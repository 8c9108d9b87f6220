import { expect, test } from "vitest";
import { inChromium } from "./chromium.js";
import { hosted, linked, press, saved, settled, type } from "./page.js";

const box = (page, name) => page.locator(`#canvas text:text-is("${name}")`);
const field = (page, label) => page.locator("#form").getByLabel(label, { exact: true });
const says = (page, words) => page.locator("#board-status", { hasText: words }).waitFor();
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

inChromium("the playground's board", (open) => {
  test("a model is drawn from nothing by mouse, and has its closed form", async () => {
    const page = await open(await linked("plant.yaml", PLANT));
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

  test("the board and the text share comments, undo, the selection and errors", async () => {
    const page = await open(await linked("plant.yaml", PLANT));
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
    const page = await open(await linked("plant.yaml", plant));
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
    const page = await open(await linked("tree.dft", tree));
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
});
