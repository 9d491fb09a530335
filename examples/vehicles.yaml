# What each further reliable vehicle costs, when the transmitter gets a three-level SNR report from each.
version: 1
name: Throughput against the number of vehicles
scenario:
  slots: 10
  slotSeconds: 0.001
  bandwidthHz: 1000000
  powerDbm: 30
  superposedUsers: 2
  powerSplits: [[0.1, 0.9], [0.3, 0.7], [1, 0]]
  reports: {delay: 0, snrThresholdsDb: [12, 21]}
  users:
    - {kind: reliable, packets: 4, maxOutage: 0.01, gainDb: -76, noiseDbm: -70, packetBits: 1650, rates: [0, 1, 2]}
    - {kind: throughput, gainDb: -72, noiseDbm: -70, packetBits: 1650, rates: [0, 1, 2]}
vary:
  reliableUsers: [1, 2, 3]
methods: [optimal, no-reports, link-adaptation, q-learning, dqn]
seeds: 2
