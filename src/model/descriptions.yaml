# What each key means. The build writes these into the JSON Schema, from which editors and the playground take them.
# No code imports this file, so the library stays free of it.
#
# A section is named after the key that holds its mapping, or after the `type` of a distribution. An entry is its
# description, or has `description` and any of these:
#   title      Its label, where the key, spelt out, is not one.
#   default    What holds without it.
#   examples   The first is what a form or a completion starts it with.
# These are for the playground alone:
#   common     A form shows it before "More".
#   choice     Keys with the same choice exclude each other. This is the label of that choice.
#   optional   Its choice may be left out.
#   usual      The key of its choice to start with.
#   synonym    The key of which it is another name. A form shows it only where it is written.
#   centre     The typical time of a distribution, which is carried over when another is chosen.
#   typical    The centre that a distribution starts with here.
#   names      The keys of the model under which the names that it takes are defined.
#   textOnly   A form has no field for it.

model:
  $schema:
    description: Where an editor finds the JSON Schema of the format.
    title: Schema
    textOnly: true
  version: { description: The version of the file format., textOnly: true }
  name: { description: The title of the results and the report., common: true }
  timeUnit:
    description: The unit of plain times and rates, and of all results. Figures such as 6 mo are converted to it.
    examples: [h, d, wk, mo, y, min, s]
    common: true
  notes: { description: "Remarks, such as assumptions, that every result repeats.", textOnly: true }
  parameters:
    description: Named figures. A name can stand for any number in the model. One with a distribution is uncertain.
    typical: 1
  missionTime:
    description: The time at which results are given, such as 1 y, where no other is asked for.
    examples: [8760]
    common: true
  components:
    description: "The kinds of unit, by name, each with its life and its repair."
    textOnly: true
  crews:
    description: How many units can be under repair at once, in all or in each named pool. Without it, none waits for a crew.
    title: Repair crews
  spares:
    description: Named pools of spare parts. A component's spare names the pool that it draws on.
    title: Spare parts
  demand: What the system should carry, in the unit of its components' capacity.
  downtimeCost: The cost of each unit of time that the system is down. With a demand, it is paid on the share that is not met.
  idleWhileDown: { description: "If true, no unit ages while the system is down.", default: false }
  blocks: { description: Named blocks. Each can stand wherever the name of a component can., textOnly: true }
  commonCause: { description: Named events that fail several like units at once., title: Common causes }
  dependencies:
    description: Failures that cause others, or that hold others back, as in a dynamic fault tree.
    textOnly: true
  system: { description: "What must work: the name of a component or a block, or a block such as series." }
  phases: { description: "The phases of a mission, in order, in place of one system.", textOnly: true }
  markov: { description: "A Markov chain, given by its transitions.", title: Markov chain, textOnly: true }
  replacement: The costs and lives from which the best time to replace a part is found.
  allocation:
    description: The parts and limits from which the most reliable design is found.
    textOnly: true

components:
  count: { description: "How many independent, like units there are.", default: 1, common: true }
  description: Free text, which reports show.
  life:
    description: The distribution of the time to failure.
    choice: Life
    typical: 10000
    common: true
  mtbf:
    description: The mean operating time between failures, such as 5 y, at a constant failure rate.
    title: MTBF
    choice: Life
    common: true
    centre: true
    examples: [10000]
  mttf:
    description: The mean time to failure, such as 5 y, at a constant failure rate.
    title: MTTF
    choice: Life
    common: true
    centre: true
    examples: [10000]
  failureRate:
    description: A constant failure rate, such as 2e-6, 120 FIT or 0.3 /y.
    choice: Life
    common: true
    examples: [1.0e-4]
  reliability:
    description: A fixed probability that the unit works, decided once, at time 0.
    choice: Life
    common: true
    examples: [0.99]
  unreliability:
    description: A fixed probability that the unit has failed, decided once, at time 0.
    choice: Life
    common: true
    examples: [0.01]
  repair:
    description: The distribution of the time to repair. Without repair or proof tests, a failed unit stays failed.
    choice: Repair
    optional: true
    typical: 24
    common: true
  mttr:
    description: The mean time to repair, such as 8 h, of an exponential distribution.
    title: MTTR
    choice: Repair
    common: true
    centre: true
    examples: [24]
  restoration:
    description: "The share of its age that a repair takes away: 1 is as new, 0 as old."
    default: 1
  service: Preventive work that makes the unit new. It needs no crew and no spare part.
  tests: { description: "With proof tests, a failure stays hidden until one reveals it.", title: Proof tests }
  diagnosticCoverage:
    description: "The share of failures that shows at once, in a unit with tests."
    default: 0
  crew: { description: The pool of crews that repairs it., names: [crews] }
  priority: { description: A free crew takes the unit with the highest priority first., default: 0 }
  spare:
    description: The pool of spares from which a repair takes a part.
    title: Spare part
    names: [spares]
  capacity: What the unit carries while it works. Without it, any amount.
  costs: What is paid for each repair, service and test.
  age: { description: How long the unit has already survived at time 0., default: 0 }
  hazardFactor: { description: Multiplies the hazard rate at every age., default: 1 }
  dormancy:
    description: "How fast the unit ages while it waits as a spare: 0 is cold, 1 is hot."
    default: 0

