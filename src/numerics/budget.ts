import { LimitError } from "../errors.js";

/** Work that may still be done, in its owner's unit. It is counted, not timed, so no result depends on the machine. */
export class Budget {
  /** All that has been spent of any budget, in rough nanoseconds. The difference across a job measures its size. */
  static spent = 0;
  private pace = 1;

  constructor(
    public left: number,
    /** What to say when it runs out. */
    private readonly reason: string,
    private readonly whole?: Budget,
  ) {}

  /** Throws a LimitError unless so much is left. */
  require(work: number): void {
    if (work > this.left) throw new LimitError(this.reason);
    this.whole?.require(work);
  }

  spend(work: number): void {
    if (work > this.left) throw new LimitError(this.reason);
    if (this.whole) this.whole.spend(work);
    else Budget.spent += work * this.pace;
    this.left -= work;
  }

  /** Says how many nanoseconds a unit of its work takes, where that is far more than one. */
  atPace(pace: number): this {
    this.pace = pace;
    return this;
  }

  limitTo(work: number): void {
    this.left = Math.min(this.left, work);
  }

  /** A budget of at most so much, whose spending counts against this one too. */
  share(work: number): Budget {
    return new Budget(work, this.reason, this);
  }
}
