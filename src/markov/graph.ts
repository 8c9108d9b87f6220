// Which states reach which. Nothing here recurses, so a path may be millions of states long.

/** The transitions out of state i lead to `target[rowStart[i]]` up to `target[rowStart[i + 1] − 1]`. */
export interface Graph {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly target: Int32Array;
}

/** What a search knows of a state: that it can be reached, and that it leads back to the first. */
const [SEEN, RETURNS] = [1, 2];

/**
 * The states that can be reached from those with some probability, nearest first. Most chains are one class, but for
 * states that are never left. That is sure if they have one start, and each of the others leads to a nearer one.
 */
function reachable({ size, rowStart, target }: Graph, start: Float64Array) {
  const marks = new Uint8Array(size);
  const found = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) {
    if (start[state] === 0) continue;
    marks[state] = RETURNS;
    found[count++] = state;
  }
  let oneClass = count === 1;
  for (let i = 0; i < count; i++) {
    const state = found[i]!;
    const end = rowStart[state + 1]!;
    let met = marks[state]!;
    for (let edge = rowStart[state]!; edge < end; edge++) {
      const next = target[edge]!;
      met |= marks[next]!;
      if (marks[next] !== 0) continue;
      marks[next] = SEEN;
      found[count++] = next;
    }
    marks[state] = met;
    if (met < RETURNS && end > rowStart[state]!) oneClass = false;
  }
  return { states: found.subarray(0, count), oneClass };
}

/** A class for each state that is never left, and then one for all the others. */
function numberEnds({ size, rowStart }: Graph, states: Int32Array) {
  const classOf = new Int32Array(size);
  let classes = 1;
  for (let i = 1; i < states.length; i++)
    if (rowStart[states[i]!] === rowStart[states[i]! + 1]) classOf[states[i]!] = classes++;
  for (let state = 0; state < size; state++) classOf[state] ||= classes;
  return { classOf, classes };
}

/** Tarjan's algorithm. Classes are numbered from 1, each after all those that it leads to. */
function numberClasses({ size, rowStart, target }: Graph, states: Int32Array) {
  const classOf = new Int32Array(size);
  const arrival = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = rowStart.slice();
  const path: number[] = [];
  const open: number[] = [];
  let clock = 0;
  let classes = 0;
  const enter = (state: number): void => {
    arrival[state] = lowest[state] = ++clock;
    path.push(state);
    open.push(state);
  };
  for (const root of states) {
    if (arrival[root] === 0) enter(root);
    while (path.length > 0) {
      const state = path[path.length - 1]!;
      if (nextEdge[state]! < rowStart[state + 1]!) {
        const next = target[nextEdge[state]!]!;
        if (arrival[next] === 0) enter(next);
        else {
          if (classOf[next] === 0) lowest[state] = Math.min(lowest[state]!, lowest[next]!);
          nextEdge[state]!++;
        }
      } else {
        path.pop();
        if (lowest[state] !== arrival[state]) continue;
        classes++;
        while (classOf[state] === 0) classOf[open.pop()!] = classes;
      }
    }
  }
  return { classOf, classes };
}

/** The states that can be reached, by class, so that no transition leads to an earlier one; in each, farthest first. */
export function communicatingClasses(graph: Graph, start: Float64Array) {
  const { states, oneClass } = reachable(graph, start);
  const { classOf, classes } = (oneClass ? numberEnds : numberClasses)(graph, states);
  const classStart = new Int32Array(classes + 1);
  for (let i = 0; i < states.length; i++) classStart[classes - classOf[states[i]!]! + 1]!++;
  for (let i = 0; i < classes; i++) classStart[i + 1]! += classStart[i]!;
  const end = classStart.slice(1);
  const order = new Int32Array(states.length);
  for (let i = 0; i < states.length; i++) order[--end[classes - classOf[states[i]!]!]!] = states[i]!;
  return { order, classStart };
}
