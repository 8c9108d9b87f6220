// Finds, for each trial of a block, the unit whose failure is the system's, from bounds on the lives alone.
// Votes and networks are minima and maxima, so the units' bounds give bounds for every node. The system's life is
// that of a unit and of each node on a path down to it, so a unit is a candidate only if all their bounds overlap.
import { type NodeFor, supported } from "../../../behaviour/support.js";
import type { Lifetime } from "../../../distributions/lifetime.js";
import {
  DECIDED_QUEUE,
  LAST_CODE,
  RECORD_BYTES,
  SCREEN_WIDTH,
  UNDECIDED_QUEUE,
} from "../../../kernels/rows/types.js";
import type { Row } from "../../../kernels/rows.js";
import { childrenOf, type NetworkNode, type System, type Vote } from "../../../model/system.js";
import { STREAM_BYTES, type Workspace } from "../../workspace.js";
import { sweep } from "../network.js";

export const SCREENING = { name: "screening", supports: ["vote", "network"] } as const;

const NEVER_FAILS = LAST_CODE * 0x10001;

/**
 * Each unit has a queue, numbered by its place among the units, for the trials that it decides. The last queue is for
 * those with several candidates. A screen lives in the workspace's memory, and so only as long as the owner stays.
 */
export class Screen {
  /** The one random stream of the latest block. */
  readonly state: number;

  private readonly records: number;
  private readonly counts: number;
  private readonly candidates: Row;
  // These lists follow the ids of the nodes.
  private readonly nodes: readonly NodeFor<typeof SCREENING>[];
  private readonly places: number[] = [];
  private readonly codes: number[] = [];
  private readonly bounds: readonly Row[];
  /** The row of its parent, or of the system if it has several parents. Those rows end as windows. */
  private readonly windows: Row[] = [];
  private readonly scratch: Row[] = [];

  constructor(
    private readonly space: Workspace,
    private readonly system: System,
    tables: ReadonlyMap<Lifetime, Uint16Array>,
  ) {
    const { nodes, units, root } = system;
    this.nodes = nodes.map((node) => supported(SCREENING, node));
    const addresses = new Map(Array.from(tables, ([life, codes]) => [life, this.store(codes)]));
    for (const [place, { id, component }] of units.entries()) {
      this.places[id] = place;
      this.codes[id] = addresses.get(component.life)!;
    }
    this.state = this.room(STREAM_BYTES);
    this.records = this.room(units.length * RECORD_BYTES);
    this.counts = this.store(new Int32Array(units.length + 1));
    this.candidates = this.room();
    this.bounds = nodes.map(() => this.room());
    for (const node of nodes) {
      for (const { id } of childrenOf(node)) {
        this.windows[id] = this.bounds[id in this.windows ? root.id : node.id]!;
      }
    }
  }

  /** Draws the cells of a block, and queues its first `length` trials. No queue may hold more than a block before. */
  run(seed: number, block: number, length: number): void {
    const { system, bounds, windows, candidates } = this;
    const { operations } = this.space;
    const { units, root } = system;
    operations.startStream(this.state, seed, block, 0);
    for (const node of this.nodes) this.bound(node);
    this.fill(candidates, 0);
    operations.openWindow(bounds[root.id]!);
    for (let id = root.id - 1; id >= 0; id--) {
      const place = this.places[id];
      if (place === undefined) operations.passWindow(bounds[id]!, windows[id]!);
      else operations.addCandidate(candidates, bounds[id]!, windows[id]!, place);
    }
    operations.queueTrials(this.counts, this.records, candidates, length, units.length);
  }

  count(queue: number): number {
    return this.space.words[(this.counts >>> 2) + queue]!;
  }

  /** Takes the last trials off a queue. Until the next block, the result tells where a unit's cells in them lie. */
  take(queue: number, count: number): (id: number) => Row {
    const left = this.count(queue) - count;
    this.space.words[(this.counts >>> 2) + queue] = left;
    const offset = (queue < this.system.units.length ? DECIDED_QUEUE : UNDECIDED_QUEUE) + 2 * left;
    return (id) => this.recordOf(id) + offset;
  }

  private recordOf(id: number): number {
    return this.records + this.places[id]! * RECORD_BYTES;
  }

  /** Fills the node's row of bounds, and returns it. */
  private bound(node: NodeFor<typeof SCREENING>): Row {
    const { operations } = this.space;
    const { id } = node;
    switch (node.kind) {
      case "unit":
        operations.drawCells(this.recordOf(id), this.state);
        operations.lookUpBounds(this.bounds[id]!, this.recordOf(id), this.codes[id]!);
        return this.bounds[id]!;
      case "vote":
        return this.boundVote(node);
      case "network":
        return this.boundNetwork(node);
    }
  }

  private boundVote({ id, k, children }: Vote): Row {
    const { operations } = this.space;
    const n = children.length;
    const out = this.bounds[id]!;
    // A member may be repeated, to make up the four rows of an operation.
    const member = (i: number) => this.bounds[children[Math.min(i, n - 1)]!.id]!;
    if (k === 1 || k === n) {
      for (let i = 1, before = member(0); i < Math.max(n, 2); i += 3, before = out) {
        if (k === 1) operations.maximumBounds(out, before, member(i), member(i + 1), member(i + 2));
        else operations.minimumBounds(out, before, member(i), member(i + 1), member(i + 2));
      }
      return out;
    }
    // Row j is the j-th largest so far. It is left alone once the members to come cannot lift it to the k-th.
    const largest = this.reachRows(k + 1, 0, k, out);
    for (let i = 0; i < n; i++) {
      for (let j = Math.min(k, i + 1); j > Math.max(0, k - n + i); j--) {
        operations.widenBounds(largest[j]!, largest[j - 1]!, member(i));
      }
    }
    return out;
  }

  private boundNetwork(network: NetworkNode): Row {
    const { bounds, space } = this;
    const { id, vertices, children } = network;
    const reach = this.reachRows(vertices.length, network.from, network.to, bounds[id]!);
    sweep(network, ({ edge, from, to }) =>
      space.operations.widenBounds(reach[to]!, reach[from]!, bounds[children[edge]!.id]!),
    );
    return bounds[id]!;
  }

  /** Rows that are failed from the start, but for the source, which never fails. That of the sink is `out`. */
  private reachRows(count: number, source: number, sink: number, out: Row): Row[] {
    while (this.scratch.length < count) this.scratch.push(this.room());
    const rows = this.scratch.slice(0, count);
    rows[sink] = out;
    for (const [i, row] of rows.entries()) this.fill(row, i === source ? NEVER_FAILS : 0);
    return rows;
  }

  private fill(row: Row, word: number): void {
    this.space.words.fill(word, row >>> 2, (row >>> 2) + SCREEN_WIDTH);
  }

  /** By default, for a row of bounds. */
  private room(bytes = 4 * SCREEN_WIDTH): number {
    return this.space.buffer(bytes / 8);
  }

  private store(values: Uint16Array | Int32Array): number {
    const address = this.room(values.byteLength);
    new Uint8Array(this.space.words.buffer).set(new Uint8Array(values.buffer), address);
    return address;
  }
}
