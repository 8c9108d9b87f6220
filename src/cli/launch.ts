#!/usr/bin/env node
// Starts the bundled command. Compiling it takes longer than most analyses do, so V8's bytecode is kept beside it,
// as Python keeps its own. Where that folder cannot be written, the command only starts more slowly.
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const bundle = join(__dirname, "command.js");
const source = readFileSync(bundle, "utf8");

// V8 takes bytecode for any source of the right length, so the cache is named by the hash that ends the bundle.
const hash = source.slice(source.lastIndexOf(" ") + 1).trim();
const cache = join(__dirname, `${hash}-${process.platform}-${process.arch}-${process.version}.cache`);

// Only the functions that have been called are compiled. So the cache's first line lists the uses that it covers,
// each a command and a kind of file, and a new use adds its functions to it.
const [command = "", file = ""] = process.argv.slice(2);
const use = `${/^[a-z]*/.exec(command)}${/\.[a-z]+$/.exec(file) ?? ""}`;

function readCache(): { uses: string[]; cachedData?: Buffer } {
  try {
    const bytes = readFileSync(cache);
    const end = bytes.indexOf("\n");
    return { uses: bytes.toString("utf8", 0, end).split(" "), cachedData: bytes.subarray(end + 1) };
  } catch {
    return { uses: [] };
  }
}

/** By way of another name, so that a run beside this one never reads half a file. Drafts and older builds' caches go. */
function writeCache(script: Script, uses: readonly string[]): void {
  const draft = join(__dirname, `draft-${process.pid}.cache`);
  try {
    for (const name of readdirSync(__dirname)) {
      if (name.endsWith(".cache") && !name.startsWith(hash)) rmSync(join(__dirname, name));
    }
    // Where the folder cannot be written, this fails before the bytecode is gathered.
    writeFileSync(draft, "");
    writeFileSync(draft, Buffer.concat([Buffer.from(`${uses.join(" ")}\n`), script.createCachedData()]));
    renameSync(draft, cache);
  } catch {}
}

const { uses, cachedData } = readCache();
const script = new Script(source, { filename: bundle, cachedData });
const covered = script.cachedDataRejected ? [] : uses;
if (!covered.includes(use))
  process.once("exit", (status) => status === 0 && writeCache(script, [...covered, use]));
script.runInThisContext()(require, pathToFileURL(bundle).href).main();
