components:
  a: { life: { type: exponential, mean: 100 }, repair: { type: exponential, mean: 5 } }
  b: { life: { type: exponential, mean: 400 }, repair: { type: exponential, mean: 60 } }
crews: 1
system: { parallel: [a, b] }
