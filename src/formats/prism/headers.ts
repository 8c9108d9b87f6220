// PRISM heads each file that it exports with a comment on what it holds. Rewards, and the probabilities of a discrete
// chain, are laid out just as rates are, so only that comment and the file's name tell them apart.
import { InputError } from "../../errors.js";
import type { TextFile } from "../text.js";

export const ONLY_CTMC = "only a continuous-time chain (CTMC) can be analysed";

const REWARD_FILE = /\.[ts]rew$/i;
const REWARD_HEADER =
  /^\s*(?:(?:transition|state) rewards?\s*(?:\(\w+\))?|reward structure:?\s*(?:".*"|\w+)?)\s*$/i;
const KIND_HEADER = /^\s*Transitions\s*\(\s*(\w*(?:MC|MDP|PTA)|LTS|SMG|STPG|CSG)\s*\)/i;
const HASH = "#".charCodeAt(0);
/** Longer than any header, even in UTF-16. */
const HEADER_BYTES = 1000;

/** The text as far as its last comment, which in a large file is near the top. Only ASCII need come out right. */
function commentedPart(content: string | Uint8Array): string {
  if (typeof content === "string") return content;
  const end = content.lastIndexOf(HASH) + HEADER_BYTES;
  return new TextDecoder().decode(content.subarray(0, end)).replaceAll("\0", "");
}

function* commentsOf({ content }: TextFile): Generator<{ comment: string; line(): number }> {
  const text = commentedPart(content);
  for (const { 1: comment, index } of text.matchAll(/#+(.*)/g)) {
    yield { comment: comment!, line: () => text.slice(0, index).split(/\r\n?|\n/).length };
  }
}

/** Refuses a file of rewards, or of a model that is no CTMC. Returns whether a comment calls it a CTMC. */
export function checkHeaders(file: TextFile): boolean {
  const refuse = (reason: string, line?: number) => new InputError(reason, { file: file.name, line });
  const rewards =
    "this file holds rewards, not rates, and rewards are not analysed; give only X.tra and X.lab";
  if (REWARD_FILE.test(file.name ?? "")) throw refuse(rewards);
  let continuous = false;
  for (const { comment, line } of commentsOf(file)) {
    if (REWARD_HEADER.test(comment)) throw refuse(rewards, line());
    const kind = KIND_HEADER.exec(comment)?.[1];
    if (kind && kind.toUpperCase() !== "CTMC")
      throw refuse(`the model is of the kind ${kind}; ${ONLY_CTMC}`, line());
    continuous ||= /CTMC/i.test(comment);
  }
  return continuous;
}
