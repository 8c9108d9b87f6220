# Two feed pumps, of which one is enough. How often should they be serviced, and how many rotors be kept in stock?
# The figures are made up.
name: Feed pumps
timeUnit: h
missionTime: 5 y
parameters:
  interval: 6 mo
  stock: 1
components:
  pump:
    count: 2
    life: { type: weibull, shape: 2.5, scale: 1 y }
    mttr: 2 d
    service: { every: interval }
    spare: rotor
    costs: { repair: 9000, service: 2000 }
spares:
  rotor: { stock: stock, leadTime: 6 wk }
downtimeCost: 1500 /h
system:
  parallel: [pump]
