# Two feed pumps, of which one is enough. They wear, so how often should they be serviced? The figures are made up.
name: Feed pumps
timeUnit: h
missionTime: 5 y
parameters:
  interval: 6 mo
  repairCost: 9000
components:
  pump:
    count: 2
    life: { type: weibull, shape: 2.5, scale: 1 y }
    mttr: 2 d
    service: { every: interval }
    costs: { repair: repairCost, service: 2000 }
downtimeCost: 1500 /h
system:
  parallel: [pump]
