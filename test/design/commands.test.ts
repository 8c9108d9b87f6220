import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { allocate, analyze } from "../../src/index.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

const radar = (flags, ...more) =>
  bathtub(["equivalence", "examples/radar.yaml", ...flags.split(" "), ...more]);

it("gives a factor in words, or says why there is none", () => {
  expect(radar("--spare c1 --reduce c2 --level 0.1").stdout).toContain(
    "c2 would have to fail 1.45 times less often.",
  );
  expect(radar("--spare c1 --spare c2 --reduce c1 --mttf").stdout).toMatch(
    /no factor for c1: .* MTTF is 0.633333/,
  );
});

it("takes a spare part as a name, a reliability or a component", () => {
  const factorWith = (part) =>
    JSON.parse(radar("--spare c1 --reduce c1 --at 1 --json --spare-part", part).stdout).factor;
  const wanted = -Math.log(1 - Math.expm1(-1) * Math.expm1(-2));
  for (const part of ["c2", String(Math.exp(-2)), "{ life: { type: exponential, mean: 0.5 } }"]) {
    expectClose(factorWith(part), wanted);
  }
});

it("prints the ranking by cost as CSV", () => {
  const lines = radar("--spare c1 --level 0.1 --costs c1=1,c2=10,c3=2 --csv").stdout.trim().split("\n");
  expect(lines.map((line) => line.split(",")[0])).toEqual(["Component", "c1", "c3", "c2"]);
});

it.each([
  ["--spare c1", /--at: is required/],
  ["--spare c1 --mttf --costs c1", /pump=500/],
  ["--spare c1 --mttf --spare-part {life:", /--spare-part/],
  ["--spare c1 --mttf --mode clod", /--mode: .*did you mean "cold"/],
])("refuses %s", (flags, message) => {
  expect(radar(flags)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

it("gives an allocation as a model that has its reliability", () => {
  const { model, unreliability } = allocate(
    parse(readFileSync("examples/pump-station-options.yaml", "utf8")),
  );
  expectClose(analyze(model).unreliability, [unreliability]);
});
