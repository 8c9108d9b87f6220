const BAR_WIDTH = 24;
/** A run that is over sooner shows no bar. */
const DELAY_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 90;
const CLEAR_LINE = "\r\x1b[K";

function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** One line on stderr, if that is a terminal. A run to a precision has no known end, and so only a count. */
export class ProgressLine {
  private first: { done: number; time: number } | undefined;
  private shown = false;
  private due = 0;

  constructor(
    private readonly openEnded: boolean,
    private readonly things = "trials",
  ) {}

  readonly update = (done: number, all: number): void => {
    const time = performance.now();
    this.first ??= { done, time };
    const elapsed = time - this.first.time;
    if (!process.stderr.isTTY || elapsed < DELAY_MILLISECONDS || time < this.due) return;
    this.due = time + REDRAW_MILLISECONDS;
    const count = `${done.toLocaleString("en")} ${this.things}`;
    const filled = Math.floor((BAR_WIDTH * done) / all);
    const bar = `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${Math.floor((100 * done) / all)}%`;
    const left = ((all - done) * elapsed) / Math.max(done - this.first.done, 1) / 1000;
    const line = this.openEnded ? `${count} so far` : `${bar}, ${count}, ${formatSeconds(left)} left`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.shown = true;
  };

  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
