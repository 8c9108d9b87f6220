// Runs what a release's folder holds against a built copy of the project, and gives the results as JSON values.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";

const load = (path) => import(pathToFileURL(resolve(path)).href);

function plain(value) {
  const replace = (_, item) => {
    if (ArrayBuffer.isView(item)) return Array.from(item);
    return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  };
  return JSON.parse(JSON.stringify(value, replace));
}

/** The frozen program's calls by name, and the files that it wants links of. */
export async function programOf(folder, root) {
  const entry = (name) => load(createRequire(resolve(root, "package.json")).resolve(name));
  const [bathtub, formats, queue] = await Promise.all(
    ["bathtub", "bathtub/formats", "bathtub/queue"].map(entry),
  );
  const { calls, linked } = await load(join(folder, "program.mjs"));
  const named = calls({ bathtub, formats, queue, read: (name) => readFileSync(join(folder, "files", name)) });
  return { names: Object.keys(named), call: async (name) => plain(await named[name]()), linked };
}

function execute(root, args, cwd) {
  return new Promise((done) => {
    execFile(process.execPath, [resolve(root, "dist/cli/main.js"), ...args], { cwd }, (error, stdout) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout }),
    );
  });
}

function outputOf(args, stdout) {
  if (stdout && args.includes("--json")) return JSON.parse(stdout);
  const asTable = { header: true, dynamicTyping: true, skipEmptyLines: true };
  return args.includes("--csv") ? Papa.parse(stdout, asTable).data : undefined;
}

/** Runs the commands in order, in a copy of the files, so that one can read what another wrote. */
export async function runCommands(folder, root) {
  const cwd = mkdtempSync(join(tmpdir(), "bathtub-"));
  try {
    cpSync(join(folder, "files"), cwd, { recursive: true });
    const results = {};
    for (const line of readFileSync(join(folder, "commands.txt"), "utf8").trim().split("\n")) {
      const args = line.split(" ");
      const { status, stdout } = await execute(root, args, cwd);
      results[line] = plain({ status, output: outputOf(args, stdout) });
    }
    return results;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The flags that a command's help lists or, for "", the commands. */
export async function listedInHelp(root, command) {
  const { stdout } = await execute(root, [command, "--help"].filter(Boolean));
  return stdout.match(command ? /(?<=^ {2}(-[\w-]+, )?)--?[\w-]+/gm : /(?<=^ {2})[a-z]+(?= {2}| [[<])/gm) ?? [];
}
