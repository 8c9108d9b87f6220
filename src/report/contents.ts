// What a report holds, for each kind of input.

import type { ParameterSweepOptions } from "../design/sweep.js";
import { InputError } from "../errors.js";
import { checkInput } from "../formats/parse-model.js";
import type { AllocationProblem } from "../model/allocation.js";
import type { ChainModel } from "../model/chain-types.js";
import { kindOf } from "../model/kind.js";
import type { ReplacementProblem } from "../model/replacement.js";
import type { Header, SystemModel } from "../model/types.js";
import type { DiagramView } from "./diagram/spot.js";
import type { Section } from "./section.js";
import type { CurveOptions } from "./sections/curves.js";
import { inputsSection } from "./sections/inputs.js";
import { allocationSections, chainSections, replacementSection } from "./sections/problems.js";
import { sweepSection } from "./sections/sweep.js";
import { SystemStudy } from "./sections/system.js";

export type StudyOptions = CurveOptions &
  Partial<Pick<ParameterSweepOptions, "vary">> & { view?: DiagramView };

/** Given one time, the parts are ranked at it. */
function* systemSections(model: SystemModel, options: CurveOptions, view?: DiagramView): Generator<Section> {
  const study = new SystemStudy(model, options, options.times?.length === 1 ? options.times[0] : undefined);
  // Made first, as its ranking serves the diagram and the causes too.
  const importance = study.importance();
  yield study.diagram(view);
  yield* study.safety();
  yield study.curves();
  yield* study.causes();
  yield* study.uncertainty();
  yield importance;
  yield study.cutSets();
}

/** Where there are several sections, each is computed when it is asked for. */
export function* sectionsOf(input: unknown, { vary, view, ...options }: StudyOptions): Generator<Section> {
  if (view && kindOf(input) !== "system")
    throw new InputError("applies only to a system", { option: "view" });
  if (vary) yield sweepSection(input as SystemModel, { ...options, vary });
  yield* ownSections(input, options, view);
  yield inputsSection(input as Header);
}

/** The results, without the inputs. */
export function ownSections(input: unknown, options: CurveOptions, view?: DiagramView): Iterable<Section> {
  switch (kindOf(input)) {
    case "markov":
      return chainSections(input as ChainModel, options);
    case "replacement":
      return [replacementSection(checkInput(input as ReplacementProblem), options)];
    case "allocation":
      return allocationSections(input as AllocationProblem, options);
    case "system":
      return systemSections(input as SystemModel, options, view);
  }
}
