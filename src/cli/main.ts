import { Command, CommanderError } from "commander";
import { InputError } from "../errors.js";
import { version } from "../generated/version.js";
import { printable, WIDTH } from "../views/text.js";
import { flagOf } from "./flags.js";

type Definition = { define(command: Command): void; examples: readonly string[] };

/** Only the command that is asked for gets loaded. */
const COMMANDS: Readonly<Record<string, () => Promise<Definition>>> = {
  init: () => import("./commands/init.js"),
  analyze: () => import("./commands/analyze.js"),
  simulate: () => import("./commands/simulate.js"),
  importance: () => import("./commands/importance.js"),
  cutsets: () => import("./commands/cutsets.js"),
  sil: () => import("./commands/sil.js"),
  sweep: () => import("./commands/sweep.js"),
  uncertainty: () => import("./commands/uncertainty.js"),
  equivalence: () => import("./commands/equivalence.js"),
  allocate: () => import("./commands/allocate.js"),
  replace: () => import("./commands/replace.js"),
  fit: () => import("./commands/fit.js"),
  convert: () => import("./commands/convert.js"),
  report: () => import("./commands/report.js"),
  playground: () => import("./commands/playground.js"),
  worker: () => import("./commands/worker.js"),
};

const EXAMPLES = [
  "init plant.yaml",
  "analyze plant.yaml",
  "simulate plant.yaml --at 1y --trials 1e4",
  "analyze --help",
];

/** A file of examples/ is named as `init` writes it, after the line that does so. */
function helpWith(examples: readonly string[]): string {
  const lines = examples.flatMap((line) => [
    ...Array.from(line.matchAll(/examples\/([\w-]+)/g), ([, name]) => `init --example ${name}`),
    line.replaceAll("examples/", ""),
  ]);
  return ["\nExamples:", ...new Set(lines)].join("\n  bathtub ");
}

async function parse(words: string[]): Promise<void> {
  const asked = words[0] ?? "";
  const isKnown = Object.hasOwn(COMMANDS, asked);
  const program = new Command("bathtub")
    .description(
      "How likely a system is to survive, how available it is, what to improve and when to replace it.",
    )
    .version(version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      getOutHelpWidth: () => Math.min(process.stdout.columns || WIDTH, WIDTH),
      outputError(message, write) {
        const help = `; see \`bathtub ${isKnown ? `${asked} ` : ""}--help\``;
        write(message.replace(/^error/, "bathtub").replace(/(?<=: (unknown|missing) .*)\n$/, `${help}\n`));
      },
    })
    .addHelpText("after", helpWith(EXAMPLES))
    .exitOverride();
  for (const name of isKnown ? [asked] : Object.keys(COMMANDS)) {
    const { define, examples } = await COMMANDS[name]!();
    define(program.command(name).addHelpText("after", helpWith(examples)));
  }
  await program.parseAsync(words, { from: "user" }).catch((error) => {
    if (!(error instanceof InputError && error.place.option)) throw error;
    throw error.at({ option: flagOf(error.place.option, program.commands[0]!) });
  });
}

/** Reports a failure, and returns the exit status: 2 for refused input, and 1 for anything else. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  process.stderr.write(`bathtub: ${printable(error instanceof Error ? error.message : String(error))}\n`);
  if (process.env.BATHTUB_DEBUG) console.error(error);
  return error instanceof InputError ? 2 : 1;
}

/** Runs one command line, and gives its exit status. */
export const run = (words: string[]) => parse(words).then(() => 0, report);

export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe once it has enough.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? 0 : report(error)),
  );
  const status = await run(process.argv.slice(2));
  if (status !== 0) process.exitCode = status;
}
