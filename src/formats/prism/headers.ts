// PRISM heads each file that it exports with a comment on what it holds. Rewards, and the probabilities of a discrete
// chain, are laid out just as rates are, so only that comment and the file's name tell them apart.
import { InputError } from "../../errors.js";
import { lineAt } from "../text.js";
import type { Lines } from "./lines.js";

export const ONLY_CTMC = "only a continuous-time chain (CTMC) can be analysed";

const REWARD_FILE = /\.[ts]rew$/i;
const REWARD_HEADER =
  /^\s*(?:(?:transition|state) rewards?\s*(?:\(\w+\))?|reward structure:?\s*(?:".*"|\w+)?)\s*$/i;
const KIND_HEADER = /^\s*Transitions\s*\(\s*(\w*(?:MC|MDP|PTA)|LTS|SMG|STPG|CSG)\s*\)/i;

/** Refuses a file of rewards, or of a model that is no CTMC. Returns whether a comment calls it a CTMC. */
export function checkHeaders({ file, text }: Lines): boolean {
  const refuse = (reason: string, line?: number) => new InputError(reason, { file: file.name, line });
  const rewards =
    "this file holds rewards, not rates, and rewards are not analysed; give only X.tra and X.lab";
  if (REWARD_FILE.test(file.name ?? "")) throw refuse(rewards);
  let continuous = false;
  for (let at = text.indexOf("#"), end = 0; at >= 0; at = text.indexOf("#", end)) {
    end = text.indexOf("\n", at) + 1 || text.length;
    const comment = text.slice(at, end).replace(/^#+/, "");
    if (REWARD_HEADER.test(comment)) throw refuse(rewards, lineAt(text, at));
    const kind = KIND_HEADER.exec(comment)?.[1];
    if (kind && kind.toUpperCase() !== "CTMC")
      throw refuse(`the model is of the kind ${kind}; ${ONLY_CTMC}`, lineAt(text, at));
    continuous ||= /CTMC/i.test(comment);
  }
  return continuous;
}
