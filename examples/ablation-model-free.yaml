# The model-free learners with their defaults, without some of what those add to the papers, and without all of it.
version: 1
name: Model-free ablation
scenario: road
settings: {modelFree: true}
methods:
  - q-learning
  - {method: q-learning, settings: {cachedGreedy: false}}
  - {method: q-learning, settings: {forgetting: 0}}
  - {method: q-learning, settings: {slack: false}}
  - {method: q-learning, settings: {textbook: true}}
  - dqn
  - {method: dqn, settings: {slack: false}}
  - {method: dqn, settings: {textbook: true}}
  - ppo
  - {method: ppo, settings: {slack: false}}
  - {method: ppo, settings: {regrade: false}}
  - {method: ppo, settings: {textbook: true}}
seeds: [5001, 5002, 5003, 5004, 5005]
