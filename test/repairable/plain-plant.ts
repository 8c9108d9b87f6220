// A plant simulated as the manual describes it, slowly and plainly. It shares nothing with src, so it checks what the
// keys mean. Lives are exponential, Weibull or a mixture, and nothing but calendar dates may coincide.

const PERFECT = { up: 1, carries: Infinity };

const sum = (values) => values.reduce((a, b) => a + b, 0);

function draw(delay = 0, random) {
  if (typeof delay === "number") return delay;
  if (delay.type === "fixed") return delay.value;
  if (delay.type === "uniform") return delay.min + (delay.max - delay.min) * random();
  return -Math.log(random()) / delay.rate;
}

/** The age by which a life has gathered so much more hazard than it had at `age`. */
function ageAfter(life, age, hazard) {
  if (life.type === "exponential") return age + hazard / life.rate;
  if (life.type === "weibull")
    return life.scale * ((age / life.scale) ** life.shape + hazard) ** (1 / life.shape);
  const { share, shape1, scale1, shape2, scale2 } = life;
  const survival = (t) =>
    share * Math.exp(-((t / scale1) ** shape1)) + (1 - share) * Math.exp(-((t / scale2) ** shape2));
  const wanted = survival(age) * Math.exp(-hazard);
  let step = 16 * Math.max(scale1, scale2);
  for (let i = 0; i < 20; i++, step /= 2) if (survival(age + step) > wanted) age += step;
  return age + step;
}

/** `shown` and `hidden` are the factors on the hazard of the failures of each sort. */
function newUnit(name, spec, ofShown = 1, ofHidden = 1) {
  const coverage = spec.tests ? (spec.diagnosticCoverage ?? 0) : 1;
  const { age = 0, service, tests = [] } = spec;
  return {
    name,
    spec,
    shown: ofShown * coverage,
    hidden: ofHidden * (1 - coverage),
    factor: 1,
    state: "sound",
    age,
    run: age,
    nextService: service?.schedule === "block" ? (service.first ?? service.every) : Infinity,
    tests: tests.map((test) => ({ ...test, next: test.first ?? test.every, until: Infinity })),
  };
}

const isUp = (unit) => unit.state === "sound" && unit.tests.every(({ until }) => until === Infinity);
const seemsSound = ({ state }) => state === "sound" || state === "hidden";

/** For each cut between the ends of a network, the positions of its edges. */
function cutsOf({ from, to, edges }) {
  const inner = [...new Set(edges.flatMap((edge) => edge.slice(0, 2)))].filter((v) => v !== from && v !== to);
  return Array.from({ length: 2 ** inner.length }, (_, bits) => {
    const near = [from, ...inner.filter((_, i) => (bits >> i) & 1)];
    return [...edges.keys()].filter((i) => near.includes(edges[i][0]) !== near.includes(edges[i][1]));
  });
}

/** The least that any cut lets through. */
const leastCut = (cuts, amounts) => Math.min(...cuts.map((cut) => sum(cut.map((i) => amounts[i]))));

class Trial {
  now = 0;
  units = [];
  groups = [];
  shocks = new Map();
  /** What each name or block stands for, and the functions that multiply a unit's hazard. */
  built = new Map();
  stresses = [];
  phase = 0;
  /** What looks at the state after each change, the innermost first, and the number of changes so far. */
  watchers = [];
  changes = 0;
  orders = [];
  /** The units that wait for a part, and for a crew, in the order in which they came. */
  wanting = [];
  waiting = [];
  totals = { downtime: 0, failures: 0, hiddenFailures: 0, cost: 0, met: 0, used: 0, inStock: 0 };

  constructor(model, random) {
    Object.assign(this, { model, random });
    this.stock = Object.fromEntries(Object.entries(model.spares ?? {}).map(([k, { stock }]) => [k, stock]));
    const phases = model.phases ?? [{ system: model.system, duration: Infinity }];
    const systems = phases.map(({ system }) => this.build(system)[0]);
    this.system = () => systems[this.phase]();
    this.ends = phases.map((_, i) => sum(phases.slice(0, i + 1).map(({ duration }) => duration)));
    this.stresses.push(({ name }) => phases[this.phase].hazardFactors?.[name] ?? 1);
    this.rules = (model.dependencies ?? []).map((rule) => ({
      ...rule,
      members: (rule.fails ?? rule.sequence ?? rule.exclusive).flatMap((name) => this.build(name)),
      outage: rule.trigger && this.outageOf(this.build(rule.trigger)[0]),
      toFail: [],
    }));
    this.applyStresses();
  }

