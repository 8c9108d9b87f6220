// The playground's worker: it reads the text and does all the computing, so that the page never waits.

import { InputError, LimitError } from "../../errors.js";
import type { FitOptions } from "../../fitting/fit.js";
import { locateError, type Source } from "../../formats/document.js";
import { checkInput } from "../../formats/parse-model.js";
import type { LifeData } from "../../model/life-data.js";
import type { SystemModel } from "../../model/types.js";
import { ownSections, sectionsOf } from "../../report/contents.js";
import type { Section } from "../../report/section.js";
import { timesUpTo } from "../../report/sections/curves.js";
import { fitSection } from "../../report/sections/fit.js";
import { SystemStudy } from "../../report/sections/system.js";
import type { Table } from "../../views/view.js";
import type { DiagramRequest, Fault, Outline, Reply, Request, Show, Task } from "../messages.js";
import { inPageWords, labelOfOption, sectionInPageWords } from "../wording.js";
import { showBenchmark } from "./benchmark.js";
import { boardDiagram, isUnstarted } from "./diagram.js";
import { equivalenceSection } from "./equivalence.js";
import { formatOf, optionsOf, readDraft } from "./read.js";
import { timeIn } from "./settings.js";
import { showSimulation } from "./simulation.js";
import { sweepOf } from "./sweep.js";

const MAX_SUGGESTIONS = 200;
/** A longer table would stall the page as it arrives. */
const MAX_ROWS = 20_000;
const KNOWN_KINDS: Record<string, Outline["kind"]> = { records: "lifeData", prism: "markov" };

const reply = (message: Reply) => postMessage(message);

function cutShort({ title, rows, csv, ...table }: Table): Table {
  return {
    ...table,
    title: rows.length > MAX_ROWS ? `${title ?? "Values"}: the first ${MAX_ROWS} of ${rows.length}` : title,
    rows: rows.slice(0, MAX_ROWS),
    csv: csv && cutShort(csv),
  };
}

const show: Show = (index, whole, progress) => {
  const tables = whole.tables.map(cutShort);
  reply({ type: "section", index, section: sectionInPageWords({ ...whole, tables }), progress });
};

/** A fault in another file than the one in the editor names its place itself. */
function faultOf(
  error: unknown,
  { draft, task }: Request | DiagramRequest,
  source: Source | undefined,
  textIsValid: boolean,
): Fault {
  const located = source ? locateError(error, source) : error;
  if (!(located instanceof InputError)) return { message: String((located as Error).message), inText: false };
  const { file = draft.name, option, path } = located.place;
  const isHere = file === draft.name;
  const isOfFile = !textIsValid || formatOf(draft) === "records";
  const label = option && labelOfOption(option, isOfFile || task === "diagram" ? undefined : task);
  const place = { option: label && `“${label}”`, ...(isHere && { file: undefined, line: undefined }) };
  const isOfMethod =
    located.place.line === undefined || option !== undefined || located instanceof LimitError;
  return {
    message: inPageWords(located.at(place).message),
    line: isHere ? located.place.line : undefined,
    inText: !textIsValid || !isOfMethod,
    choices: located.choices,
    isUnstarted: isUnstarted(error, draft, source),
    field: path && !option ? { path, reason: inPageWords(located.reason) } : undefined,
  };
}

const canSweep = (kind: Outline["kind"]) => kind === "system" || kind === "markov";

async function showTask(
  value: unknown,
  kind: Outline["kind"],
  task: Exclude<Task, "benchmark">,
  { draft, settings, shade }: Request,
): Promise<void> {
  const horizon = timeIn(settings, "horizon", value);
  const options = { times: horizon === undefined ? undefined : timesUpTo(horizon) };
  let shown = 0;
  const showNext = (section: Section) => show(shown++, section);
  if (task === "sweep" && canSweep(kind) && Object.keys((value as SystemModel).parameters ?? {}).length > 0)
    return showNext(sweepOf(value as SystemModel, settings));
  if (kind !== "system" || task === "report") {
    const view = kind === "system" && formatOf(draft) !== "model" ? "faultTree" : undefined;
    for (const section of task === "report"
      ? sectionsOf(value, { ...options, view })
      : ownSections(value, options))
      showNext(section);
    return;
  }
  const study = new SystemStudy(value as SystemModel, options, timeIn(settings, "time", value));
  switch (task) {
    case "sweep": // The page leaves this tab once the model has no parameters.
    case "overview":
      for (const section of study.safety()) showNext(section);
      showNext(study.curves());
      for (const section of study.causes()) showNext(section);
      for (const section of study.uncertainty()) showNext(section);
      break;
    case "importance":
      showNext(study.importance());
      showNext(study.cutSets());
      break;
    case "equivalence":
      showNext(equivalenceSection(study, settings));
      break;
    case "simulation":
      await showSimulation(study, settings, show);
  }
  if (shade) reply({ type: "shading", shading: study.shading() });
}

async function answer(request: Request | DiagramRequest): Promise<Fault | undefined> {
  const { draft, task } = request;
  let source: ReturnType<typeof readDraft> | undefined;
  let textIsValid = task === "benchmark";
  try {
    if (task === "benchmark") return void showBenchmark(show);
    // These may ask a question before they can be read, and the page lays itself out for them first.
    const known = KNOWN_KINDS[formatOf(draft)];
    if (known && task !== "diagram")
      reply({ type: "outline", outline: { kind: known, title: draft.name, components: [], parameters: [] } });
    source = readDraft(draft);
    const { kind, value } = source;
    if (task === "diagram") {
      if (kind === "system") reply({ type: "diagram", diagram: boardDiagram(value as SystemModel, request) });
      return;
    }
    if (kind !== "lifeData") checkInput(value);
    textIsValid = true;
    const { name: title = draft.name, components, parameters } = value as Partial<SystemModel>;
    const namesIn = (named?: object | false) => Object.keys(named || {}).slice(0, MAX_SUGGESTIONS);
    const outline = {
      kind,
      title,
      components: namesIn(components),
      parameters: namesIn(canSweep(kind) && parameters),
    };
    reply({ type: "outline", outline });
    const { distribution, shape } = optionsOf(draft) as FitOptions;
    if (kind === "lifeData") show(0, fitSection(value as LifeData, { distribution, shape }));
    else await showTask(value, kind, task, request);
  } catch (error) {
    return faultOf(error, request, source, textIsValid);
  }
}

self.onmessage = async ({ data }: MessageEvent<Request | DiagramRequest>) =>
  reply({ type: "done", fault: await answer(data) });
