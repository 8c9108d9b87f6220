// The page's own labels for what the command has as flags and the library as options. Every message passes through here.
import type { Section } from "../report/section.js";
import type { Task } from "./messages.js";

export interface Setting {
  readonly label: string;
  /** What may be typed. */
  readonly hint?: string;
  /** All that it can take, where that is the same for every file. */
  readonly values?: readonly string[];
}

const column = (label: string, hint = "a column") => ({ label, hint });

/** What may be said of a file of records: how it is read, and then how it is fitted. */
export const RECORD_SETTINGS: Readonly<Record<string, Setting>> = {
  time: column("Ages"),
  status: column("Status", "a column, or none"),
  failed: { label: "Words for a failure", hint: "F, broken" },
  count: column("Counts", "a column, or none"),
  suspended: column("Survivors' ages", "a column, or none"),
  lower: column("Last seen working"),
  upper: column("First seen failed"),
  start: column("Start", "a column or a date"),
  end: column("End"),
  entry: column("Watched from", "a column or a date"),
  asOf: { label: "As of", hint: "2025-12-31" },
  dates: { label: "Dates", values: ["dmy", "mdy"] },
  decimal: { label: "Decimal mark", values: ["point", "comma"] },
  delimiter: { label: "Delimiter", values: ["comma", "semicolon", "tab", "bar", "space", "none"] },
  skip: { label: "Lines to skip", hint: "0" },
  by: column("Groups"),
  mode: column("Failure modes"),
  recurrent: column("Repairable units", "a column, or none"),
  distribution: {
    label: "Distribution",
    values: ["weibull", "lognormal", "gamma", "normal", "exponential", "weibull3", "mixture"],
  },
  shape: { label: "Fixed shape", hint: "a number" },
};

export const FILE_SETTINGS: Readonly<Record<string, Setting>> = {
  ...RECORD_SETTINGS,
  top: { label: "Top gate" },
  up: { label: "Working states" },
  down: { label: "Failed states" },
};

/** The fields of the tabs, in index.html. */
export const FIELD_LABELS: Readonly<Record<string, string>> = {
  horizon: "Up to time",
  times: "Up to time",
  time: "At time",
  trials: "Trials",
  seed: "Seed",
  spare: "A spare for",
  mode: "that is",
  dormancy: "Dormancy",
  reduce: "Reduce",
  level: "Level",
  mttf: "Compare",
  structural: "Compare",
  vary: "Vary",
};

const VALUE_LABELS = new Map([
  ["dmy", "day first"],
  ["mdy", "month first"],
]);
export const labelOfValue = (value: string) => VALUE_LABELS.get(value) ?? (value || "(blank)");

/** Advice that names what the page has under another name, or has not. */
const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/(ask for more|run more trials) \(--\w+\)/g, "the command can take more"],
  [/ \((all, with )?--trials\)|--(?=trials)/g, ""],
  [/`bathtub analyze --at`/g, "the command"],
  [/simulate with `rare`/g, "use the command's simulation of rare events"],
  [/its own in JSON/g, "its own in the command's output"],
  [/(?<!`bathtub )`analyze`/g, "“Overview”"],
  [/`importance`/g, "“Importance”"],
  [/`simulate`/g, "“Simulation”"],
  [/`uncertainty`/g, "“Uncertainty”"],
];

/** The user's own words, which are in quotes and stay; or a flag, with its value if it has one. */
const FLAG =
  /"(?:[^"\\]|\\.)*"|(?<![\w-])--([a-z][a-z-]*)(?: (none|dmy|mdy|point|comma|exponential|\d+|"[^"]*")(?!\w))?/g;

export function inPageWords(text: string): string {
  const labelled = text.replace(FLAG, (whole, flag?: string, value?: string) => {
    const label = FILE_SETTINGS[flag === "as-of" ? "asOf" : flag!]?.label;
    return label ? `“${label}${value ? `: ${labelOfValue(value.replaceAll('"', ""))}` : ""}”` : whole;
  });
  return PHRASES.reduce((said, [phrase, instead]) => said.replace(phrase, instead), labelled);
}

/** `task` is the tab whose field is at fault, and undefined where a setting of the file is. */
export function labelOfOption(option: string, task: Task | undefined): string | undefined {
  if (!task) return FILE_SETTINGS[option]?.label;
  return FIELD_LABELS[task === "sweep" && option === "times" ? "time" : option];
}

export function sectionInPageWords(section: Section): Section {
  const { answer, doubts, method, notes } = section;
  return {
    ...section,
    answer: answer && inPageWords(answer),
    doubts: doubts?.map(inPageWords),
    method: inPageWords(method),
    notes: notes.map(inPageWords),
  };
}