  add(unit) {
    this.units.push(unit);
    this.drawLife(unit);
    return unit;
  }

  /** What a block stands for: functions that tell whether it is `up`, and what it `carries`. */
  build(block) {
    if (!this.built.has(block)) this.built.set(block, this.make(block));
    return this.built.get(block);
  }

  make(block) {
    if (typeof block === "string")
      return Array.from({ length: this.model.components[block].count ?? 1 }, () => this.leaf(block));
    const [[kind, settings]] = Object.entries(block);
    const listed = kind === "network" ? settings.edges.map((edge) => edge[2]) : (settings.of ?? settings);
    const members = [listed].flat().flatMap((member) => this.build(member));
    const state = this.compound(kind, settings, members);
    const self = () => (self.isPerfect ? PERFECT : state());
    return [Object.assign(self, { units: members.flatMap(({ units }) => units) })];
  }

  compound(kind, settings, members) {
    if (kind === "standby") return this.standby(members, settings);
    if (kind === "failsInOrder" || kind === "failsFirst") return this.priorityGate(kind, members);
    if (kind === "not") return () => (members[0]().up ? { up: 0, carries: 0 } : PERFECT);
    if (kind === "loadSharing") {
      const factor = () =>
        settings.factors[members.filter((member) => !member().up).length] ?? settings.factors.at(-1);
      this.stresses.push((unit) => (members.some((member) => member.unit === unit) ? factor() : 1));
    }
    const cuts = kind === "network" && cutsOf(settings);
    const rule = (ups, amounts) => {
      if (kind === "series") return { up: Math.min(...ups), carries: Math.min(...amounts) };
      if (kind === "network") return { up: Math.sign(leastCut(cuts, ups)), carries: leastCut(cuts, amounts) };
      const up = Number(sum(ups) >= (settings.k ?? 1));
      return { up, carries: up || kind === "parallel" ? sum(amounts) : 0 };
    };
    return () => {
      const states = members.map((member) => member());
      return rule(
        states.map(({ up }) => up),
        states.map(({ carries }) => carries),
      );
    };
  }

  leaf(name) {
    const spec = this.model.components[name];
    const cause = Object.values(this.model.commonCause ?? {}).find(({ of }) => of.includes(name));
    const { beta = 0, betaDetected = beta } = cause ?? {};
    const unit = this.add(newUnit(name, spec, 1 - betaDetected, 1 - beta));
    if (cause && !this.shocks.has(cause)) {
      const tests = spec.tests?.map((test) => ({ ...test, duration: 0 }));
      const service = spec.service && { ...spec.service, duration: 0 };
      const shock = { ...spec, tests, service, costs: { repair: spec.costs?.repair } };
      this.shocks.set(cause, this.add(newUnit(name, shock, betaDetected, beta)));
    }
    const works = () => (self.isPerfect || isUp(unit)) && (!cause || isUp(this.shocks.get(cause)));
    const self = () => (works() ? { up: 1, carries: spec.capacity ?? Infinity } : { up: 0, carries: 0 });
    return Object.assign(self, { unit, units: [unit] });
  }

  /** Keeps the number of the change at which a block's outage `began`, or Infinity while it works. */
  outageOf(block) {
    const outage = { began: Infinity };
    this.watchers.push(() => {
      outage.began = block().up ? Infinity : Math.min(outage.began, this.changes);
    });
    return outage;
  }

  priorityGate(kind, members) {
    const outages = members.map((member) => this.outageOf(member));
    let [down, wasFirst] = [false, false];
    this.watchers.push(() => {
      const began = outages.map((outage) => outage.began);
      if (began[0] === this.changes) wasFirst = Math.min(...began) === began[0];
      const inOrder = began.every((change, i) => change < Infinity && change >= (began[i - 1] ?? 0));
      down = kind === "failsInOrder" ? inOrder : wasFirst && began[0] < Infinity;
    });
    return () => (down ? { up: 0, carries: 0 } : PERFECT);
  }

  /** Follows up a change, and then each failure that it triggers. Notes the sorts of event that took the system down. */
  settle(sorts) {
    this.startRepairs();
    // In the second round, the groups hear of the shared spares that later ones have taken.
    for (const group of [...this.groups, ...this.groups]) this.switchOver(group);
    this.applyStresses();
    this.changes++;
    for (const watch of this.watchers) watch();
    this.completedBy = this.system().up ? undefined : (this.completedBy ?? sorts);
    for (const rule of this.rules)
      if (rule.outage?.began === this.changes && this.random() < (rule.probability ?? 1))
        rule.toFail = [...rule.members];
    const unit = this.rules.find(({ toFail }) => toFail.length > 0)?.toFail.shift().unit;
    return unit ? [...sorts, ...this.settle([unit.state === "sound" && this.fail(unit)])] : sorts;
  }

