// Evaluates Open-PSA expressions at one mission time, and keeps track of how each depends on that time: a
// probability that is the CDF of a life becomes that life, so that the model holds for all times.

import type { Distribution } from "../../distributions/types.js";
import { MAX_NESTING, tooDeep } from "../../model/limits.js";
import { quote } from "../../model/suggest.js";
import type { Definition, Definitions } from "./definitions.js";
import { drawsOf, type Multiple, times } from "./deviates.js";
import { OPERATIONS } from "./operations.js";
import { type ComponentShare, componentOf, shareOf } from "./over-time.js";
import { booleanOf, type Element, numberOf, onlyChild, placeOf, refusal, unsupported } from "./xml.js";

export interface Quantity {
  readonly value: number;
  /** Whether it depends on the mission time. */
  readonly varies: boolean;
  /** Set if it is this multiple of the mission time. */
  readonly timeFactor?: number;
  /** Set if it is the CDF of this life at the mission time. */
  readonly life?: Distribution;
  /** Set if it is a share of the unavailability of a component at the mission time, as a life is too. */
  readonly overTime?: ComponentShare | undefined;
  /** How many times a random deviate enters it. */
  readonly deviates?: number;
  /** Set if it is a fixed multiple of one. */
  readonly multiple?: Multiple | undefined;
}

export const deviatesIn = (quantities: readonly Quantity[]) =>
  quantities.reduce((sum, { deviates = 0 }) => sum + deviates, 0);

/** What the operation owes to chance, where its value is `value`. */
function randomnessOf(
  tag: string,
  quantities: readonly Quantity[],
  value: number,
): Pick<Quantity, "deviates" | "multiple"> {
  const isDeviate = tag.endsWith("-deviate");
  const deviates = deviatesIn(quantities) + Number(isDeviate);
  if (deviates === 0 || quantities.some(({ varies }) => varies)) return { deviates };
  if (isDeviate) {
    const deviate = { tag, values: quantities.map((quantity) => quantity.value), mean: value };
    return { deviates, multiple: { deviate, factor: 1 } };
  }
  const random = quantities.find(({ multiple }) => multiple);
  if (!(tag === "mul" || (tag === "div" && random === quantities[0]))) return { deviates };
  const at = quantities.indexOf(random!);
  const factor = OPERATIONS.get(tag)!.apply(
    ...quantities.map((quantity, i) => (i === at ? 1 : quantity.value)),
  );
  return { deviates, multiple: times(random?.multiple, factor) };
}

/** The units that call for no conversion, as hours are Open-PSA's unit of time. */
const NATIVE_UNITS = ["bool", "int", "float", "hours", "hours-1", "demands"];

const constant = (value: number): Quantity => ({ value, varies: false });

/** What the operation gives at all times, where just one of its arguments is a multiple of the time. */
function formOf(tag: string, quantities: readonly Quantity[]): Pick<Quantity, "timeFactor" | "life"> {
  const varying = quantities.filter(({ varies }) => varies);
  const timeFactor = varying.length === 1 ? varying[0]!.timeFactor : undefined;
  if (timeFactor === undefined || !(timeFactor > 0)) return {};
  const values = quantities.map((quantity) => (quantity.varies ? timeFactor : quantity.value));
  if (tag === "mul" || (tag === "div" && quantities[0]!.varies))
    return { timeFactor: OPERATIONS.get(tag)!.apply(...values) };
  if (tag === "exponential") return { life: { type: "exponential", rate: values[0]! * values[1]! } };
  if (tag !== "Weibull" || !quantities[3]!.varies) return {};
  const [scale, shape, shift] = values as [number, number, number];
  const location = shift > 0 && { location: shift / timeFactor };
  return { life: { type: "weibull", shape, scale: scale / timeFactor, ...location } };
}

/** The same for a component. The time of a built-in is its last argument. */
function overTimeOf(
  tag: string,
  quantities: readonly Quantity[],
  life?: Distribution,
): ComponentShare | undefined {
  const [varying, second] = quantities.filter(({ varies }) => varies);
  if (!varying || second) return undefined;
  const others = quantities.filter(({ varies }) => !varies).map(({ value }) => value);
  if (tag === "mul") return shareOf(varying.overTime, OPERATIONS.get(tag)!.apply(1, ...others));
  const pace = quantities.at(-1)!.timeFactor ?? 0;
  const component = life ? { life } : pace > 0 && componentOf(tag, [...others, pace]);
  if (!component) return undefined;
  const multiples = quantities.filter(({ varies }) => !varies).map(({ multiple }) => multiple);
  return { component, share: 1, draws: drawsOf(tag, multiples, varying.timeFactor!) };
}

function pairsIn(elements: readonly Element[], tag: string): Element[][] {
  const stray = elements.find((element) => element.tag !== tag || element.children.length !== 2);
  if (stray) throw refusal(stray, `must be a <${tag}> of two expressions`);
  return elements.map(({ children }) => children);
}

