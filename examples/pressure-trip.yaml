# A high-pressure trip: two of three transmitters, a logic solver, and two shutdown valves, of which one must close.
# The figures are made up, in the form that data sheets have. Only dangerous failures are in the model.
name: High-pressure trip
timeUnit: h
missionTime: 20 y
components:
  transmitter:
    count: 3
    failureRate: 400 FIT # 320 detected and 80 undetected
    diagnosticCoverage: 0.8
    mttr: 8
    tests: [{ every: 1 y }]
  solver:
    failureRate: 1000 FIT # 990 detected and 10 undetected
    diagnosticCoverage: 0.99
    mttr: 8
    tests: [{ every: 5 y }]
  valve:
    count: 2
    failureRate: 2000 FIT # all undetected
    mttr: 24
    tests:
      - { every: 3 mo, coverage: 0.6 } # a partial stroke
      - { every: 1 y } # a full stroke, with a leak test
commonCause:
  plugging: { of: [transmitter], beta: 0.05, betaDetected: 0.02 }
  fouling: { of: [valve], beta: 0.1 }
blocks:
  sensors: { kOutOfN: { k: 2, of: [transmitter] } }
  valves: { parallel: [valve] }
system: { series: [sensors, solver, valves] }
