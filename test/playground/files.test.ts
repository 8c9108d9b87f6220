import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { optionsSchema } from "../../src/formats/life-data/options.js";
import { analyze } from "../../src/index.js";
import { draftOf, filesOf } from "../../src/playground/draft.js";
import { asDraft } from "../../src/playground/page/drafts.js";
import { openFiles } from "../../src/playground/page/opening.js";
import { FIELD_LABELS, FILE_SETTINGS, inPageWords } from "../../src/playground/wording.js";
import { readDraft } from "../../src/playground/worker/read.js";
import { workbook } from "../workbook.js";

const open = async (contents, present = { name: "old.yaml", text: "" }) => {
  const files = Object.entries(contents).map(([name, content]) => new File([content], name));
  return (await openFiles(files, present, false, new Map())).draft;
};
const answered = (draft, name, answers) => {
  const entries = Object.entries(answers).map(([option, value]) => [option, { chosen: [value], among: [] }]);
  const files = filesOf(draft).map((file) =>
    file.name === name ? { ...file, answers: Object.fromEntries(entries) } : file,
  );
  return asDraft(JSON.stringify(draftOf(files, draft.name)));
};
const refusalOf = (draft) => {
  try {
    readDraft(draft);
  } catch (error) {
    return error;
  }
};
const resultOf = (draft) => analyze(readDraft(draft).value);
const fittedTo = (...tables) =>
  JSON.stringify({
    components: Object.fromEntries(
      tables.map((data, i) => [`u${i}`, { life: { type: "exponential", data } }]),
    ),
    system: { series: tables.map((_, i) => `u${i}`) },
  });

describe("several files", () => {
  test("an Open-PSA model asks for its top gate, whichever of its files is shown", async () => {
    const events = '<basic-event name="a"/><basic-event name="b"/>';
    const gate = (kind) => `<define-gate name="${kind}"><${kind}>${events}</${kind}></define-gate>`;
    const event = (name, p) =>
      `<define-basic-event name="${name}"><float value="${p}"/></define-basic-event>`;
    const draft = await open({
      "tree.xml": `<opsa-mef><define-fault-tree name="t">${gate("and")}${gate("or")}</define-fault-tree></opsa-mef>`,
      "data.xml": `<opsa-mef><model-data>${event("a", 0.1)}${event("b", 0.2)}</model-data></opsa-mef>`,
    });
    expect(refusalOf(draft).choices).toEqual([{ option: "top", values: ["and", "or"] }]);
    const files = filesOf(answered(draft, "data.xml", { top: "or" }));
    for (const { name } of files)
      expect(resultOf(draftOf(files, name)).unreliability[0]).toBeCloseTo(0.28, 12);
  });

  test("commas that may be decimal are offered as such", async () => {
    const draft = await open({ "c.csv": "1,5\n2,25\n" });
    expect(refusalOf(draft).choices).toContainEqual({ option: "delimiter", values: ["none"] });
    const { value } = readDraft(answered(draft, "c.csv", { delimiter: "none" }));
    expect([...value.lower]).toEqual([1.5, 2.25]);
  });

  test("a PRISM chain takes in its second file, and offers its labels", async () => {
    const first = await open({ "c.tra": "2 2\n0 1 1\n1 0 3\n" });
    expect(refusalOf(first).message).toContain("add its .lab file");
    const draft = await open({ "c.lab": '0="init" 1="out"\n0: 0\n1: 1\n' }, first);
    expect(refusalOf(draft).choices).toContainEqual({ option: "down", values: ["init", "out"] });
    expect(resultOf(answered(draft, "c.lab", { down: "out" })).steadyState.availability).toBeCloseTo(
      0.75,
      12,
    );
  });

  test("a model takes in the files and the sheets that its lives name, and no other", async () => {
    const sheet = (name) => ({ file: "book.xlsx", sheet: name });
    const model = await open({ "m.json": fittedTo("in/a.csv", sheet("North"), sheet("South")) });
    expect(refusalOf(model).message).toContain("a.csv is not open");
    const book = workbook({ North: [["age"], [10], [30]], South: [["age"], [4], [6]] });
    const draft = await open({ "a.csv": "age\n1\n3\n", "book.xlsx": book }, model);
    expect(resultOf(draft).mttf).toBeCloseTo(1 / (1 / 2 + 1 / 20 + 1 / 5), 9);
    expect(await open({ "b.csv": "1\n2\n" }, draft)).toEqual({ name: "b.csv", text: "1\n2\n" });
  });

  test("two tables of one name are refused", async () => {
    const draft = await open({ "m.json": fittedTo("east/a.csv", "west/a.csv"), "a.csv": "age\n1\n3\n" });
    expect(refusalOf(draft).message).toContain("cannot tell this file from another");
  });

  test("a draft of one file stays as it is, and one with a strange answer is not taken", () => {
    expect(asDraft('{"name":"a","text":"b"}')).toEqual({ name: "a", text: "b" });
    expect(answered({ name: "a", text: "b" }, "a", { file: "c" })).toBeUndefined();
  });
});

describe("the page's words", () => {
  test("every option of the reader of records has a label, but for those that apply as a file is opened", () => {
    const unlabelled = Object.keys(optionsSchema.entries).filter((option) => !FILE_SETTINGS[option]);
    expect(unlabelled).toEqual(["sheet", "encoding", "file"]);
  });

  test("the labels of the fields are those in the page", () => {
    const page = readFileSync("src/playground/index.html", "utf8");
    for (const label of Object.values(FIELD_LABELS)) expect(page).toMatch(new RegExp(`>${label}\\s`));
  });

  test("no message of the library keeps a flag", () => {
    // The page asks for a sheet, and for the mission time of a safety function, in words of its own.
    // It gives no input to a function for another kind.
    const isReached = (path) => !/^(cli|playground|generated)|workbook|(sil|kind)\.ts/.test(path);
    const lines = readdirSync("src", { recursive: true })
      .filter((path) => path.endsWith(".ts") && isReached(path))
      .flatMap((path) => readFileSync(`src/${path}`, "utf8").split("\n"))
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line));
    const texts = lines.flatMap((line) => line.replaceAll('"', "`").match(/`.*[ (`]--[a-z].*/g) ?? []);
    expect(texts.length).toBeGreaterThan(40);
    expect(texts.map(inPageWords).filter((text) => /--[a-z]/.test(text))).toEqual([]);
  });

  test("a flag takes its value along, and the user's own words stay", () => {
    expect(inPageWords('"--time" is odd; give --status none --count "Qty", or --as-of')).toBe(
      '"--time" is odd; give “Status: none” “Counts: Qty”, or “As of”',
    );
  });
});
