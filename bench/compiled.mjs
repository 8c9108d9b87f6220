// Peers that are written in C or C++.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Compiles and runs bench/peers/FILE, and returns the JSON that it prints, or undefined where the compiler is absent. */
export function runCompiled(compiler, file, flags, { args = [], input } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
  const program = join(folder, "peer");
  const source = fileURLToPath(new URL(`peers/${file}`, import.meta.url));
  try {
    const compiled = spawnSync(compiler, [source, "-o", program, ...flags], { encoding: "utf8" });
    if (compiled.error) return undefined;
    if (compiled.status !== 0) throw new Error(`${file} does not compile:\n${compiled.stderr}`);
    return JSON.parse(spawnSync(program, args, { input, encoding: "utf8" }).stdout);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
