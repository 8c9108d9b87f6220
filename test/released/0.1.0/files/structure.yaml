# Made-up data. Every distribution and static block; Kühlung 冷却
$schema: node_modules/bathtub/dist/schema.json
version: 1
name: Kühlkreis
timeUnit: h
missionTime: 400
notes: [The figures are made up.]
components:
  pump: { count: 3, life: { type: weibull, shape: 1.25, scale: 2000, location: 20 } }
  valve: { count: 2, life: { type: exponential, rate: 1.0e-4 } }
  motor: &motor { life: { type: lognormal, mu: 7.5, sigma: 0.8 } }
  old motor: { <<: *motor, age: 300, hazardFactor: 1.5 }
  belt: { life: { type: gamma, shape: 2.5, scale: 600 } }
  brush: { life: { type: normal, mean: 1500, sd: 600 } }
  seal: { life: { type: uniform, min: 100, max: 5000 } }
  battery: { life: { type: fixed, value: 2500 } }
  board: { life: { type: hazard, points: [[0, 3.0e-4], [100, 1.0e-4], [900, 1.0e-4], [900, 5.0e-4]] } }
  relay: { reliability: 0.999 }
  fuse: { unreliability: 2.0e-3 }
commonCause:
  silt: { of: [valve], beta: 0.05 }
blocks:
  drive:
    network:
      from: in
      to: 9
      directed: true
      edges: [[in, 1, motor], [in, 2, old motor], [1, 2, seal], [1, 9, belt], [2, 9, brush]]
system:
  series:
    - { kOutOfN: { k: 2, of: [pump] } }
    - { parallel: [valve] }
    - { parallel: [board, { series: [battery, fuse] }] }
    - drive
    - relay
