# How much of the traffic is delivered on time as the load grows, and how much do simple schedulers lose?
# Each message is worth 1, so the objective is the number of messages that are on time.
version: 1
name: Delivered share against load
scenario:
  slots: 40
  slotSeconds: 0.001
  bandwidthHz: 1e6
  powerDbm: 30
  superposedUsers: 2
  powerSplits: [[0, 1], [0.2, 0.8], [0.8, 0.2], [1, 0]]
  users:
    - {kind: reliable, packets: 2, weight: 1, traffic: {deadline: 3}, gainDb: -78, noiseDbm: -70, packetBits: 1500, rates: [0, 1, 2]}
    - {kind: reliable, packets: 2, weight: 1, traffic: {deadline: 4}, gainDb: -90, noiseDbm: -70, packetBits: 1500, rates: [0, 1, 2]}
vary:
  probability: [0.1, 0.3, 0.5, 0.7, 0.9] # of a message in each slot, for each user
methods: [optimal, edf, largest-debt-first, planner]
settings: {steps: 2e5}
seeds: 3
