// The safety integrity levels of IEC 61508-1, tables 2 and 3. A band includes its lower edge, and not its upper one.

/** SIL 1 ends at 10 to this power: of the PFD, and of the PFH for each hour. Each further level ends ten times lower. */
const FIRST_EDGE = { low: -1, high: -5 } as const;

export type Demand = keyof typeof FIRST_EDGE;
export const LEVELS = [1, 2, 3, 4] as const;

/** A figure that is on an edge but for rounding is on that edge, and so in the worse band. */
const ROUNDING = 1e-10;

export const upperEdge = (demand: Demand, level: number) => Number(`1e${FIRST_EDGE[demand] + 1 - level}`);

/** What a figure must be below, to reach a level. */
export const boundOf = (demand: Demand, level: number) => upperEdge(demand, level) * (1 - ROUNDING);

/** From 0, for none, to 4, which the standard has nothing above. */
export const levelOf = (demand: Demand, figure: number) =>
  LEVELS.filter((level) => figure < boundOf(demand, level)).length;
