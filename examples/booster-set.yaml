name: Booster set
timeUnit: h
parameters:
  pumpRate: { type: lognormal, median: 1e-5, errorFactor: 3 } # from a handbook
  valveStuck: { type: beta, alpha: 1.5, beta: 400 }
components:
  pump: { count: 2, failureRate: pumpRate }
  valve: { unreliability: valveStuck }
  seal: # from the plant's own records
    life:
      type: weibull
      data: { failures: [21400, 30900, 38200, 44100, 52700], survivors: [30000, 45000, 60000, 60000] }
system:
  series: [valve, seal, { parallel: [pump] }]
