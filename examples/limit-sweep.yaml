# What does a tighter outage limit cost, and how close does Q-learning stay to the optimum?
version: 1
name: Throughput against the outage limit
scenario: road
vary:
  maxOutage: [0.001, 0.003, 0.01, 0.03, 0.1]
methods: [optimal, bisection, order-1>2, q-learning]
seeds: 10
