# What late channel reports cost, on a channel whose fades last several slots.
version: 1
name: Throughput against report delay
scenario: bursts
vary:
  reports.delay: [0, 1, 2, 4]
methods: [upper-bound, no-reports, link-adaptation, q-learning, ppo]
seeds: 2