  isHeld(unit) {
    return this.rules.some(({ sequence, exclusive, members }) => {
      const place = members.findIndex((member) => member.unit === unit);
      const holds = (member, i) =>
        sequence ? i < place && member().up : exclusive && i !== place && !member().up;
      return place >= 0 && members.some(holds);
    });
  }

  standby(members, { active = 1, switch: success = 1 }) {
    const group = {
      members,
      active,
      success,
      running: members.slice(0, active),
      spares: members.slice(active),
    };
    this.groups.push(group);
    return () => ({
      up: Number(group.running.length === active),
      carries: sum(group.running.map((member) => member().carries)),
    });
  }

  switchOver(group) {
    const isTaken = (member) =>
      this.groups.some((other) => other !== group && other.running.includes(member));
    const sound = (member) => member().up && !isTaken(member);
    const vacated = group.running.filter((member) => !sound(member)).length;
    group.running = group.running.filter(sound);
    group.spares = group.spares.filter(sound);
    for (let i = 0; i < vacated && group.spares.length > 0; i++)
      if (this.random() < group.success) group.running.push(group.spares.shift());
    for (const member of group.members.filter(sound)) {
      if (group.running.includes(member) || group.spares.includes(member)) continue;
      (group.running.length < group.active ? group.running : group.spares).push(member);
    }
  }

  drawLife(unit) {
    const factor = (unit.shown + unit.hidden) * unit.factor * (unit.spec.hazardFactor ?? 1);
    unit.failsAt =
      factor > 0 ? ageAfter(unit.spec.life, unit.age, -Math.log(this.random()) / factor) : Infinity;
  }

  applyStresses() {
    for (const unit of this.units) {
      const factor = this.stresses.reduce((product, stress) => product * stress(unit), 1);
      if (factor !== unit.factor) this.drawLife(Object.assign(unit, { factor }));
    }
  }

  fail(unit) {
    const hides = this.random() * (unit.shown + unit.hidden) < unit.hidden;
    if (hides) Object.assign(unit, { state: "hidden", depth: this.random() });
    else this.show(unit);
    return hides ? "hidden" : "failure";
  }

  show(unit) {
    const { costs, repair, tests, spare } = unit.spec;
    this.totals.cost += costs?.repair ?? 0;
    unit.state = "failed";
    if (!repair && !tests) return;
    if (!spare) return void this.waiting.push(unit);
    this.totals.used++;
    this.orders.push({ spare, due: this.now + draw(this.model.spares[spare].leadTime, this.random) });
    if (this.stock[spare] === 0) return void this.wanting.push(unit);
    this.stock[spare]--;
    this.totals.inStock++;
    this.waiting.push(unit);
  }

  deliver(order) {
    this.orders.splice(this.orders.indexOf(order), 1);
    const first = this.wanting.findIndex(({ spec }) => spec.spare === order.spare);
    if (first < 0) this.stock[order.spare]++;
    else this.waiting.push(...this.wanting.splice(first, 1));
  }

  startRepairs() {
    if (this.waiting.length === 0) return;
    const { crews = {} } = this.model;
    for (const unit of this.waiting.toSorted((a, b) => (b.spec.priority ?? 0) - (a.spec.priority ?? 0))) {
      const busy = this.units.filter(({ state, spec }) => state === "repair" && spec.crew === unit.spec.crew);
      if (busy.length >= (typeof crews === "number" ? crews : (crews[unit.spec.crew] ?? Infinity))) continue;
      this.waiting.splice(this.waiting.indexOf(unit), 1);
      Object.assign(unit, { state: "repair", until: this.now + draw(unit.spec.repair, this.random) });
    }
  }

  restore(unit, share) {
    Object.assign(unit, { state: "sound", age: unit.age * (1 - share), run: share < 1 ? unit.run : 0 });
    this.drawLife(unit);
  }

  service(unit) {
    this.totals.cost += unit.spec.costs?.service ?? 0;
    const duration = draw(unit.spec.service.duration, this.random);
    if (duration > 0) Object.assign(unit, { state: "service", until: this.now + duration });
    else this.restore(unit, 1);
    return "planned";
  }

  serviceOnDate(unit) {
    unit.nextService += unit.spec.service.every;
    return seemsSound(unit) && this.service(unit);
  }

