# A feed-water line. The pump's life is fitted to pump-failures.csv; the other figures are made up.
name: Feed water
timeUnit: h
missionTime: 4000
components:
  pump:
    life: { type: weibull, shape: 2.22716, scale: 13255.1 }
  filter:
    count: 2
    life: { type: lognormal, mu: 9.4, sigma: 0.8 }
  controller:
    life: { type: exponential, rate: 2.0e-6 }
system:
  series:
    - parallel: [filter]
    - pump
    - controller
