// A decision diagram, from its last variable up. Each lane follows one outcome, true or false, and takes the other
// as its complement; a group of lanes is done again where that outcome proves so likely as to cost digits. A
// node's slot is one cache line: the chances of eight lanes, or the chances and rates of four.
import { LEVEL_WORDS, NODE_WORDS, SLOT_BYTES } from "../../src/kernels/lanes/constants";
import { add, splat, subtract, times } from "../linear/pair";
import { one } from "./elementary";
import { chanceRow, clear, rateRow, rootEvent, rowBytes, signOf, withRates, word, work } from "./rows";

const NODE_BYTES: usize = 4 * NODE_WORDS;
const TOO_LIKELY: f64 = 0.9;
/** A rate that is less than this share of its terms has lost too many digits, and is given as NaN. */
const CANCELLATION: f64 = 1e-5;
const TINY: f64 = 1e-305;
/**
 * For four lanes, the sum over the variables of their rate over their smaller chance. Times the chance of the
 * outcome, it bounds the terms that its rate is made of.
 */
const TERMS = memory.data(32);

function chancesOfLevel(nodes: usize, end: usize, no: usize, yes: usize): void {
  const slots = work;
  const no0 = v128.load(no);
  const no1 = v128.load(no, 16);
  const no2 = v128.load(no, 32);
  const no3 = v128.load(no, 48);
  const yes0 = v128.load(yes);
  const yes1 = v128.load(yes, 16);
  const yes2 = v128.load(yes, 32);
  const yes3 = v128.load(yes, 48);
  for (; nodes < end; nodes += NODE_BYTES) {
    const slot = slots + load<u32>(nodes);
    const low = slots + load<u32>(nodes, 4);
    const high = slots + load<u32>(nodes, 8);
    v128.store(slot, add(times(no0, v128.load(low)), times(yes0, v128.load(high))));
    v128.store(slot, add(times(no1, v128.load(low, 16)), times(yes1, v128.load(high, 16))), 16);
    v128.store(slot, add(times(no2, v128.load(low, 32)), times(yes2, v128.load(high, 32))), 32);
    v128.store(slot, add(times(no3, v128.load(low, 48)), times(yes3, v128.load(high, 48))), 48);
  }
}

function chanceAndRate(slot: usize, low: usize, high: usize, no: v128, yes: v128, rate: v128): void {
  const ifNo = v128.load(low);
  const ifYes = v128.load(high);
  const inherited = add(times(no, v128.load(low, 32)), times(yes, v128.load(high, 32)));
  v128.store(slot, add(times(no, ifNo), times(yes, ifYes)));
  v128.store(slot, add(inherited, times(rate, subtract(ifYes, ifNo))), 32);
}

function ratesOfLevel(nodes: usize, end: usize, no: usize, yes: usize, rate: usize, sign: v128): void {
  const slots = work;
  const no0 = v128.load(no);
  const no1 = v128.load(no, 16);
  const yes0 = v128.load(yes);
  const yes1 = v128.load(yes, 16);
  const rate0 = v128.xor(v128.load(rate), sign);
  const rate1 = v128.xor(v128.load(rate, 16), sign);
  for (; nodes < end; nodes += NODE_BYTES) {
    const slot = slots + load<u32>(nodes);
    const low = slots + load<u32>(nodes, 4);
    const high = slots + load<u32>(nodes, 8);
    inline.always(chanceAndRate(slot, low, high, no0, yes0, rate0));
    inline.always(chanceAndRate(slot + 16, low + 16, high + 16, no1, yes1, rate1));
  }
  for (let pair: usize = 0; pair < 32; pair += 16) {
    const smaller = f64x2.pmax(f64x2.pmin(v128.load(no + pair), v128.load(yes + pair)), splat(TINY));
    v128.store(
      TERMS + pair,
      add(v128.load(TERMS + pair), f64x2.div(f64x2.abs(v128.load(rate + pair)), smaller)),
    );
  }
}

function ascend(levels: usize, end: usize, lane: usize): void {
  clear(TERMS, 32);
  while (levels < end) {
    const input = word(levels, 0);
    const nodes = levels + 4 * LEVEL_WORDS;
    levels = nodes + NODE_BYTES * word(levels, 1);
    const no = chanceRow(input ^ 1) + lane;
    const yes = chanceRow(input) + lane;
    if (withRates) ratesOfLevel(nodes, levels, no, yes, rateRow(input) + lane, signOf(input));
    else chancesOfLevel(nodes, levels, no, yes);
  }
}

/** Swaps the two constants in the lanes whose outcome is too likely, and tells whether there are any. */
function changeOutcomes(root: usize, groupBytes: usize): bool {
  let changed = false;
  for (let lane: usize = 0; lane < groupBytes; lane += 8) {
    if (!(load<f64>(root + lane) > TOO_LIKELY)) continue;
    changed = true;
    store<f64>(work + lane, 1 - load<f64>(work + lane));
    store<f64>(work + lane, 1 - load<f64>(work + lane), SLOT_BYTES);
  }
  return changed;
}

function putPair(output: usize, lane: usize, root: usize, pair: usize): void {
  const chance = v128.load(root + pair);
  const followsFalse = f64x2.eq(v128.load(work + pair), one());
  v128.store(chanceRow(output) + lane, v128.bitselect(subtract(one(), chance), chance, followsFalse));
  v128.store(chanceRow(output + 1) + lane, v128.bitselect(chance, subtract(one(), chance), followsFalse));
  if (!withRates) return;
  const rate = v128.xor(v128.load(root + pair, 32), i64x2.shl(followsFalse, 63));
  const least = times(splat(CANCELLATION), times(chance, v128.load(TERMS + pair)));
  v128.store(rateRow(output) + lane, v128.or(rate, f64x2.lt(f64x2.abs(rate), least)));
}

export function diagram(code: usize): usize {
  const output = word(code, 0);
  const root = work + word(code, 1);
  const end = code + 12 + 4 * word(code, 2);
  const groupBytes: usize = withRates ? SLOT_BYTES / 2 : SLOT_BYTES;
  // The first two slots are those of the constants false and true. Each group starts as the one before it ended.
  clear(work, 2 * SLOT_BYTES);
  const onlyFalse = !withRates && output === 2 * rootEvent;
  for (let pair: usize = 0; pair < groupBytes; pair += 16)
    v128.store(work + (onlyFalse ? 0 : SLOT_BYTES) + pair, one());
  for (let lane: usize = 0; lane < rowBytes; lane += groupBytes) {
    ascend(code + 12, end, lane);
    if (!onlyFalse && changeOutcomes(root, groupBytes)) ascend(code + 12, end, lane);
    for (let pair: usize = 0; pair < groupBytes; pair += 16) putPair(output, lane + pair, root, pair);
  }
  return end;
}
