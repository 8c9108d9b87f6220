replacement:
  plannedCost: 15
  discountRate: 0.1
  minor: { life: { type: weibull, shape: 3, scale: 1.2 }, repairCost: 3 }
  major: { life: { type: weibull, shape: 2, scale: 4 }, replacementCost: 40, repairProbability: 0.6, repairCost: 10 }
