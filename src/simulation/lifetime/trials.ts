// Runs a block of trials of a system without repair. Every node gives a row of failure times, one for each trial,
// made from the rows of its children by whole-row operations. A random input has a stream of its own, so it can be
// drawn when it is needed, and drawn again; only the rows of shared nodes are kept.
import type { Backend } from "../../kernels/backend.js";
import type { Row } from "../../kernels/rows.js";
import type { Node, StandbyGroup, System } from "../../model/system.js";
import { type Owner, type Source, type Workspace, workspaceOn } from "../workspace.js";
import { type Duty, toTimes } from "./duty.js";
import { Lives, prefersLogarithms } from "./lives.js";
import { loadSharingLife } from "./load-sharing.js";
import { widestPath } from "./network.js";
import { kthLargest } from "./ranking.js";
import { StandbyPlaces, type StandbyTrials } from "./standby.js";
import { type SimulatedNode, type Survey, survey } from "./survey.js";

/** The whole system, or one member of a standby group on its duty. */
interface Scope extends Duty {
  /** Whether its failure times are final, and so the ones that the rest of the system should see. */
  readonly final: boolean;
  readonly known: Map<Node, Row>;
}

/** Lifts a time over the rounding in a sum, so that fixed lives of 0.1 and 0.2 have ended at 0.3. */
const PAST_ROUNDING = 1 + 2 ** -49;

export class Trials implements Owner, StandbyTrials {
  readonly space: Workspace;
  readonly survey: Survey;
  readonly lives: Lives;
  readonly width: number;

  private readonly whole: Scope = { final: true, known: new Map() };
  /** The time at which `not` is evaluated. */
  private now = 0;

  constructor(
    readonly system: System,
    backend?: Backend,
  ) {
    this.space = workspaceOn(backend);
    this.survey = survey(system);
    this.lives = new Lives(this.space, prefersLogarithms(system));
    this.width = this.survey.width;
  }

  /** A time as the rows hold it. */
  encode(time: number): number {
    return this.lives.logarithmic ? Math.log(time) : Math.min(time * PAST_ROUNDING, Number.MAX_VALUE);
  }

  /** Turns a row of the system's lives into plain times. */
  decode(row: Row): Row {
    if (this.lives.logarithmic) this.space.operations.exponential(row, row);
    return row;
  }

  /** Runs `work`, which may ask for `lifeAt`, on one block of trials. */
  inBlock<T>(length: number, source: Source, work: () => T): T {
    return this.space.use(this, length, () => {
      this.lives.source = source;
      this.whole.known.clear();
      const result = work();
      for (const row of this.whole.known.values()) this.space.release(row);
      return result;
    });
  }

  /** A new row, encoded. With `not` there is no life, but the row is at most `time` where the node is down then. */
  lifeAt(time = 0, node = this.system.root): Row {
    const { known } = this.whole;
    this.now = this.encode(time);
    for (const [shared, row] of known) {
      if (this.survey.negated[shared.id] && known.delete(shared)) this.space.release(row);
    }
    return this.life(node, this.whole);
  }

  /** Runs a block for one such row, and returns a copy of it. */
  livesIn(length: number, source: Source, time?: number, node?: Node): Float64Array {
    return this.inBlock(length, source, () => this.space.take(this.lifeAt(time, node), length));
  }

  memberLife(member: Node, { start, end }: Duty, final = false): Row {
    const scope: Scope = { start, end, final, known: new Map() };
    const life = this.life(member, scope);
    for (const row of scope.known.values()) this.space.release(row);
    return life;
  }

  switchStream(spare: Node, attempt: number): number {
    return (attempt + 1) * this.system.nodes.length + spare.id;
  }

  switchOver(group: StandbyGroup, member: number, attempt: number): Row {
    const stream = this.switchStream(group.children[member]!, attempt);
    return this.lives.decide({ reliability: group.switch, unreliability: 1 - group.switch }, stream);
  }

  /** Keeps the life of a node in a group, if it is also used outside. */
  private keepForOutside(node: Node, life: Row): void {
    const { known } = this.whole;
    if (this.survey.enclosingGroups.has(node) && !known.has(node)) known.set(node, this.space.copy(life));
  }

  private life(node: Node, scope: Scope): Row {
    const { space, survey } = this;
    if (survey.shared[node.id] || survey.usedOutside[node.id]) {
      const group = scope === this.whole && survey.enclosingGroups.get(node);
      if (group) space.release(this.life(group, scope));
      const known = scope.known.get(node);
      if (known !== undefined) return space.copy(known);
    }
    const life = this.evaluate(node as SimulatedNode, scope);
    if (survey.shared[node.id]) scope.known.set(node, space.copy(life));
    if (scope.final && survey.usedOutside[node.id]) this.keepForOutside(node, life);
    return life;
  }

  private evaluate(node: SimulatedNode, scope: Scope): Row {
    const { space, lives } = this;
    const followsAllUnits = scope.final && this.survey.usedOutside[node.id] === 1;
    switch (node.kind) {
      case "unit":
        return toTimes(space, lives.draw(node.component.life, node.id), scope, node.component.dormancy);
      case "vote":
        return kthLargest(space, node.k, node.children.length, (i) => this.life(node.children[i]!, scope));
      case "not": {
        const row = this.life(node.children[0], scope);
        space.operations.classify(row, row, -Infinity, this.now, Infinity, lives.none);
        return row;
      }
      case "network": {
        const edges = node.children.map((child) => this.life(child, scope));
        return widestPath(space, node, edges, lives.none);
      }
      case "standby":
        return new StandbyPlaces(this, node, scope, followsAllUnits).groupLife();
      case "loadSharing": {
        const keeps = followsAllUnits && node.children.some(({ id }) => this.survey.usedOutside[id]);
        const keep = (unit: Node, life: Row) => this.keepForOutside(unit, life);
        return loadSharingLife(lives, node, scope, keeps ? keep : undefined);
      }
    }
  }
}

const prepared = /* @__PURE__ */ new WeakMap<System, Trials>();

/** The same for the planning and the running of a job, so that its tables are built once. */
export function trialsOf(system: System, backend?: Backend): Trials {
  const known = prepared.get(system);
  const trials = known?.space === workspaceOn(backend) ? known : new Trials(system, backend);
  prepared.set(system, trials);
  return trials;
}
