replacement:
  plannedCost: 10
  discountRate: 0.1
  schedule: block
  major: { life: { type: weibull, shape: 3, scale: 2 }, replacementCost: 60 }
