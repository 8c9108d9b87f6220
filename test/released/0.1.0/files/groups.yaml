components:
  pump: { count: 3, life: { type: exponential, mean: 900 }, dormancy: 0.25 }
  fan: { count: 3, life: { type: exponential, rate: 4.0e-4 } }
  rope: { count: 2, life: { type: weibull, shape: 2, scale: 1500 } }
system:
  series:
    - standby: { of: [pump], active: 2, switch: 0.95 }
    - loadSharing: { k: 2, of: [fan], factors: [1, 1.5], effect: hazard }
    - loadSharing: { of: [rope], factors: [1, 2], effect: ageing }
