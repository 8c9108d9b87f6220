// ∫ k(t − s) dm(s) for two tables, of which the kernel k has no atoms. The time t is given as an offset in a panel of m,
// so that a short lag t − s keeps its digits however late it is.

import { SAME_TIME } from "../../numerics/lateness.js";
import { addMoments, evaluate, GAUSS, massesOf, SHORT_GAUSS, TERMS, valuesOf, zeros } from "./polynomial.js";
import type { Table } from "./table.js";

/** The sum over masses at the nodes of a stretch, which runs from x = `start` to `end` of the polynomial. */
function sumOver(masses: readonly number[], p: readonly number[], start: number, end: number): number {
  const { nodes } = GAUSS;
  const radius = (end - start) / 2;
  let sum = 0;
  for (let i = 0; i < TERMS; i++) sum += masses[i]! * evaluate(p, start + radius * (1 + nodes[i]!));
  return sum;
}

/** The mean of the product of two polynomials, while the variable of each runs from its start to its end. */
function meanProduct(p: number[], pStart: number, pEnd: number, q: number[], qStart: number, qEnd: number) {
  const { nodes, weights } = SHORT_GAUSS;
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) {
    const share = (1 + nodes[i]!) / 2;
    const product =
      evaluate(p, pStart + share * (pEnd - pStart)) * evaluate(q, qStart + share * (qEnd - qStart));
    sum += weights[i]! * product;
  }
  return sum / 2;
}

/**
 * Over the panels of the source from `first` on. If `panel` is the one that the source has yet to get, its density counts
 * as 0. An atom whose lag is the end of the kernel, but for rounding, still counts.
 */
export function convolve(source: Table, kernel: Table, panel: number, offset: number, first: number): number {
  const { edges, atoms, fits } = source;
  const lags = kernel.edges;
  const pieces = kernel.fits.length;
  if (pieces === 0) return 0;
  const base = edges[panel]!;
  let i = panel;
  let j = 0;
  let lag = 0;
  let sum = 0;
  let isWhole = false;
  if (panel === fits.length && offset <= kernel.end) {
    j = kernel.panelAt(offset);
    sum = atoms[i--]! * kernel.valueIn(j, offset - lags[j]!);
    lag = offset;
    isWhole = true;
  } else if (panel === fits.length) j = pieces;

  // The lag grows, so the source is walked backwards and the kernel forwards.
  for (; i >= first && j < pieces; source.work++) {
    const far = base - edges[i]! + offset;
    const low = lags[j]!;
    const high = lags[j + 1]!;
    const kernelScale = 2 / (high - low);
    const place = (lag - low) * kernelScale - 1;
    if (isWhole && far <= high) {
      let level = 0;
      for (let size = 2; (i + 1) % size === 0 && i + 1 - size >= first; size *= 2, level++) {
        if (base - edges[i + 1 - size]! + offset > high) break;
      }
      const masses = source.lump(level, i >> level);
      i -= 1 << level;
      lag = base - edges[i + 1]! + offset;
      sum += sumOver(masses, kernel.fits[j]!, (lag - low) * kernelScale - 1, place);
      continue;
    }
    const scale = 2 / (edges[i + 1]! - edges[i]!);
    const start = Math.min((far - lag) * scale, 2) - 1;
    isWhole = far <= high;
    if (!isWhole && lag === low) {
      const level = kernel.levelFrom(j, far);
      const masses = kernel.lump(level, j >> level);
      j += 1 << level;
      lag = lags[j]!;
      sum += sumOver(masses, fits[i]!, start, (far - lag) * scale - 1);
      continue;
    }
    const next = Math.min(far, high);
    const nextPlace = (next - low) * kernelScale - 1;
    const end = Math.min((far - next) * scale, 2) - 1;
    sum += (next - lag) * meanProduct(fits[i]!, start, end, kernel.fits[j]!, place, nextPlace);
    lag = next;
    if (isWhole) sum += atoms[i--]! * evaluate(kernel.fits[j]!, nextPlace);
    else j++;
  }
  const reach = kernel.end + SAME_TIME * (base + offset);
  for (; i >= first && base - edges[i]! + offset <= reach; i--)
    sum += atoms[i]! * evaluate(kernel.fits[pieces - 1]!, 1);
  return sum;
}

/** What the value at each node of a panel adds to the convolution at this offset in it, with an atom of the kernel. */
export function weightsWithin(kernel: Table, width: number, offset: number, atomLag: number, atom: number) {
  const moments = zeros();
  const scale = -2 / width;
  const shift = (2 * offset) / width - 1;
  if (atom > 0 && atomLag < offset)
    addMoments(
      moments,
      valuesOf((i) => (i === 0 ? atom : 0)),
      shift + scale * atomLag,
      0,
    );
  let j = 0;
  while (j < kernel.fits.length && kernel.edges[j + 1]! <= offset) {
    const level = kernel.levelFrom(j, offset);
    kernel.addLump(moments, level, j >> level, 0, scale, shift);
    j += 1 << level;
  }
  if (j < kernel.fits.length) {
    const low = kernel.edges[j]!;
    const radius = (offset - low) / 2;
    const stretch = (offset - low) / (kernel.edges[j + 1]! - low);
    const p = kernel.fits[j]!;
    const masses = zeros();
    for (let i = 0; i < TERMS; i++)
      masses[i] = radius * GAUSS.weights[i]! * evaluate(p, stretch * (1 + GAUSS.nodes[i]!) - 1);
    addMoments(moments, masses, shift + scale * (low + radius), scale * radius);
  }
  return massesOf(moments);
}
