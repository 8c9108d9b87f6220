notes: [A shock starts the wear.]
markov:
  initial: { ok: 0.9, worn: 0.1 }
  down: [3]
  transitions: [[ok, worn, 0.02], [worn, 3, { type: weibull, shape: 2, scale: 50 }]]
