// From the files on a command line to the one input that they describe. Each reader is loaded only when needed.
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../errors.js";
import { locateError, readDocument, type Source, withSource } from "../formats/document.js";
import { hasToplevel } from "../formats/galileo/recognise.js";
import type { Figure } from "../model/quoted.js";
import type { SetOption } from "../model/types.js";
import { plainTimes } from "../model/validate.js";
import { withSettings } from "../parameters/template.js";
import { readBytes } from "./files.js";
import { setFlag } from "./flags.js";

/** The flags that bear on how files are read. */
export interface InputFlags extends SetOption {
  at?: Figure | Figure[];
  top?: string;
  up?: string;
  down?: string;
  /** Lets the basic events of a fault tree be without a probability. */
  qualitative?: boolean;
  /** Makes components with tests and repair of the functions of time in a fault tree. */
  overTime?: boolean;
}

interface InputFile {
  readonly name: string;
  readonly content: Uint8Array;
}

export interface Input extends Source {
  /** Set where the value holds at one time only: gives the input for another. */
  readonly atTime?: (time: number) => Source;
  /** Set with `atTime`: the one of the value's notes that names its time. */
  readonly snapshotNote?: string;
  /** Set where the value has the records of other files: as it is without them. */
  readonly withPaths?: unknown;
  /** Set where it was written as a fault tree. */
  readonly isFaultTree?: true;
}

/** Declares the files of a command that takes a model. */
export function addInputFlags(
  command: Command,
  files = "a model in YAML or JSON, a Galileo .dft file, or the XML files of an Open-PSA model",
): Command {
  const taken = command.options.some((option) => option.long === "--top");
  return command
    .argument("<files...>", files)
    .option(
      taken ? "--top-gate <gate>" : "--top-gate, --top <gate>",
      "the gate of an Open-PSA model to take as the top event",
    )
    .addOption(setFlag());
}

/** Declares the flags of a command that also takes a PRISM chain. */
export function addChainFlags(command: Command): Command {
  return command
    .option("--up <label>", "for a PRISM chain (X.tra X.lab): the label of the working states")
    .option("--down <label>", "for a PRISM chain: the label of the failed states");
}

const isPrism = ({ name }: InputFile) => /\.(tra|lab|sta|[ts]rew)$/i.test(name);

async function readChain(given: readonly InputFile[], { up, down }: InputFlags): Promise<Source> {
  // X.sta holds the values of the model's variables in each state, on which no result depends.
  const files = given.filter(({ name }) => !/\.sta$/i.test(name));
  if (files.length !== 2) {
    const { checkHeaders } = await import("../formats/prism/headers.js");
    const { Lines } = await import("../formats/prism/lines.js");
    for (const file of files) checkHeaders(new Lines(file));
    throw new InputError("a PRISM chain is two files: give X.tra and X.lab");
  }
  const isReversed = /\.lab$/i.test(files[0]!.name) || /\.tra$/i.test(files[1]!.name);
  const [transitions, labels] = isReversed ? files.toReversed() : files;
  const { parsePrism } = await import("../formats/prism/read.js");
  return {
    value: parsePrism(transitions!, labels!, { up, down }),
    locate: () => ({ file: transitions!.name }),
  };
}

function isXml({ name, content }: InputFile): boolean {
  const skipped = [0x00, 0x09, 0x0a, 0x0d, 0x20, 0xbb, 0xbf, 0xef, 0xfe, 0xff]; // white space and byte-order marks
  const start = content.subarray(0, 200).filter((byte) => !skipped.includes(byte));
  return /\.(xml|opsa)$/i.test(name) || /^<[^<]/.test(String.fromCharCode(...start));
}

const isGalileo = ({ name, content }: InputFile) =>
  /\.dft$/i.test(name) || (!/\.(ya?ml|json)$/i.test(name) && hasToplevel(new TextDecoder().decode(content)));

function refuseMistakenNames(names: readonly string[]): void {
  const stray = names.slice(1).find((name) => /^[\d.,]+$/.test(name) && !existsSync(name));
  if (stray)
    throw new InputError(
      `"${stray}" is not a file; write a list with commas and no spaces (10,20,50), and no thousands mark`,
    );
  const combined = names.find((name) => /\.pexp$/i.test(name));
  if (combined)
    throw new InputError("export the chain from PRISM as two files, X.tra and X.lab", { file: combined });
  const data = names.find((name) => /\.([ct]sv|xls[xm]?)$/i.test(name));
  if (data) throw new InputError("this is life data, which `fit` takes", { file: data });
}

/** The times of `--at` for an Open-PSA model, which is in hours. */
const hoursAsked = ({ at }: InputFlags) =>
  at === undefined ? [] : plainTimes([at].flat(), { timeUnit: "h" })!;

/** The source with the values of `--set`. */
function asSet<Given extends Source>(source: Given, { set }: InputFlags): Given {
  try {
    return { ...source, value: withSettings(source.value, set) };
  } catch (error) {
    throw locateError(error, source);
  }
}

/** Reads the files as one input. An Open-PSA model is taken at the first time of `--at`. */
export async function readInput(names: readonly string[], flags: InputFlags): Promise<Input> {
  refuseMistakenNames(names);
  const files = names.map((name) => ({ name, content: readBytes(name) }));
  if ((flags.up ?? flags.down) !== undefined && !files.some(isPrism)) {
    const option = flags.up === undefined ? "down" : "up";
    throw new InputError("names a label, which only a PRISM chain (X.tra X.lab) has", { option });
  }
  const { top } = flags;
  if (files.every(isXml)) {
    const { readOpenPsa } = await import("../formats/open-psa/read.js");
    const modelOf = readOpenPsa(files, flags.qualitative);
    const atTime = (missionTime?: number) =>
      asSet(modelOf({ top, missionTime, overTime: flags.overTime }), flags);
    const source = { ...atTime(hoursAsked(flags)[0]), isFaultTree: true as const };
    return source.snapshotNote ? { ...source, atTime } : source;
  }
  if (files.some(isPrism)) return asSet(await readChain(files, flags), flags);
  if (files.length > 1)
    throw new InputError("a YAML, JSON or Galileo model is one file; only Open-PSA and PRISM take several");
  if (top !== undefined)
    throw new InputError("chooses a gate, which only Open-PSA files have", { option: "top" });
  const [{ name, content }] = files as [InputFile];
  if (isGalileo(files[0]!)) {
    const { readGalileo } = await import("../formats/galileo/read.js");
    return { ...asSet(readGalileo(content, name), flags), isFaultTree: true };
  }
  const source = asSet(readDocument(content, name), flags);
  // Few models have data, and a search of the bytes is far quicker than one of the model. UTF-16 has zeros.
  if (!Buffer.from(content).includes("data") && !content.includes(0)) return source;
  const { withRecords } = await import("./data-files.js");
  return { ...source, value: await withRecords(source, name), withPaths: source.value };
}

/** Runs `use` on the one input that the files describe. */
export async function withInput<Value, Result>(
  files: readonly string[],
  flags: InputFlags,
  use: (value: Value, input: Input) => Result | Promise<Result>,
): Promise<Result> {
  const input = await readInput(files, flags);
  if (input.atTime && hoursAsked(flags).length > 1) {
    const reason =
      "takes only one time here, as this fault tree has probabilities that vary with time but are not life distributions";
    throw new InputError(reason, { option: "times" });
  }
  return withSource(input, (value: Value) => use(value, input));
}
