import { expect, test } from "vitest";
import { MARKUP } from "../report/hostile.js";
import { inChromium } from "./chromium.js";
import { linked } from "./page.js";

inChromium("the playground's table", (open) => {
  test("pasted rows make a model, which the keyboard edits and one undo takes back", async () => {
    const page = await open(await linked("m.yaml", "# Mine\n"));
    const { keyboard } = page;
    const table = page.locator("#table");
    const mttfIs = (hours) => page.locator('dt:text-is("MTTF (h)") + dd', { hasText: hours }).waitFor();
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
    await mttfIs(/^300\b/);

    await table.getByLabel("Count").first().fill("4");
    await keyboard.press("Enter");
    await mttfIs(/^200\b/);
    expect(await table.locator("[aria-current=true]").getByLabel("Name").inputValue()).toBe("valve");

    await paste(`valve\t300\n${MARKUP}\t300\n`);
    await mttfIs(/^150\b/);
    expect(await names()).toEqual(["pump", "valve", MARKUP]);
    await table.getByRole("button", { name: "Not used" }).click();
    await mttfIs(/^100\b/);

    await keyboard.press("ControlOrMeta+Z");
    await keyboard.press("ControlOrMeta+Z");
    await mttfIs(/^200\b/);
    expect(await names()).toEqual(["pump", "valve"]);
  });
});
