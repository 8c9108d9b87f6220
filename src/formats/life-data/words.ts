// The words that people put in the headings and the status column of life data.

/**
 * `failed` and `censored` are status columns in which 1 means just that; in a `status` column it could mean
 * either. An `amount` may or may not be a count of units.
 */
export type Role =
  "time" | "lower" | "upper" | "count" | "amount" | "failed" | "censored" | "status" | "label";
export type Outcome = "failed" | "survived" | "failedBefore";

const TIME =
  "times?|ages?|life|lives|lifetimes?|durations?|ttf|tbf|runtime|uptime|mileage|odometer|distance|zeit|lebensdauer|laufzeit|temps|duree|tiempo|tempo";
const UNIT =
  "(?:mega|kilo)?(?:cycles?|miles|meters|metres)|hours?|hrs?|days?|weeks?|months?|years?|minutes|seconds|km|revolutions|(?:betriebs)?stunden|heures|horas";

/** The first that matches a heading decides. */
const HEADINGS: readonly (readonly [Role, RegExp])[] = [
  [
    "label",
    /^(row ?names?|rows?|index|unit|item|obs|no|nr|unnamed.*)$|\b(id|serial|date|timestamp)\b|^(row|unit|item|part|sample|record) (no|nr|number)$/,
  ],
  ["censored", /^right censored$/],
  ["status", /^(left|interval) censored$|\b(not|non|no) (failed|censored)\b/],
  ["lower", /\b(lower|left|lb)\b|^(from|low|lo|time from|from time|last inspected)$/],
  ["upper", /\b(upper|right|ub)\b|^(to|high|hi|time to|to time)$/],
  ["time", new RegExp(`^(t|h|${TIME}|${UNIT})$|\\b(${TIME})\\b|^number of (${UNIT})\\b`)],
  ["count", /^((unit|item|part|total) )?(counts?|qty|quantity|freq|frequency)( of units)?$/],
  ["count", /^(n|anzahl|nombre|cantidad|number in state|(n|no|num|number)( of)? (units|items|parts))$/],
  [
    "amount",
    /\b(counts?|qty|quantity|freq|frequency|(number|num|no) of|(n|number) failed)\b|^(units|items|num|number|weights?|wt)$/,
  ],
  ["time", new RegExp(`\\b(${UNIT})\\b`)],
  [
    "status",
    /\b(cens|censor|censoring|censorship)\b|\bcensored (status|or)\b|\b(fail\w*|event)( or)? (censored|suspen\w+)\b/,
  ],
  [
    "censored",
    /\b(censored|suspended|suspensions?|survived|survivors?|zensiert)\b|^(still |is )?(working|running|alive)$/,
  ],
  [
    "failed",
    /^((is|has|unit) )?(status|event|fail|failed|failures?|observed|uncensored|dead|death|died|delta|ausfall)( (status|flag|indicator|observed))?$/,
  ],
];

const OUTCOMES: readonly (readonly [Outcome, RegExp])[] = [
  [
    "failed",
    /^(f|fail|failed|failure|event|exact|dead|died|death|broken|uncensored|interval( censored)?|nok|not ok|ausfall|ausgefallen|defekt|defaillan(ce|t)|panne|fall[ao])$/,
  ],
  [
    "survived",
    /^(s|c|cens|censor|censored|right( censored)?|susp|suspend(ed)?|suspension|surviv(ed|or|ing)|alive|(still )?(running|working)|in service|ok|unfailed|not failed|no failure|run ?out|zensiert|intakt|censur(ee?|ad[ao]))$/,
  ],
  ["failedBefore", /^left( censored)?$/],
];

