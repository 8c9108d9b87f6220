import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { refuseFailure } from "../files.js";
import { parseNumber } from "../flags.js";
import type { Files } from "../playground-server.js";

/** It stays the same where it can, since the browser keeps the last edit for each port. */
const USUAL_PORT = 4280;
const LAST_PORT = 65_535;

/** The command is built into dist/cli, beside dist/playground. */
function readFiles(): Files {
  const folder = new URL("../playground/", import.meta.url);
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder))]));
}

/** Replaces an earlier copy, and nothing else. */
function copyTo(folder: string, files: Files): void {
  const index = join(folder, "index.html");
  refuseFailure(folder, "written", () => {
    const isCopy = existsSync(index) && readFileSync(index, "utf8").includes("<title>Bathtub</title>");
    const inTheWay = [...files.keys()].map((name) => join(folder, name)).find(existsSync);
    if (inTheWay && !isCopy)
      throw new InputError("would be overwritten; choose another folder", { file: inTheWay });
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of files) writeFileSync(join(folder, name), content);
  });
  process.stdout.write(`The playground is in ${folder}. Put its files on any host, or open ${index}.\n`);
}

async function serve(files: Files, port: number | undefined): Promise<void> {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= LAST_PORT))
    throw new InputError(`must be a whole number from 0 to ${LAST_PORT}`, { option: "port" });
  const { serveFiles } = await import("../playground-server.js");
  const address = await serveFiles(files, port ?? USUAL_PORT).catch(({ code }: NodeJS.ErrnoException) => {
    if (port === undefined) return serveFiles(files, 0);
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new InputError(`${port} ${cause}; choose another, or 0 for any that is free`, { option: "port" });
  });
  process.stdout.write(`The playground is at ${address}\nCtrl-C stops it.\n`);
}

export function define(command: Command): void {
  command
    .description("serve a page in which to edit a model and see its results")
    .option(
      "--port <number>",
      `on 127.0.0.1; 0 is any free one (default: ${USUAL_PORT}, if it is free)`,
      parseNumber,
    )
    .addOption(
      new Option("--copy <folder>", "write the page's static files there, and serve nothing").conflicts(
        "port",
      ),
    )
    .action(({ port, copy }: { port?: number; copy?: string }) =>
      copy === undefined ? serve(readFiles(), port) : copyTo(copy, readFiles()),
    );
}

export const examples = ["playground", "playground --port 8080", "playground --copy site/bathtub"];
