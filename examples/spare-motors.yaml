# Six conveyors in a line share a store of spare motors. How many should it hold? The figures are made up.
name: Conveyor line
timeUnit: y
missionTime: 5 y
parameters:
  motors: 1
components:
  conveyor: { count: 6, mtbf: 4 y, mttr: 8 h, spare: motor }
spares:
  motor: { stock: motors, leadTime: { type: exponential, mean: 6 wk } }
downtimeCost: 400 /h
system:
  series: [conveyor]
