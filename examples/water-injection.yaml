# Two of three pump trains meet the demand. The figures are made up.
name: Water injection
timeUnit: h
missionTime: 10 y
components:
  pump:
    description: Multistage injection pump
    life: { type: weibull, beta: 2.5, eta: 1 y }
    repair: { type: lognormal, median: 48, errorFactor: 3 }
    crew: mechanics
    spare: pumpKits
    capacity: 50
    costs: { repair: 40000 }
  motor:
    mtbf: 5 y
    mttr: 3 d
    crew: electricians
    costs: { repair: 15000 }
  switchboard:
    failureRate: 4000 FIT
    mttr: 24
    crew: electricians
    priority: 1
blocks:
  train: { count: 3, shared: [switchboard], series: [switchboard, motor, pump] }
system: { parallel: [train] }
crews: { mechanics: 1, electricians: 1 }
spares:
  pumpKits: { stock: 1, leadTime: 90 d }
demand: 100
downtimeCost: 3000
