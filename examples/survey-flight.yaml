# A twin-engined aircraft on a survey flight. It needs both engines only at take-off, its cameras only over the site, and
# its landing gear at both ends. The figures are made up.
name: Survey flight
timeUnit: h
components:
  engine: { count: 2, life: { type: weibull, shape: 1.4, scale: 9000 }, age: 1500 }
  generator: { count: 2, mtbf: 3000 }
  battery: { mtbf: 20000 }
  camera: { count: 3, mtbf: 400 }
  gear: { mtbf: 50000 }
commonCause:
  fuel: { of: [engine], beta: 0.02 }
blocks:
  power: { parallel: [generator, battery] }
  flying: { series: [parallel: [engine], power] }
phases:
  - { name: take-off, duration: 6 min, system: { series: [engine, power, gear] }, hazardFactors: { engine: 10, gear: 50, camera: 0 } }
  - { name: outbound, duration: 2, system: flying, hazardFactors: { camera: 0.1 } }
  - { name: survey, duration: 4, system: { series: [flying, kOutOfN: { k: 2, of: [camera] }] } }
  - { name: return, duration: 2, system: flying }
  - { name: landing, duration: 12 min, system: { series: [flying, gear] }, hazardFactors: { gear: 50 } }