/** Lower-case words with single spaces and no accents. */
export function plainWords(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** As `plainWords`, with "failureDate" as two. */
export function wordsOfHeading(heading: string): string {
  return plainWords(heading.slice(0, 200).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2"));
}

export function roleOf(heading: string): Role | undefined {
  const short = heading.slice(0, 200);
  if (short.trim() === "" || short.trim() === "#") return "label";
  const remark = /[([].*/.exec(short)?.[0] ?? "";
  const name = short.slice(0, short.length - remark.length);
  const spellings = [plainWords(name), wordsOfHeading(name)];
  const role = HEADINGS.find(([, pattern]) => spellings.some((words) => pattern.test(words)))?.[0];
  if (role === undefined) return isTimeUnit(remark) ? "time" : undefined;
  // A heading such as "status (0 = failed)" has a coding of its own.
  const coding = remark.replace(/1\s*[=:]\s*(yes|true)|0\s*[=:]\s*(no|false)\b/gi, "");
  return (role === "failed" || role === "censored") && /[01]\s*[=:]|[=:]\s*[01]|[01] \p{L}/u.test(coding)
    ? "status"
    : role;
}

/** Whether a heading could be that of a status. A mode of failure could, where some rows have none. */
export function hintsAtStatus(heading: string, hasBlanks: boolean): boolean {
  const words = plainWords(heading.slice(0, 200));
  if (/\b(state|result|outcome|etat|statut|zustand|estado|stato)\b/.test(words)) return true;
  return hasBlanks && /\b(mode|cause)\b/.test(words);
}

/** The value that a heading such as "status (1 = failed)" gives to failures. */
export function codeOfFailure(heading: string): boolean | undefined {
  const [, digit, word = ""] = /\b([01])\s*[=:]\s*(\p{L}+)/u.exec(heading.slice(0, 200)) ?? [];
  const outcome = outcomeOf(word);
  return outcome && (digit === "1") === (outcome === "failed");
}

export function isTimeUnit(cell: string): boolean {
  return new RegExp(`^(h|s|d|min|${UNIT})$`).test(plainWords(cell));
}

export function outcomeOf(cell: string): Outcome | undefined {
  const words = plainWords(cell);
  return OUTCOMES.find(([, pattern]) => pattern.test(words))?.[0];
}

/** These are plain as a status, but in another column they could describe anything. */
const STATES: typeof OUTCOMES = [
  [
    "failed",
    /^(failed in service|faulty|faulted|defective|broke|break ?down|broken down|averiad[ao]|en panne)$/,
  ],
  [
    "survived",
    /^((still|currently) )?(operating|operational|in (service|operation|use)|in ?service|installed|active|functioning|serviceable|healthy|good|on ?line|no failure yet|(in )?betrieb|lauft|en (service|marche|servicio))$/,
  ],
];

/** As `outcomeOf`, for a cell that is known to be a status. */
export function stateOf(cell: string): Outcome | undefined {
  return outcomeOf(cell) ?? STATES.find(([, pattern]) => pattern.test(plainWords(cell)))?.[0];
}

/** What a yes or a cross means under a heading that is itself a state, such as "in service?". */
export function stateOfHeading(heading: string): Outcome | undefined {
  const words = wordsOfHeading(heading).replace(/^(is|has|unit) | (y n|yes no|x|flag|indicator)$/g, "");
  return words.length > 1 && words !== "event" ? stateOf(words) : undefined;
}

export const isCross = (cell: string) => /^[x×✗✘✓✔√☑☒]\uFE0F?$/i.test(cell);

/** A cell that says yes or no, without saying to what. */
export function truthOf(cell: string): boolean | undefined {
  if (/^(1([.,]0*)?|true|t|yes|y|wahr|ja|vrai|oui)$/i.test(cell)) return true;
  return /^(0([.,]0*)?|false|no|n|falsch|nein|faux|non)$/i.test(cell) ? false : undefined;
}

export function namesDate(heading: string): boolean {
  const words = wordsOfHeading(heading);
  return (
    /\b(date|timestamp|\w*datum|fecha|year of)\b|ed on$|\w year$/.test(words) && !/\bto date\b/.test(words)
  );
}

const MONTH =
  "(j[aä]n|f[eé][bv]|m[aä]r|mrz|a[pvb]r|ma[iy]|ju[nli]|a[uo][gû]|ago|se[pt]|o[ck]t|nov|d[eéi][cz]|ene)\\p{L}{0,6}";
const DATE = new RegExp(
  `^(\\d{1,4}[-/.]\\d\\d?[-/.]\\d|(\\d\\d?[-/. ]+)?${MONTH}[-/. ]+(\\d\\d?,? )?\\d\\d|\\d{4}-\\d\\d$)`,
  "iu",
);

/** In any order of day, month and year, with or without a time after it. */
export const isDate = (cell: string) => DATE.test(cell);

/** A blank, or what a database or a person writes for a date that has not come. A `?` is one that is not known. */
export function isNoDate(cell: string): boolean {
  if (/\d/.test(cell))
    return /^(0+|0:00(:00)?|99991231)$|^00?[-/.]00?[-/.]|^(\w{1,2}[-/. ]\w+[-/. ])?(0000|0001|1899|1900|2099|2999|4712|9999)\b/.test(
      cell,
    );
  return (
    (isMissing(cell) && cell !== "?") ||
    /^(nat|never|not yet|no|ongoing|present|current)$/i.test(cell) ||
    stateOf(cell) === "survived"
  );
}

/** The ways to write that a bound is open. */
export function isMissing(cell: string): boolean {
  return /^(|[-–—.*?]|na|n\/a|#n\/a|nan|null|none|\\N)$/i.test(cell);
}
