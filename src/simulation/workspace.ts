// The memory of the row kernels: rows of trials, tables of functions and random streams. Each set of kernels
// has one workspace. It serves one job at a time, and grows to the largest job and no further.
import { append, getOrMake } from "../collections/maps.js";
import { InputError } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { TABLE_BYTES, Table, type TableOptions } from "../kernels/random/table.js";
import {
  type DrawOperations,
  type Row,
  type RowKernels,
  type RowOperations,
  rowKernels,
} from "../kernels/rows.js";

const CACHE_LINE = 64;
/** The state of a random stream, which fills one cache line. */
export const STREAM_BYTES = CACHE_LINE;
/** 128 MB of tables. Any further functions of one job are evaluated directly. */
export const MAX_TABLES = 1024;
/** Room for the tables that outlive a job. */
const MAX_LASTING_TABLES = 3;

type RealFunction = (x: number) => number;

/** A function that can be applied to a row. */
export type Tabulated = Table | RealFunction;

/** Gives a new row of tail probabilities for each random stream of a block of trials. */
export type Source = (stream: number) => Row;

/** Whoever holds the workspace keeps their tables in it, until another takes it. */
export interface Owner {
  /** The most trials in a block; an even number. */
  readonly width: number;
}

export class Workspace<Operations extends DrawOperations = RowOperations> {
  readonly operations: Operations;
  readonly backend: Backend;
  /** All the memory, in two views. Any allocation may replace them. */
  numbers = new Float64Array(0);
  words = new Int32Array(0);
  /** The length of the rows now in use. */
  length = 0;

  private owner: Owner | undefined;
  private busy = false;
  private used = 0;
  private readonly spare = new Map<number, number[]>();
  private spareRows: Row[] = [];
  private readonly constants = new Map<number, Row>();
  private readonly lasting = new Map<RealFunction, Table>();
  private readonly tables = new Map<RealFunction, Table>();
  private readonly cache = new Map<object, unknown>();

  constructor(private readonly kernels: RowKernels<Operations>) {
    this.operations = kernels.operations;
    this.backend = kernels.backend;
  }

  /** Runs `work` on rows of at least this length. It must release every row that it takes. */
  use<T>(owner: Owner, length: number, work: () => T): T {
    if (this.busy) throw new InputError("a hazard function cannot itself call `sample` or `simulate`");
    if (owner !== this.owner) this.clearFor(owner);
    this.length = length + (length % 2);
    this.operations.setLength(this.length);
    this.busy = true;
    try {
      return work();
    } catch (error) {
      this.owner = undefined;
      throw error;
    } finally {
      this.busy = false;
    }
  }

  /** The most that a row can hold. */
  get width(): number {
    return this.owner!.width;
  }

  row(): Row {
    return this.spareRows.pop() ?? this.allocate(8 * this.width);
  }

  release(...rows: Row[]): void {
    for (const row of rows) this.spareRows.push(row);
  }

  filled(value: number): Row {
    const row = this.row();
    this.numbers.fill(value, row / 8, row / 8 + this.length);
    return row;
  }

  copy(source: Row): Row {
    const row = this.row();
    this.numbers.copyWithin(row / 8, source / 8, source / 8 + this.length);
    return row;
  }

  /** A row of one value, which is neither changed nor released. */
  constant(value: number): Row {
    return getOrMake(this.constants, value, () => {
      const row = this.row();
      this.numbers.fill(value, row / 8, row / 8 + this.width);
      return row;
    });
  }

  /** Valid until the next allocation. */
  view(row: Row, length = this.length): Float64Array {
    return this.numbers.subarray(row / 8, row / 8 + length);
  }

  /** Releases a row, and returns a copy of its numbers. */
  take(row: Row, length = this.length): Float64Array {
    this.release(row);
    return this.view(row, length).slice();
  }

  /** Room for so many numbers. */
  buffer(size: number): number {
    return this.spare.get(size)?.pop() ?? this.allocate(8 * size);
  }

  releaseBuffer(address: number, size: number): void {
    append(this.spare, size, address);
  }

  /** What `make` lays out in the memory under this key. It is made again once another owner has been here. */
  cached<T>(key: object, make: () => T): T {
    return getOrMake(this.cache, key, make) as T;
  }

  /** The streams of a block, each from its start. */
  streams(seed: number, block: number): Source {
    return (stream) => {
      const row = this.row();
      this.operations.startStream(this.kernels.scratch, seed, block, stream);
      this.operations.fillTails(this.kernels.scratch, row, this.length);
      return row;
    };
  }

  /** The owner's table of a function. Which functions get none depends only on the order of asking. */
  tabulate(exact: RealFunction, options?: TableOptions): Tabulated {
    if (!this.tables.has(exact) && this.tables.size < MAX_TABLES) {
      this.tables.set(exact, new Table(() => this.numbers, this.allocate(TABLE_BYTES), exact, options));
    }
    return this.tables.get(exact) ?? exact;
  }

  /** The table of a function that is the same for all jobs. */
  tabulateForAllJobs(exact: RealFunction, options?: TableOptions): Table {
    const address = this.kernels.scratch + STREAM_BYTES + this.lasting.size * TABLE_BYTES;
    return getOrMake(this.lasting, exact, () => new Table(() => this.numbers, address, exact, options));
  }

  /** Releases x, and returns offset + slope · f(x). */
  apply(f: Tabulated, x: Row, offset = 0, slope = 1): Row {
    const out = f instanceof Table ? this.row() : this.filled(Number.NaN);
    const gaps = !(f instanceof Table) || this.operations.lookUp(out, x, f.address, offset, slope);
    if (gaps) this.fillGaps(out, f, x, offset, slope);
    this.spareRows.push(x);
    return out;
  }

  private fillGaps(out: Row, f: Tabulated, x: Row, offset: number, slope: number): void {
    const { numbers, length, operations } = this;
    for (let i = operations.nextGap(out, 0); i < length; i = operations.nextGap(out, i + 1)) {
      const value = numbers[(x >>> 3) + i]!;
      numbers[(out >>> 3) + i] = offset + slope * (f instanceof Table ? f.resolve(value) : f(value));
    }
  }

  private clearFor(owner: Owner): void {
    this.owner = owner;
    this.spareRows = [];
    for (const map of [this.spare, this.constants, this.tables, this.cache]) map.clear();
    this.used = 0;
    this.allocate(STREAM_BYTES + MAX_LASTING_TABLES * TABLE_BYTES);
  }

  private allocate(bytes: number): number {
    const address = this.kernels.scratch + this.used;
    this.used += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (this.kernels.scratch + this.used > this.numbers.byteLength) {
      this.numbers = new Float64Array(this.kernels.reserve(this.used));
      this.words = new Int32Array(this.numbers.buffer);
    }
    return address;
  }
}

const workspaces = /* @__PURE__ */ new Map<object, Workspace<DrawOperations>>();

export function workspaceOf<Operations extends DrawOperations>(kernels: RowKernels<Operations>) {
  return getOrMake(workspaces, kernels, () => new Workspace(kernels)) as Workspace<Operations>;
}

export const workspaceOn = (backend?: Backend): Workspace => workspaceOf(rowKernels(backend));
