import type { SystemAnalysis } from "../analysis/analyze.js";
import type {
  AvailabilityAnalysis,
  ClosedForm,
  Eigenvalue,
  StateProbability,
  SteadyState,
} from "../analysis/availability/result.js";
import { lastOf } from "../model/time-grid.js";
import {
  errorColumn,
  estimateOf,
  estimates,
  fractionOf,
  ifSimulated,
  proportionOf,
  withError,
} from "./estimates.js";
import { isTimeless, outlookOf, type Subject } from "./outlook.js";
import { phasesTable } from "./phases.js";
import { moment } from "./phrases.js";
import { plantColumn, sharesTable, sparesColumns, yearlyColumns } from "./plant.js";
import {
  formatCell,
  ifFinite,
  inUnit,
  perUnit,
  type Table,
  tableOf,
  timeTable,
  type View,
  viewOf,
  withoutTime,
} from "./view.js";

/** A longer sum is shown as a table, and one too long for that is left to JSON. */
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

function listEigenvalues(eigenvalues: readonly Eigenvalue[]): string {
  const more = eigenvalues.length > MAX_TERMS_IN_LINE ? `, … (${eigenvalues.length} in all)` : "";
  return eigenvalues.slice(0, MAX_TERMS_IN_LINE).map(formatEigenvalue).join(", ") + more;
}

function termTable({ constant, terms }: ClosedForm): Table {
  const oscillates = terms.some(({ imaginary }) => imaginary !== 0);
  const column = (key: keyof ClosedForm["terms"][number], shown = true) =>
    shown ? terms.map((term) => term[key]) : undefined;
  const sum = oscillates ? "e^(s t) (a cos ωt + b sin ωt)" : "a e^(s t)";
  const columns = [
    ["s", column("real")],
    ["ω", column("imaginary", oscillates)],
    ["a", column("coefficient")],
    ["b", column("sine", oscillates)],
  ] as const;
  return tableOf(columns, `A(t) = ${formatCell(constant)} + Σ ${sum}`);
}

function stateTable(states: readonly StateProbability[], times: readonly number[]): Table {
  return {
    title: "State probabilities",
    columns: ["State", "System", ...times.map((t) => `t = ${formatCell(t)}`), "Steady"],
    rows: states.map((state) => [
      state.name,
      state.down ? "down" : "up",
      ...state.probability,
      state.steadyState,
    ]),
  };
}

type Result = SystemAnalysis | AvailabilityAnalysis;

function mainTable(result: Result, subject: Subject): Table {
  const { times, hazard, standardError, availabilityStandardError: pointErrors } = result;
  const [means, meanErrors] = withError(
    "Mean availability",
    result.meanAvailability,
    ifSimulated(result.meanAvailabilityStandardError),
    fractionOf,
    "Standard error of the mean",
  );
  const table = timeTable(times, subject.timeUnit, [
    ["Availability", estimates(result.availability, pointErrors, proportionOf)],
    ["Unavailability", estimates(result.unavailability, pointErrors, proportionOf)],
    errorColumn(ifSimulated(pointErrors), "Standard error of A"),
    means,
    ["Reliability", estimates(result.reliability, standardError, proportionOf)],
    ["Unreliability", estimates(result.unreliability, standardError, proportionOf)],
    errorColumn(result.steadyState ? ifSimulated(standardError) : standardError, "Standard error of R"),
    [perUnit("Hazard", subject.timeUnit), hazard.some((rate) => rate !== null) ? hazard : undefined],
    ["Corrective actions", result.correctiveActions],
    // Programs may read the columns above by their places, so newer ones follow.
    meanErrors,
    ...plantColumn(
      "Production availability",
      result.productionAvailability,
      result.productionAvailabilityStandardError,
      fractionOf,
    ),
    ...plantColumn("Cost", result.cost, result.costStandardError),
    ...yearlyColumns(result, subject.timeUnit),
    ...sparesColumns(result),
  ]);
  return isTimeless(subject) && !result.steadyState ? withoutTime(table) : table;
}

/** The settling time is a detail of Markov chains: where there is none, only JSON says why. */
const isOfSettlingAlone = (note: string) => note.startsWith("The settling time could not");

export function analysisView(result: Result, subject: Subject, timesWereAsked = false): View {
  const { times, eigenvalues, closedForm, states } = result;
  const { steadyState: steady, steadyStateStandardError: errors } = result;
  const { name, timeUnit } = subject;
  const longRun = (key: keyof SteadyState, read = estimateOf) => read(ifFinite(steady?.[key]), errors?.[key]);
  const isLong = closedForm && closedForm.terms.length > MAX_TERMS_IN_LINE;
  const lives = Object.entries((!isTimeless(subject) && result.bLives) || {}).map(
    ([key, life]) => [inUnit(`${key} life`, timeUnit), ifFinite(life)] as const,
  );
  const lead = [
    ["Steady availability", fractionOf(steady?.availability, errors?.unavailability)],
    [inUnit("Steady downtime a year", timeUnit), longRun("downtimePerYear")],
    ["Steady failures a year", longRun("failuresPerYear")],
    [inUnit("MTTF", timeUnit), estimateOf(ifFinite(result.mttf), result.mttfStandardError)],
    ...(steady ? [] : lives),
  ] as const;
  const facts = [
    ["Steady unavailability", longRun("unavailability", fractionOf)],
    [perUnit("Failure frequency", timeUnit), longRun("failureFrequency")],
    [inUnit("Mean up time", timeUnit), longRun("meanUpTime")],
    [inUnit("Mean down time", timeUnit), longRun("meanDownTime")],
    ["Steady production availability", longRun("productionAvailability", fractionOf)],
    [perUnit("Cost rate", timeUnit), longRun("costRate")],
    [inUnit("Settling time", timeUnit), result.settlingTime],
    ...(steady ? lives : []),
    [
      "Eigenvalues",
      eigenvalues && eigenvalues.length <= MAX_ROWS_SHOWN ? listEigenvalues(eigenvalues) : null,
    ],
    ["A(t)", closedForm && !isLong ? formulaOf(closedForm) : undefined],
  ] as const;
  const tables = [
    mainTable(result, subject),
    phasesTable(result, timeUnit),
    sharesTable(result, moment(lastOf(times), timeUnit)),
    isLong && closedForm.terms.length <= MAX_ROWS_SHOWN && termTable(closedForm),
    states && stateTable(states, times),
  ];
  const title = name ?? (steady ? "Availability" : "Analysis");
  const answer = outlookOf(result, subject, timesWereAsked);
  const notes = result.notes.filter((note) => !isOfSettlingAlone(note));
  return viewOf({ title, answer, lead, facts, tables }, { method: result.method, notes });
}
