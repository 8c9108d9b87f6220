import type { SystemAnalysis } from "../analysis/analyze.js";
import type {
  AvailabilityAnalysis,
  ClosedForm,
  Eigenvalue,
  PlantMeasures,
  Series,
  StateProbability,
} from "../analysis/availability/result.js";
import { lastOf } from "../model/time-grid.js";
import type { Header } from "../model/types.js";
import { phasesTable } from "./phases.js";
import { formatCell, inUnit, perUnit, type Table, tableOf, type View, viewOf } from "./view.js";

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

function listEigenvalues(eigenvalues: readonly Eigenvalue[]): string {
  const more = eigenvalues.length > MAX_TERMS_IN_LINE ? `, … (${eigenvalues.length} in all)` : "";
  return eigenvalues.slice(0, MAX_TERMS_IN_LINE).map(formatEigenvalue).join(", ") + more;
}

function termTable(closedForm: ClosedForm): Table {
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
  return tableOf(columns, `A(t) = ${formatCell(closedForm.constant)} + Σ ${sum}${cut}`);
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

/** A column of standard errors is left out where all its values were computed. */
const ifSimulated = (errors: Series | undefined) => (errors?.some(Boolean) ? errors : undefined);

function plantColumns(result: PlantMeasures, timeUnit: string | undefined) {
  const withError = (heading: string, values?: Series, errors?: Series, unit?: string) =>
    [
      [inUnit(heading, unit), values],
      [`${heading}: standard error`, ifSimulated(errors)],
    ] as const;
  return [
    ...withError(
      "Production availability",
      result.productionAvailability,
      result.productionAvailabilityStandardError,
    ),
    ...withError("Cost", result.cost, result.costStandardError),
    ...withError("Downtime a year", result.downtimePerYear, result.downtimePerYearStandardError, timeUnit),
    ...withError("Failures a year", result.failuresPerYear, result.failuresPerYearStandardError),
    ...Object.entries(result.spares ?? {}).flatMap(([name, pool]) => [
      ...withError(`Used of ${name}`, pool.used, pool.usedStandardError),
      ...withError(`Fill rate of ${name}`, pool.fillRate, pool.fillRateStandardError),
    ]),
  ];
}

const SHARES_BY = {
  avoidable: "by what would be spared if a unit worked whenever it is down",
  cause: "charged to what began the outage",
};

/** Undefined where there is nothing to share out. */
function sharesTable(result: PlantMeasures, latest: number): Table | undefined {
  const kinds = [
    ["Downtime", result.downtimeShares],
    ["Lost production", result.lostProductionShares],
    ["Cost", result.costShares],
  ] as const;
  const all = [...new Set(kinds.flatMap(([, shares]) => shares?.map(({ component }) => component) ?? []))];
  if (all.length < 2) return undefined;
  const names = all.slice(0, MAX_ROWS_SHOWN);
  const columns = kinds.flatMap(([heading, shares]) => {
    const own = names.map((name) => shares?.find(({ component }) => component === name));
    return [
      [heading, shares ? own.map((each) => each?.share ?? 0) : undefined],
      ["Standard error", ifSimulated(own.map((each) => each?.standardError ?? 0))],
    ] as const;
  });
  const cut = names.length < all.length ? `; the first ${names.length} of ${all.length}` : "";
  const title = `Shares up to time ${formatCell(latest)}, ${SHARES_BY[result.sharesBy!]}${cut}`;
  return tableOf([["Component", names], ...columns], title);
}

export function analysisView(
  result: SystemAnalysis | AvailabilityAnalysis,
  { name, timeUnit }: Header,
): View {
  const { times, hazard, steadyState: steady, eigenvalues, closedForm, states } = result;
  const overTime = tableOf([
    [inUnit("Time", timeUnit), times],
    ["Availability", result.availability],
    ["Unavailability", result.unavailability],
    ["Standard error of A", ifSimulated(result.availabilityStandardError)],
    ["Mean availability", result.meanAvailability],
    ["Standard error of the mean", ifSimulated(result.meanAvailabilityStandardError)],
    ["Reliability", result.reliability],
    ["Unreliability", result.unreliability],
    ["Standard error of R", steady ? ifSimulated(result.standardError) : result.standardError],
    [perUnit("Hazard", timeUnit), hazard.some((rate) => rate !== null) ? hazard : undefined],
    ["Corrective actions", result.correctiveActions],
    ...plantColumns(result, timeUnit),
  ]);
  const errors = result.steadyStateStandardError;
  const isLong = closedForm && closedForm.terms.length > MAX_TERMS_IN_LINE;
  const bLives = Object.entries(result.bLives ?? {});
  const facts = [
    ["Steady availability", steady?.availability],
    ["Steady unavailability", steady?.unavailability],
    ["Steady-state standard error", errors?.unavailability || undefined],
    [perUnit("Failure frequency", timeUnit), steady?.failureFrequency],
    [inUnit("Mean up time", timeUnit), steady?.meanUpTime],
    [inUnit("Mean down time", timeUnit), steady?.meanDownTime],
    [inUnit("Steady downtime a year", timeUnit), steady?.downtimePerYear],
    ["Steady failures a year", steady?.failuresPerYear],
    ["Steady production availability", steady?.productionAvailability],
    ["Standard error of production", errors?.productionAvailability || undefined],
    [perUnit("Cost rate", timeUnit), steady?.costRate],
    ["Standard error of the cost rate", errors?.costRate || undefined],
    [inUnit("Settling time", timeUnit), result.settlingTime],
    [inUnit("MTTF", timeUnit), result.mttf ?? undefined],
    ["MTTF standard error", result.mttfStandardError || undefined],
    ...bLives.map(([key, life]) => [inUnit(`${key} life`, timeUnit), life ?? undefined] as const),
    ["Eigenvalues", eigenvalues ? listEigenvalues(eigenvalues) : undefined],
    ["A(t)", closedForm && !isLong ? formulaOf(closedForm) : undefined],
  ] as const;
  const shares = sharesTable(result, lastOf(times));
  const tables = [
    overTime,
    phasesTable(result, timeUnit),
    shares,
    isLong && termTable(closedForm),
    states && stateTable(states, times),
  ];
  return viewOf(name ?? (steady ? "Availability" : "Analysis"), result, facts, tables);
}
