components:
  a: { life: { type: weibull, shape: 2, scale: 1000 } }
  b: { life: { type: exponential, mean: 700 } }
  c: { life: { type: exponential, mean: 9000 } }
system: { series: [{ parallel: [a, b] }, c] }
