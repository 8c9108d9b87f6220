import { expect, test } from "vitest";
import { MARKUP } from "../report/hostile.js";
import { inChromium } from "./chromium.js";
import { linked } from "./page.js";

const MODEL = `timeUnit: h
parameters:
  wear: 6 mo # a guess
components:
  pump: { life: { type: weibull, shape: 1, scale: wear } } # the only one
spares: { ${JSON.stringify(MARKUP)}: { stock: 1, leadTime: 5 } }
system: pump`;

inChromium("the playground's help", (open) => {
  test("a slider, the form and completion each change the text, and the results follow", async () => {
    const page = await open(await linked("m.yaml", MODEL));
    const { keyboard, mouse } = page;
    const text = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
    const field = (label) => page.locator("#form").getByLabel(label, { exact: true });
    const hasFocus = (control) => control.evaluate((element) => element === document.activeElement);
    const mttfIs = (hours) => page.locator('dt:text-is("MTTF (h)") + dd', { hasText: hours }).waitFor();
    await mttfIs(/^4,?380/);
    expect(await page.locator("#form h3").allTextContents()).toContain(`${MARKUP}Remove`);

    const { x, y, width, height } = await page.getByRole("slider", { name: "wear" }).boundingBox();
    await mouse.move(x + width / 2, y + height / 2);
    await mouse.down();
    await mouse.move(x + width / 4, y + height / 2, { steps: 2 });
    await page.waitForTimeout(600);
    await mouse.move(x + 2 * width, y + height / 2, { steps: 4 });
    await mouse.up();
    expect(await text()).toBe(MODEL.replace("6 mo", "60 mo"));
    await mttfIs(/^43,?800/);
    await keyboard.press("ControlOrMeta+Z");
    expect(await text()).toBe(MODEL);

    await page.locator("#canvas").press("End");
    await field("Life").focus();
    for (const key of ["Up", "Up", "Up", "Down", "Down", "Down"]) {
      await keyboard.press(`Arrow${key}`);
      expect(await hasFocus(field("Life"))).toBe(true);
    }
    expect(await text()).toBe(MODEL);
    await field("Name").fill(" ");
    await keyboard.press("Enter");
    expect(await page.locator("#warning").textContent()).toMatch(/cannot be empty/);
    await field("Scale").fill("2 yy");
    await keyboard.press("Tab");
    expect(await hasFocus(field("Location"))).toBe(true);
    expect(await page.locator("#warning").textContent()).toBe("");
    expect(await page.locator("#form [aria-invalid=true] ~ .refusal").textContent()).toMatch(
      /^must be a time/,
    );
    await field("Scale").fill("2 y");
    await keyboard.press("Enter");
    expect(await text()).toBe(MODEL.replace("scale: wear", "scale: 2 y"));
    await mttfIs(/^17,?520/);

    await page.locator(".cm-content").click();
    await keyboard.press("ControlOrMeta+End");
    await keyboard.type("\nmissi");
    await page.getByRole("option", { name: "missionTime" }).click();
    await keyboard.type("100");
    await keyboard.press("Home");
    await keyboard.press("F1");
    expect(await page.locator(".cm-tooltip .help").textContent()).toMatch(/^Mission timeThe time at which/);
    await page.locator("#canvas").press("Escape");
    expect(await field("Mission time").inputValue()).toBe("100");
  });
});
