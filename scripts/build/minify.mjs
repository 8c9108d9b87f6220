import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { minify } from "terser";

/**
 * Terser's output compresses better than esbuild's. Oxc's is as small, but its `NaN` for `Number.NaN` slows the JS
 * table look-up by a quarter in V8. Terser takes seconds, so the last result is kept.
 */
export async function minified(name, source) {
  const options = { ecma: 2022 };
  const terser = readFileSync("node_modules/terser/package.json", "utf8");
  const digest = createHash("sha256")
    .update(JSON.stringify([source, options, terser]))
    .digest("hex");
  const path = `src/generated/${name}.cache`;
  const kept = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (kept.startsWith(digest)) return kept.slice(digest.length);
  const { code } = await minify(source, options);
  writeFileSync(path, digest + code);
  return code;
}
