// What a result may change from one release to the next: it may gain keys, fill in a null, reword its prose, and
// move within its stated accuracy or its standard error.

/** Only the type of these is promised: prose, the errors themselves, and the work that a precision takes. */
const FREE = /^(method|notes|reason|explanation|readAs|trials|standardError|\w+Error)$/;

/** Node 20 recorded the draws. On a later one, `Math` differs in its last bit, and so do the release's own draws. */
export const DRAW_ACCURACY = process.versions.node.startsWith("20.") ? 0 : 1e-14;

/** The relative accuracy of exact values, by the name of the call. Each side may be off by that much. */
const ACCURACIES = [
  [/^sample/, DRAW_ACCURACY],
  [/^fit/, 1e-6],
  [/replace|equivalence|groups|ageing/i, 1e-8],
  [/./, 1e-9],
];

/** The key beside an estimate that holds its standard error. */
function errorKeyOf(key, result) {
  const estimate = key.replace(/Interval$/, "").replace(/^un/, "");
  if (`${estimate}StandardError` in result) return `${estimate}StandardError`;
  return /^(reliability|share|downtime|costRate)$/.test(estimate) ? "standardError" : undefined;
}

function allowance(then, accuracy, [errorThen, errorNow]) {
  if (errorThen === undefined) return 2 * accuracy * (Math.abs(then) || 1e-5);
  // An error that has grown past all use excuses nothing.
  return 5 * Math.hypot(errorThen, Math.min(errorNow, Math.max(3 * errorThen, 0.02 * then)));
}

function* compare(now, then, path, accuracy, errors) {
  const differs = `${path} was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`;
  if (then === null) {
    if (now === undefined) yield differs;
  } else if (now === null || typeof now !== typeof then) {
    yield differs;
  } else if (typeof then === "number") {
    if (!(Math.abs(now - then) <= allowance(then, accuracy, errors))) yield differs;
  } else if (Array.isArray(then)) {
    if (now.length !== then.length) return yield differs;
    for (const [i, item] of then.entries()) {
      const own = errors.map((error) => (Array.isArray(error) ? error[i] : error));
      yield* compare(now[i], item, `${path}[${i}]`, accuracy, own);
    }
  } else if (typeof then === "object") {
    for (const [key, value] of Object.entries(then)) {
      if (FREE.test(key) && typeof now[key] === typeof value) continue;
      const errorKey = errorKeyOf(key, then);
      yield* compare(
        now[key],
        value,
        `${path}.${key}`,
        accuracy,
        errorKey ? [then[errorKey], now[errorKey]] : [],
      );
    }
  } else if (now !== then) {
    yield differs;
  }
}

/** The ways in which the result of the call `name` breaks with the one that was recorded. */
export function differences(name, now, then) {
  const [, accuracy] = ACCURACIES.find(([pattern]) => pattern.test(name));
  return [...compare(now, then, "result", accuracy, [])];
}