export class Expressions {
  private readonly parameters = new Map<Definition, Quantity | "open">();
  private depth = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly time: number,
    readonly notes: Set<string>,
  ) {}

  /** The value of the one expression inside `holder`. */
  inside(holder: Element, scope: string): Quantity {
    this.noteUnit(holder);
    return this.evaluate(onlyChild(holder, "expression"), scope);
  }

  /** As `inside`, for a value that must be a probability. */
  probabilityInside(holder: Element, scope: string): Quantity {
    const quantity = this.inside(holder, scope);
    if (quantity.value >= 0 && quantity.value <= 1) return quantity;
    throw refusal(holder, `must give a probability from 0 to 1, not ${quantity.value}`);
  }

  private evaluate(element: Element, scope: string): Quantity {
    if (++this.depth > MAX_NESTING) throw tooDeep().at(placeOf(element));
    const quantity = this.dispatch(element, scope);
    if (!Number.isFinite(quantity.value))
      throw refusal(element, "has no finite value: an argument is out of range");
    this.noteUnit(element);
    this.depth--;
    return quantity;
  }

  private noteUnit({ attributes }: Element): void {
    const unit = attributes.unit?.trim();
    if (!unit || NATIVE_UNITS.includes(unit)) return;
    this.notes.add(
      `Values in ${quote(unit)} are used as written, not converted; the mission time is in hours.`,
    );
  }

  private dispatch(element: Element, scope: string): Quantity {
    const { tag, children } = element;
    switch (tag) {
      case "float":
      case "int":
        return constant(numberOf(element, "value"));
      case "bool":
        return constant(Number(booleanOf(element)));
      case "system-mission-time":
        if ((element.attributes.unit ?? "hours") !== "hours")
          throw refusal(element, "is supported in hours only");
        return { value: this.time, varies: true, timeFactor: 1 };
      case "parameter":
        return this.parameter(this.definitions.find(element, scope));
      case "ite":
        if (children.length !== 3) throw refusal(element, "takes 3 arguments");
        return this.choose([children], children[2]!, scope);
      case "switch":
        return this.choose(pairsIn(children.slice(0, -1), "case"), children.at(-1) ?? element, scope);
      case "histogram":
        return this.histogram(element, scope);
      default:
        return this.operation(element, scope);
    }
  }

  private operation(element: Element, scope: string): Quantity {
    const { tag, children } = element;
    const operation = OPERATIONS.get(tag);
    if (!operation) throw unsupported(element);
    if (!(operation.arity?.includes(children.length) ?? children.length > 0)) {
      const allowed = operation.arity?.join(" or ") ?? "1 or more";
      throw refusal(element, `with ${children.length} arguments is not supported; it takes ${allowed}`);
    }
    const quantities = children.map((child) => this.evaluate(child, scope));
    const value = operation.apply(...quantities.map((quantity) => quantity.value));
    if (tag === "periodic-test" && quantities[9]?.value) {
      this.notes.add(
        "A tested unit may be badly restarted after a test or a repair, as Open-PSA specifies; SCRAM allows for that only after a repair.",
      );
    }
    const form = formOf(tag, quantities);
    const varies = quantities.some(({ varies }) => varies);
    const overTime = overTimeOf(tag, quantities, form.life);
    return { value, varies, ...form, overTime, ...randomnessOf(tag, quantities, value) };
  }

  private parameter(definition: Definition): Quantity {
    const { element, name, scope } = definition;
    const known = this.parameters.get(definition);
    if (known === "open") throw refusal(element, `${quote(name)} depends on itself`);
    if (known) return known;
    this.parameters.set(definition, "open");
    const quantity = this.inside(element, scope);
    if (quantity.multiple?.factor === 1) quantity.multiple.deviate.name ??= name;
    this.parameters.set(definition, quantity);
    return quantity;
  }

  /** The value of the first `[condition, value]` whose condition holds. */
  private choose(cases: readonly Element[][], otherwise: Element, scope: string): Quantity {
    const conditions: Quantity[] = [];
    const chosen = cases.find(([condition]) => {
      const quantity = this.evaluate(condition!, scope);
      conditions.push(quantity);
      return quantity.value !== 0;
    });
    const quantity = this.evaluate(chosen?.[1] ?? otherwise, scope);
    const varies = conditions.some((condition) => condition.varies);
    const deviates = deviatesIn([...conditions, quantity]);
    return { ...(varies ? { value: quantity.value, varies } : quantity), deviates };
  }

  /** The mean of the bins' values, weighted by their widths. */
  private histogram(element: Element, scope: string): Quantity {
    const [first, ...rest] = element.children;
    if (!first || rest.length === 0) throw refusal(element, "needs a lower bound and at least one <bin>");
    const bins = pairsIn(rest, "bin").map((pair) => pair.map((part) => this.evaluate(part, scope)));
    const bounds = [this.evaluate(first, scope), ...bins.map(([bound]) => bound!)];
    const widths = bins.map((_, i) => bounds[i + 1]!.value - bounds[i]!.value);
    if (widths.some((width) => width <= 0)) throw refusal(element, "needs bounds that increase");
    this.notes.add(
      "A histogram's bins are read as values, as Open-PSA specifies; SCRAM reads them as weights.",
    );
    const sum = bins.reduce((total, [, height], i) => total + widths[i]! * height!.value, 0);
    const varies = [bounds[0]!, ...bins.flat()].some((quantity) => quantity.varies);
    return { value: sum / (bounds.at(-1)!.value - bounds[0]!.value), varies, deviates: 1 };
  }
}
