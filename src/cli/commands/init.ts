import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname, parse } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { quote, suggest } from "../../model/suggest.js";
import { printable } from "../../views/text.js";
import { refuseFailure } from "../files.js";

/** The command is built into dist/cli, two folders below the examples. */
const FOLDER = new URL("../../examples/", import.meta.url);
const FIRST = "first-model";
const IS_INPUT = /\.(yaml|xml|dft|csv|tra)$/;
/** The endings by which a command would not read a file as YAML. */
const IS_NOT_YAML = /\.(json|xml|opsa|dft|[ct]sv|xls[xm]?|tra|lab|sta)$/i;

/** What to run on an example: the first of these that its name or its text matches. */
const NEXT: readonly (readonly [RegExp, ...string[]])[] = [
  [/^first-model/, "analyze FILES", "importance FILES", "report FILES -o report.html"],
  [/^two-servers/, "analyze FILES --up serving"],
  [/^pump-register/, "fit FILES --as-of 2024-06-30 --by site"],
  [/^pressure-trip/, "sil FILES"],
  [/^\S+\.csv/, "fit FILES"],
  [/\nreplacement:/, "replace FILES"],
  [/\nallocation:/, "allocate FILES"],
  [/^/, "analyze FILES"],
];

const textOf = (name: string) => readFileSync(new URL(name, FOLDER), "utf8");
const forShell = (path: string) => (/^[\w./\\:-]+$/.test(path) ? path : JSON.stringify(path));

function findExample(asked: string): string {
  const inputs = readdirSync(FOLDER)
    .sort()
    .filter((name) => IS_INPUT.test(name));
  const found = inputs.find((name) => name === asked || parse(name).name === asked);
  if (found) return found;
  const names = inputs.map((name) => parse(name).name);
  const reason = `there is no example ${quote(asked)}${suggest(asked, names) || "."} There are: ${names.join(", ")}`;
  throw new InputError(reason, { option: "example" });
}

function run(given: string | undefined, { example = FIRST }: { example?: string }): void {
  const source = findExample(example);
  const [file, ending, text] = [given ?? source, extname(source), textOf(source)];
  if (ending === ".yaml" ? IS_NOT_YAML.test(file) : extname(file).toLowerCase() !== ending)
    throw new InputError(`must end in ${ending}, as this example does`, { file });
  if (file === "-") return void process.stdout.write(text);

  // A chain has its labels in a second file.
  const inputs: [path: string, text: string][] = [[file, text]];
  if (ending === ".tra") inputs.push([file.replace(/tra$/i, "lab"), textOf(source.replace(/tra$/, "lab"))]);
  // What is there already, word for word, is in nobody's way, unless it was asked for by name.
  const isThere = ([path, content]: readonly [string, string]) =>
    path !== given &&
    existsSync(path) &&
    refuseFailure(path, "read", () => readFileSync(path, "utf8")) === content;
  const wanted = inputs.filter((each) => !isThere(each));
  const inTheWay = wanted.find(([path]) => existsSync(path));
  if (inTheWay)
    throw new InputError("exists already, and is left as it is; choose another name", { file: inTheWay[0] });
  for (const [path, content] of wanted)
    refuseFailure(path, "written", () => writeFileSync(path, content, { flag: "wx" }));

  const files = inputs.map(([path]) => forShell(path)).join(" ");
  const [, ...next] = NEXT.find(([pattern]) => pattern.test(`${source}\n${text}`))!;
  const done =
    wanted.length > 0 ? `Wrote ${wanted.map(([path]) => path).join(" and ")}.` : `${file} is there already.`;
  const lines = [`${done} Next, run:`, ...next.map((line) => `  bathtub ${line.split("FILES").join(files)}`)];
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

export function define(command: Command): void {
  command
    .description("write a commented first model, or another example, to start from")
    .argument("[file]", "where to write it, which must not exist yet (default: the example's name)")
    .option("--example <name>", "another example; a wrong name lists them all")
    .action(run);
}

export const examples = [
  "init plant.yaml",
  "init --example bridge",
  "init trip.yaml --example pressure-trip",
];
