// The life of a standby group. Its places are ranked by when they fall vacant. Spares are called in their order,
// so each is only ever called to the first vacancy that is left, and one pass over the members settles the group:
// a spare that has failed by then changes nothing, and a sound one replaces that vacancy by its own failure.
import type { Row } from "../../kernels/rows.js";
import type { Node, StandbyGroup } from "../../model/system.js";
import type { Workspace } from "../workspace.js";
import type { Duty } from "./duty.js";
import { forSmallest, Ranking } from "./ranking.js";
import type { Survey } from "./survey.js";

/** What a group needs of the trials that it is in. */
export interface StandbyTrials {
  readonly space: Workspace;
  readonly survey: Survey;
  /** With `final`, these are the failure times that the rest of the system sees. */
  memberLife(member: Node, duty: Duty, final?: boolean): Row;
  /** 0 where the switch-over to this member fails, and ∞ where it works. */
  switchOver(group: StandbyGroup, member: number, attempt: number): Row;
}

export class StandbyPlaces {
  /** When a switch-over first failed. */
  private readonly abandoned: Row;
  private readonly ranking: Ranking;

  constructor(
    private readonly trials: StandbyTrials,
    private readonly group: StandbyGroup,
    private readonly duty: Duty,
    /** Whether units of the group are used outside it, so that what they do after it has failed matters. */
    private readonly followsAllUnits: boolean,
  ) {
    const { active, children } = group;
    this.abandoned = trials.space.filled(Infinity);
    // Spares run out before more places than this can fall vacant.
    const size = this.followsAllUnits ? active : Math.min(active, children.length - active + 1);
    this.ranking = new Ranking(trials.space, size, 0);
    const lifeOf = (i: number) => this.start(children[i]!, duty);
    forSmallest(trials.space, size, active, lifeOf, (life) => this.ranking.offer(life));
  }

  /** Calls each spare in turn, and gives the life of the group. It ends the use of the places. */
  groupLife(): Row {
    const { active, children } = this.group;
    for (let index = active; index < children.length; index++) this.call(index);
    const life = this.ranking.close();
    this.trials.space.operations.minimum(life, life, this.abandoned);
    this.trials.space.release(this.abandoned);
    return life;
  }

  /** Calls a spare to the first vacancy. */
  private call(index: number): void {
    const { trials, group, followsAllUnits } = this;
    const { space } = trials;
    if (group.switch < 1 && followsAllUnits) this.switchInFull(index);
    const duty = this.nextDuty();
    const life = this.start(group.children[index]!, duty);
    if (group.switch < 1 && !followsAllUnits)
      space.release(this.abandon(life, trials.switchOver(group, index, 0)));
    this.ranking.offer(life);
    space.release(life, duty.start!);
  }

  private start(member: Node, duty: Duty): Row {
    const { trials } = this;
    const life = trials.memberLife(member, duty);
    if (this.followsAllUnits && trials.survey.usedOutside[member.id]) {
      // Its surviving units wait again once it has failed.
      const end = trials.space.row();
      trials.space.operations.minimum(end, life, duty.end ?? life);
      trials.space.release(trials.memberLife(member, { start: duty.start, end }, true), end);
    }
    return life;
  }

  private nextDuty(): Duty {
    const { space } = this.trials;
    const start = space.row();
    space.operations.maximum(start, this.ranking.least, this.duty.start ?? this.ranking.least);
    return { start, end: this.duty.end };
  }

  /** Notes where a spare with this life is sound and the switch-over fails. `outcome` becomes 0 there, else ∞. */
  private abandon(life: Row, outcome: Row): Row {
    const { space } = this.trials;
    const { operations } = space;
    const vacancy = this.ranking.least;
    const time = space.row();
    operations.choose(outcome, life, vacancy, outcome, space.constant(Infinity));
    operations.maximum(time, outcome, vacancy);
    operations.minimum(this.abandoned, this.abandoned, time);
    space.release(time);
    return outcome;
  }

  /** Takes each abandoned place out of the ranking, and calls the spare to the next, until a switch-over works. */
  private switchInFull(index: number): void {
    const { trials, group } = this;
    const { space } = trials;
    const switched = space.filled(0);
    for (let attempt = 0; attempt < group.active; attempt++) {
      const outcome = trials.switchOver(group, index, attempt);
      const duty = this.nextDuty();
      const life = trials.memberLife(group.children[index]!, duty);
      space.operations.maximum(outcome, outcome, switched);
      space.operations.maximum(switched, switched, this.abandon(life, outcome));
      space.operations.classify(outcome, outcome, 0, 0, Infinity, 0);
      this.ranking.offer(outcome);
      space.release(outcome, life, duty.start!);
    }
    space.release(switched);
  }
}
