# The platoon with more and more reliable users.
version: 1
name: Throughput against the number of reliable users
scenario: platoon
vary:
  reliableUsers: [1, 2, 3, 4]
methods: [optimal, heuristic, q-learning, dqn]
seeds: 3