  test(unit, test) {
    this.totals.cost += unit.spec.costs?.test ?? 0;
    test.next += test.every;
    if (test.duration > 0) test.until = this.now + test.duration;
    if (unit.state === "hidden" && (test.coverage ?? 1) >= unit.depth) this.show(unit);
    return "planned";
  }

  isSpare(unit) {
    const among = (list) =>
      this.groups.some((group) => group[list].some(({ units }) => units.includes(unit)));
    return isUp(unit) ? among("members") && !among("running") : among("spares");
  }

  /** How fast a unit's age and its running time pass. */
  paces(unit, down) {
    if (!seemsSound(unit) || (down && this.model.idleWhileDown) || this.isHeld(unit)) return [0, 0];
    const spare = this.groups.length > 0 && this.isSpare(unit);
    return [unit.state === "hidden" ? 0 : spare ? (unit.spec.dormancy ?? 0) : 1, spare ? 0 : 1];
  }

  /** All that may happen next. Those of one time and rank happen together, and tests rank before service. */
  events(down) {
    const events = this.orders.map((order) => [order.due, 0, () => this.deliver(order)]);
    events.push([this.ends[this.phase], 3, () => this.phase++]);
    for (const unit of this.units) {
      const { service, restoration = 1 } = unit.spec;
      const [ageing, running] = this.paces(unit, down);
      if (ageing) events.push([this.now + (unit.failsAt - unit.age) / ageing, 0, () => this.fail(unit)]);
      if (unit.state === "repair") events.push([unit.until, 0, () => this.restore(unit, restoration)]);
      if (unit.state === "service") events.push([unit.until, 0, () => this.restore(unit, 1)]);
      if (
        service &&
        service.schedule !== "block" &&
        (running || (seemsSound(unit) && unit.run >= service.every))
      )
        events.push([this.now + Math.max(service.every - unit.run, 0), 2, () => this.service(unit)]);
      if (unit.nextService < Infinity) events.push([unit.nextService, 2, () => this.serviceOnDate(unit)]);
      for (const test of unit.tests) {
        events.push([test.next, 1, () => this.test(unit, test)]);
        if (test.until < Infinity)
          events.push([test.until, 0, () => Object.assign(test, { until: Infinity })]);
      }
    }
    return events;
  }

  pass(until, { up, carries }) {
    const span = until - this.now;
    const { demand, downtimeCost = 0 } = this.model;
    const met = demand ? Math.min(carries / demand, 1) : up;
    for (const unit of this.units) {
      const [ageing, running] = this.paces(unit, !up);
      unit.age += ageing * span;
      unit.run += running * span;
    }
    if (!up) this.totals.downtime += span;
    this.totals.met += met * span;
    this.totals.cost += (1 - met) * span * downtimeCost;
    this.now = until;
  }

  /** Whether the system would be down now if that block worked. */
  downWithout(block) {
    const [part] = this.build(block);
    part.isPerfect = true;
    return 1 - this.system().up;
  }

  runTo(horizon) {
    for (let state = this.system(); ; ) {
      const events = this.events(!state.up);
      const next = events.reduce((least, event) => Math.min(least, event[0]), Infinity);
      this.pass(Math.min(next, horizon), state);
      if (next >= horizon) return { ...this.totals, down: 1 - state.up };
      const due = events.filter((event) => event[0] <= next + 1e-12);
      const first = Math.min(...due.map(([, rank]) => rank));
      const happened = this.settle(due.filter(([, rank]) => rank === first).map(([, , happen]) => happen()));
      const wasUp = state.up;
      state = this.system();
      if (!wasUp || state.up) continue;
      if (happened.includes("failure") || happened.includes("hidden") || !happened.includes("planned"))
        this.totals.failures++;
      // What planned work completed goes to a failure of that instant, and to a hidden one only if none showed.
      const sorts = this.completedBy.some((sort) => sort === "hidden" || sort === "failure")
        ? this.completedBy
        : happened;
      if (sorts.includes("hidden") && !sorts.includes("failure")) this.totals.hiddenFailures++;
    }
  }
}

/** What each of so many trials has gathered by the horizon, and whether it is then down for the sake of `suspect`. */
export function plainTrials(model, horizon, trials, random, suspect) {
  return Array.from({ length: trials }, () => {
    const trial = new Trial(model, random);
    const totals = trial.runTo(horizon);
    return suspect ? { ...totals, blamed: totals.down - trial.downWithout(suspect) } : totals;
  });
}
