// Which states reach which. Nothing here recurses, so a path may be millions of states long.

/** The transitions out of state i lead to `target[rowStart[i]]` up to `target[rowStart[i + 1] − 1]`. */
export interface Graph {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly target: Int32Array;
}

/** The states that can be reached from those with some probability, nearest first. */
function reachable({ size, rowStart, target }: Graph, start: Float64Array): Int32Array {
  const seen = new Uint8Array(size);
  const found = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) {
    if (start[state] === 0) continue;
    seen[state] = 1;
    found[count++] = state;
  }
  for (let i = 0; i < count; i++) {
    for (let edge = rowStart[found[i]!]!, end = rowStart[found[i]! + 1]!; edge < end; edge++) {
      const next = target[edge]!;
      if (seen[next]) continue;
      seen[next] = 1;
      found[count++] = next;
    }
  }
  return found.subarray(0, count);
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
  const states = reachable(graph, start);
  const { classOf, classes } = numberClasses(graph, states);
  const classStart = new Int32Array(classes + 1);
  for (let i = 0; i < states.length; i++) classStart[classes - classOf[states[i]!]! + 1]!++;
  for (let i = 0; i < classes; i++) classStart[i + 1]! += classStart[i]!;
  const end = classStart.slice(1);
  const order = new Int32Array(states.length);
  for (let i = 0; i < states.length; i++) order[--end[classes - classOf[states[i]!]!]!] = states[i]!;
  return { order, classStart };
}