service:
  every: { description: "The interval between services, such as 6 mo.", examples: [4380] }
  duration: { description: How long the unit is down for each service., default: 0, typical: 8 }
  schedule:
    description: With age, service is due by the running time since the unit was new. With block, by the calendar.
    default: age
  first: The first date of a block schedule. Without it, one interval.

tests:
  every: { description: "The interval between tests, such as 1 y.", examples: [8760] }
  first: The time of the first test. Without it, one interval.
  coverage: { description: The share of hidden failures that this test can reveal., default: 1 }
  duration: { description: How long the unit is out for each test., default: 0 }

costs:
  repair: { description: Paid each time that a failure shows., title: Repair cost }
  service: { description: Paid each time that a service starts., title: Service cost }
  test: { description: Paid each time that a test starts., title: Test cost }

spares:
  stock: { description: How many parts are in store at time 0., examples: [1] }
  leadTime:
    description: How long a part takes to arrive. One is ordered for each that is asked for.
    examples: [720]
    typical: 720

blocks:
  series: { description: Works while all its members work., choice: Kind }
  parallel: { description: Works while at least one of its members works., choice: Kind }
  kOutOfN: { description: Works while at least k of its members work., title: k out of n, choice: Kind }
  not: { description: Works while this block has failed., choice: Kind }
  network: { description: Works while working edges join one node to another., choice: Kind }
  standby: { description: "Some members run, and the rest wait in order to take their places.", choice: Kind }
  loadSharing: { description: "Works while k units work. As units fail, the rest fail faster.", choice: Kind }
  failsInOrder:
    description: "Priority-and: down while all its members are down, if they failed in this order."
    choice: Kind
  failsFirst:
    description: "Priority-or: down while the first member is down, if it failed before any other."
    choice: Kind
  description: { description: "Free text, which reports show.", common: true }
  count:
    description: How many independent copies of this block there are, each with units of its own.
    title: Copies
    common: true
  shared:
    description: The components and blocks that all the copies have in common.
    names: [components, blocks]

kOutOfN:
  k: { description: How many of the members must work., title: Needed (k), examples: [2] }
  of: &members
    description: The members. A component with a count stands for all its units.
    title: Members

network:
  from: The node at which every path starts.
  to: The node that a path must reach.
  edges:
    description: "Each edge is [node, node, block], and carries while its block works."
    textOnly: true
  directed: { description: "If true, an edge leads only from its first node to its second.", default: false }

standby:
  of: { description: "The members, in the order in which they are called on.", title: Members }
  active: { description: How many members run at a time., default: 1 }
  switch: { description: The probability that a switch-over succeeds., title: Switch-over, default: 1 }

loadSharing:
  k: { description: How many of the units must work., title: Needed (k), default: 1 }
  of: { <<: *members, names: [components], textOnly: true }
  factors:
    description: The factor on the survivors with no unit failed, with one, with two and so on, as in 1, 1.5.
    examples: [[1, 1.5]]
  effect:
    description: With hazard, a factor multiplies each survivor's hazard. With ageing, it ages that many times as fast.
    default: hazard

commonCause:
  of: { description: The like components whose units fail together., title: Components, names: [components] }
  beta: { description: The share of their failures that strikes all the units at once., examples: [0.05] }
  betaDetected:
    description: With tests, that share of the failures that show at once. Without it, beta.
    title: Beta, detected

dependencies:
  trigger: When this component or block goes down, it fails others.
  fails: { description: "The components that the trigger fails, in order.", names: [components] }
  probability: { description: The probability that the trigger fails them., default: 1 }
  sequence:
    description: None of these units ages while one before it works.
    names: [components]
    choice: Kind
  exclusive:
    description: "While one of these units is down, the others do not age."
    names: [components]
    choice: Kind

phases:
  name: What the results call this phase.
  duration: How long the phase lasts.
  system: What must work from the start of the phase to its end.
  hazardFactors:
    description: Factors on the hazards of these components during the phase.
    names: [components]

exponential:
  type:
    { description: "A constant rate, however much time has passed: a life without wear.", title: Exponential }
  rate: &rate
    description: "The constant rate, such as 2e-6 or 120 FIT."
    choice: Given by
    examples: [1.0e-4]
  lambda: { <<: *rate, synonym: rate }
  mean: &mean { description: The mean time., choice: Given by, centre: true, examples: [1000] }

weibull:
  type: { description: "Wear-out or early failures, by its shape.", title: Weibull }
  shape: &shape
    description: Above 1 the hazard rises with age, at 1 it is constant, and below 1 it falls.
    choice: Shape
    examples: [2]
  scale: &scale
    description: The characteristic life or time. 63% of all times are shorter, counted from any location.
    choice: Scale
    centre: true
    examples: [1000]
  location: { description: The shortest possible time. It is added to every time., default: 0 }
  beta: { <<: *shape, title: Shape (beta), synonym: shape }
  eta: { <<: *scale, title: Scale (eta), synonym: scale }

