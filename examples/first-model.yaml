# A first model: a pumping station whose parts fail and are repaired. The figures are made up, so put in your own.
name: Pumping station
timeUnit: h # of plain times and of the results; a figure may have its own unit, as below
missionTime: 5 y # how far to look ahead, unless --at says otherwise

# A name that can stand for any number. Try --set pumpRepair=24, or: sweep --vary pumpRepair=1d,2d,4d
parameters:
  pumpRepair: 2 d

# How each kind of part fails, and how long its repair takes. A part without `mttr` is never repaired.
components:
  supply:
    mtbf: 4 y # mean time between failures; or give failureRate: 0.25 /y
    mttr: 6 h # mean time to repair
  pump:
    count: 3 # three like units: pump.1, pump.2 and pump.3
    mtbf: 8 mo
    # For a part that wears out, put a life in place of `mtbf`. `bathtub fit` finds one from failure records.
    # life: { type: weibull, shape: 2.5, scale: 9 mo }
    mttr: pumpRepair
  filter:
    count: 2
    mtbf: 1 y
    mttr: 12 h

# Groups of parts, which may hold other groups.
blocks:
  pumps:
    kOutOfN: { k: 2, of: [pump] } # any two of the three are enough
  filters:
    parallel: [filter] # either is enough

# What must work for the station to work.
system:
  series: [supply, pumps, filters] # all of these

crews: 1 # one repair at a time; without this line, none has to wait
