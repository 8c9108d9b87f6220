import { parseLifeData } from "../../src/formats/index.js";

/** As "12.5 1300+ 3×(0,5]", with any entry age after an @ and any label after a colon. */
export function written({ lower, upper, count, entry, group, mode, unit }) {
  const lifeOf = (from, to) => (to === Infinity ? `${from}+` : from === to ? from : `(${from},${to}]`);
  return Array.from(lower, (from, i) => {
    const labels = [group, mode, unit].map((names) => (names?.[i] ? `:${names[i]}` : "")).join("");
    return `${count[i] === 1 ? "" : `${count[i]}×`}${lifeOf(from, upper[i])}${entry?.[i] ? `@${entry[i]}` : ""}${labels}`;
  }).join(" ");
}

/** Lines are written with " / " between them. */
export const read = (text, options) => parseLifeData(text.replaceAll(" / ", "\n"), options);
export const livesOf = (text, options) => written(read(text, options));
