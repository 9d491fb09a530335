# What each decibel of transmit power buys: noma sweep examples/power-sweep.yaml --out power
version: 1
name: Throughput and outage against transmit power
scenario: road
vary:
  powerDbm: [20, 22, 24, 26, 28, 30, 32, 34]
methods: [optimal, bisection, oma, heuristic, safest, q-learning]
seeds: 3
