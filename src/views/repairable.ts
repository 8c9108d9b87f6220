import type { AvailabilityAnalysis, ClosedForm, Eigenvalue } from "../analysis/availability/result.js";
import type { Header } from "../model/types.js";
import { lifeFacts, reliabilityColumns } from "./lifetime.js";
import {
  type Cell,
  formatCell,
  inUnit,
  optionalFact,
  perUnit,
  type Table,
  tableOf,
  type View,
} from "./view.js";

/** A longer sum is shown as a table. */
const MAX_TERMS_IN_LINE = 6;
const MAX_ROWS_SHOWN = 20;

const signed = (value: number) => `${value < 0 ? "−" : "+"} ${formatCell(Math.abs(value))}`;

function formulaOf({ constant, terms }: ClosedForm): string {
  const parts = terms.map(({ real, imaginary, coefficient, sine }) => {
    const decay = `e^(−${formatCell(-real)} t)`;
    if (imaginary === 0) return `${signed(coefficient)} ${decay}`;
    const angle = `(${formatCell(imaginary)} t)`;
    return `${signed(coefficient)} ${decay} cos${angle} ${signed(sine)} ${decay} sin${angle}`;
  });
  return [formatCell(constant), ...parts].join(" ");
}

function formatEigenvalue({ real, imaginary }: Eigenvalue): string {
  return imaginary === 0 ? formatCell(real) : `${formatCell(real)} ${signed(imaginary)}i`;
}

function spectrumFacts({ eigenvalues, closedForm }: AvailabilityAnalysis): [string, Cell][] {
  const facts: [string, Cell][] = [];
  if (eigenvalues) {
    const more = eigenvalues.length > MAX_TERMS_IN_LINE ? `, … (${eigenvalues.length} in all)` : "";
    facts.push([
      "Eigenvalues",
      eigenvalues.slice(0, MAX_TERMS_IN_LINE).map(formatEigenvalue).join(", ") + more,
    ]);
  }
  if (closedForm && closedForm.terms.length <= MAX_TERMS_IN_LINE) facts.push(["A(t)", formulaOf(closedForm)]);
  return facts;
}

function termTables({ closedForm }: AvailabilityAnalysis): Table[] {
  if (!closedForm || closedForm.terms.length <= MAX_TERMS_IN_LINE) return [];
  const terms = closedForm.terms.slice(0, MAX_ROWS_SHOWN);
  const oscillates = terms.some(({ imaginary }) => imaginary !== 0);
  const column = (key: keyof ClosedForm["terms"][number], shown = true) =>
    shown ? terms.map((term) => term[key]) : undefined;
  const sum = oscillates ? "e^(s t) (a cos ωt + b sin ωt)" : "a e^(s t)";
  const cut =
    terms.length < closedForm.terms.length
      ? `; the slowest ${terms.length} of ${closedForm.terms.length} terms`
      : "";
  const columns = [
    ["s", column("real")],
    ["ω", column("imaginary", oscillates)],
    ["a", column("coefficient")],
    ["b", column("sine", oscillates)],
  ] as const;
  return [tableOf(columns, `A(t) = ${formatCell(closedForm.constant)} + Σ ${sum}${cut}`)];
}

function stateTables({ states, times }: AvailabilityAnalysis): Table[] {
  if (!states) return [];
  return [
    {
      title: "State probabilities",
      columns: ["State", "System", ...times.map((t) => `t = ${formatCell(t)}`), "Steady"],
      rows: states.map(({ name, down, probability, steadyState }) => [
        name,
        down ? "down" : "up",
        ...probability,
        steadyState,
      ]),
    },
  ];
}

export function repairableView(result: AvailabilityAnalysis, { name, timeUnit }: Header): View {
  const steady = result.steadyState;
  const overTime = tableOf([
    [inUnit("Time", timeUnit), result.times],
    ["Availability", result.availability],
    ["Unavailability", result.unavailability],
    ["Standard error of A", result.availabilityStandardError],
    ["Mean availability", result.meanAvailability],
    ...reliabilityColumns(result, timeUnit),
  ]);
  return {
    title: name ?? "Availability",
    facts: [
      ["Steady availability", steady.availability],
      ["Steady unavailability", steady.unavailability],
      ...optionalFact("Steady-state standard error", result.steadyStateStandardError?.unavailability),
      [perUnit("Failure frequency", timeUnit), steady.failureFrequency],
      [inUnit("Mean up time", timeUnit), steady.meanUpTime],
      [inUnit("Mean down time", timeUnit), steady.meanDownTime],
      [inUnit("Settling time", timeUnit), result.settlingTime],
      ...lifeFacts(result, timeUnit),
      ...spectrumFacts(result),
    ],
    tables: [overTime, ...termTables(result), ...stateTables(result)],
    method: result.method,
    notes: result.notes,
  };
}
