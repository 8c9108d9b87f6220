allocation:
  time: 100
  limits: { cost: 20, weight: 24 }
  mixing: true
  subsystems:
    - name: pump
      k: 2
      max: 4
      options:
        - { name: plain, reliability: 0.9, uses: { cost: 2, weight: 5 } }
        - { name: sealed, unreliability: 0.03, uses: { cost: 5, weight: 3 } }
    - name: valve
      options: [{ name: ball, life: { type: weibull, shape: 2, scale: 400 }, uses: { cost: 3, weight: 2 } }]