mixture:
  type: { description: "Two Weibull populations, such as weak units and sound ones.", title: Weibull mixture }
  share: { description: The share of the units that are of the first population., examples: [0.9] }
  shape1: { description: The shape of the first population., title: Shape 1, examples: [2] }
  scale1: { description: The scale of the first population., title: Scale 1, centre: true, examples: [1000] }
  shape2: { description: The shape of the second population., title: Shape 2, examples: [0.8] }
  scale2: { description: The scale of the second population., title: Scale 2, examples: [100] }

lognormal:
  type:
    description: "Skewed, with a long tail. It is usual for repairs and for uncertain rates."
    title: Lognormal
  mu:
    description: The mean of the natural logarithm of the time. It goes with sigma.
    choice: Centre
    examples: [7]
  sigma:
    description: The standard deviation of the natural logarithm of the time. It goes with mu or a median.
    choice: Spread
    examples: [0.5]
  median: { description: Half of all times are shorter., choice: Centre, centre: true, examples: [1000] }
  errorFactor:
    description: The 95th percentile over the median. It goes with a median or a mean.
    choice: Spread
    examples: [3]
    usual: true
  mean: { <<: *mean, choice: Centre }
  sd:
    description: The standard deviation of the time. It goes with a mean.
    title: Std. deviation
    choice: Spread

gamma:
  type: { description: "With a whole shape, the sum of that many exponential stages.", title: Gamma }
  shape: *shape
  scale: { description: The mean time over the shape., centre: true, examples: [1000] }

normal:
  type: { description: "The bell curve, cut off at 0.", title: Normal }
  mean: { description: "The mean, before the curve is cut off at 0.", centre: true, examples: [1000] }
  sd: { description: "The standard deviation, before the curve is cut off at 0.", title: Std. deviation }

uniform:
  type: { description: Every time between two bounds is as likely., title: Uniform }
  min: { description: The shortest time., title: Minimum, examples: [0] }
  max: { description: The longest time., title: Maximum, centre: true, examples: [1000] }

fixed:
  type: { description: Always the same time., title: Fixed time }
  value: { description: The time., centre: true, examples: [1000] }

hazard:
  type: { description: "A hazard rate of any form, such as a bathtub curve.", title: Hazard curve }
  points:
    description: Pairs [time, rate] from time 0, joined by straight lines, and constant after the last.
    choice: Given by
    examples: [[[0, 1.0e-4], [10000, 5.0e-4]]]
  rate: { description: "A function of time, which only the library takes.", choice: Given by, textOnly: true }

fitted:
  type: The family that is fitted to the records.
  shape: Holds the shape at this value, and fits only the scale.
  data:
    description: "The records to fit, as in { failures: [410, 980], survivors: [2000] }. Or the name of a file of them."
    title: Records
    textOnly: true

beta:
  type: { description: An uncertain probability., title: Beta }
  alpha: { description: The first shape. The mean is alpha / (alpha + beta)., examples: [1] }
  beta: { description: The second shape. The mean is alpha / (alpha + beta)., examples: [99] }

markov:
  initial: The state at time 0, or the probability of each state.
  down: The states in which the system has failed.
  transitions: Each is [from, to, rate]. A distribution in place of the rate means its hazard at the system's age.

replacement:
  plannedCost: The cost of a planned replacement.
  discountRate:
    description: "The continuous rate at which later costs are discounted, such as 0.05 /y."
    default: 0
  minor: { description: Failures whose repair leaves the unit as old as it was., title: Minor failures }
  major:
    description: "Failures that end in a replacement, unless a minimal repair succeeds."
    title: Major failures
  schedule:
    description: With age, each replacement restarts the clock. With block, the calendar is fixed.
    default: age

minor:
  life: The distribution of the time to the first minor failure.
  repairCost: The cost of each minimal repair.

major:
  life: The distribution of the time to the first major failure.
  replacementCost: The whole cost of a replacement after a failure.
  repairProbability: { description: The probability that a minimal repair succeeds., default: 0 }
  repairCost: The cost of a minimal repair after a major failure.

allocation:
  time: The mission time, for options that have a life.
  limits: The most of each resource, such as cost or weight, that the design may use.
  mixing: { description: "If true, one subsystem may hold unlike options.", default: false }
  subsystems: The subsystems, which are in series.

subsystems:
  name: What the results call this subsystem.
  k: { description: How many of its units must work., title: Needed (k), default: 1 }
  max:
    description: "The most units that it can hold. Without it, as many as the limits allow."
    title: Maximum
  options: The parts that it can be built of.

options:
  name: What the results call this part.
  reliability: { description: The probability that one unit works through the mission., choice: Life }
  unreliability: { description: The probability that one unit fails in the mission., choice: Life }
  life: { description: The distribution of the time to failure., choice: Life }
  uses: What one unit takes of each resource.
