// What both back ends of the row kernels, and their callers, must agree on.
import type { f64 } from "../numbers.js";

/** A screened draw starts with its cell: which of so many equally likely parts of the distribution it lies in. */
export const CELLS = 1024;
/** Codes stand for times, in their order, from 0 to this. */
export const LAST_CODE = 0x7fff;

/** The trials in a block of screened trials. */
export const SCREEN_WIDTH = 1024;
// A unit's record holds its cells in the trials of a block, and then two queues of cells with room for two blocks.
/** Where the queue of the trials that the unit decides starts. */
export const DECIDED_QUEUE = 2 * SCREEN_WIDTH;
/** Where the queue of the trials that have several candidates starts. */
export const UNDECIDED_QUEUE = DECIDED_QUEUE + 4 * SCREEN_WIDTH;
/** With a spare cache line, so that the queues of different units do not compete for one set of the cache. */
export const RECORD_BYTES = UNDECIDED_QUEUE + 4 * SCREEN_WIDTH + 64;
/** The candidates of a trial are a sum, to which each adds this and its own number. */
export const ONE_CANDIDATE = 0x10000;

/** In the guide table of a histogram. */
export const GUIDE_ENTRIES = 1024;

/** ln 2 in two parts. The first has trailing zeros, so that its whole multiples are exact (Cody and Waite). */
export const LN2_HIGH: f64 = 0.6931471803691238;
export const LN2_LOW: f64 = 1.9082149292705877e-10;
/** 1.5 · 2^52 + 1023. Adding it rounds to a whole number k, and leaves the exponent of 2^k in the low bits. */
export const ROUNDER: f64 = 6755399441056767;
export const LEAST_EXPONENT: f64 = -708;
export const MOST_EXPONENT: f64 = 710;
