// The promises of docs/architecture.md. Each folder here is a release as `record.mjs` froze it, and is never edited,
// except to take out a result that has proved wrong.
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { parseLifeData, parseModel, parseOpenPsa } from "../../src/formats/index.js";
import { linkedDraft } from "../../src/playground/page/link.js";
import { readDraft } from "../../src/playground/worker/read.js";
import { inChromium } from "../browser/chromium.js";
import { DRAW_ACCURACY, differences } from "./differences.js";
import { listedInHelp, programOf, runCommands } from "./release.mjs";

const RELEASES = readdirSync("test/released").filter((name) => /^\d/.test(name));
const READERS = {
  ".yaml": parseModel,
  ".json": parseModel,
  ".xml": (content) => parseOpenPsa([{ content }]),
  ".csv": parseLifeData,
};

afterEach(() => vi.unstubAllGlobals());

describe.each(RELEASES)("what was made with release %s", (release) => {
  const folder = `test/released/${release}`;
  const recorded = (name) => Object.entries(JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8")));
  const textOf = (name) => readFileSync(`${folder}/files/${name}`, "utf8");
  const models = readdirSync(`${folder}/files`).filter((name) => /\.(yaml|json)$/.test(name));

  test.each(models)("the file %s opens whole", (name) => {
    expect(parseModel(textOf(name), name)).toMatchObject(parse(textOf(name), { merge: true }));
  });

  test.each(recorded("links"))("the link to %s holds its text, and is read as that file", async (name, hash) => {
    vi.stubGlobal("location", { hash });
    const draft = await linkedDraft();
    expect(draft).toMatchObject({ name, text: textOf(name) });
    expect(readDraft(draft).value).toMatchObject(READERS[extname(name)](textOf(name)));
  });

  inChromium("in the playground", (open) => {
    test("a link opens whole, with results", async () => {
      const [[name, hash]] = recorded("links");
      const page = await open(pathToFileURL("dist/playground/index.html").href + hash);
      const panel = page.locator("#panel[data-state]:not([data-state=running])");
      expect(await panel.getAttribute("data-state")).toBe("done");
      const save = page.getByRole("button", { name: "Save", exact: true });
      const [download] = await Promise.all([page.waitForEvent("download"), save.click()]);
      expect(await text(await download.createReadStream())).toBe(textOf(name));
    });
  });

  test.each(recorded("calls"))("the call: %s", async (name, result) => {
    const { call } = await programOf(folder, ".");
    expect(differences(name, await call(name), result)).toEqual([]);
  });

  describe("the command", () => {
    let results = {};
    beforeAll(async () => {
      results = await runCommands(folder, ".");
    });

    test.each(recorded("commands"))("%s", (line, result) => {
      expect(differences(line, results[line], result)).toEqual([]);
    });

    test.concurrent.each(recorded("flags"))("%s keeps its flags", async (command, flags) => {
      expect(await listedInHelp(".", command)).toEqual(expect.arrayContaining(flags));
    });
  });
});

test.each([
  ["analyze", { mttf: 5 }, { mttf: 5 + 1e-9, more: 1 }, { mttf: 5 + 1e-7 }],
  ["analyze", { mttf: null }, { mttf: 5 }, {}],
  ["analyze", { times: [1], notes: ["a"] }, { times: [1], notes: [] }, { times: [1, 2], notes: ["a"] }],
  ["analyze", { method: "a" }, { method: "b" }, {}],
  ["sample", [1], [1], [1 + 2 * DRAW_ACCURACY + Number.EPSILON]],
  [
    "simulate",
    { mttf: 50, mttfStandardError: 1 },
    { mttf: 53, mttfStandardError: 0.9 },
    { mttf: 70, mttfStandardError: 100 },
  ],
])("%s may go from %j to %j, but not to %j", (name, then, kept, broken) => {
  expect(differences(name, kept, then)).toEqual([]);
  expect(differences(name, broken, then)).toHaveLength(1);
});
