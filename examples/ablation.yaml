# Each learner with one technique switched off at a time, and with all of them off.
version: 1
name: Ablation
scenario: paper
methods:
  - q-learning
  - {method: q-learning, settings: {survey: false}}
  - {method: q-learning, settings: {thompson: false}}
  - {method: q-learning, settings: {relabel: false}}
  - {method: q-learning, settings: {replayEstimates: false}}
  - {method: q-learning, settings: {mixture: false}}
  - {method: q-learning, settings: {scaleFree: false}}
  - {method: q-learning, settings: {updater: pid}}
  - {method: q-learning, settings: {textbook: true}}
  - dqn
  - {method: dqn, settings: {relabel: false}}
  - {method: dqn, settings: {factored: false}}
  - {method: dqn, settings: {double: false}}
  - {method: dqn, settings: {duelling: false}}
  - {method: dqn, settings: {relativeErrors: false}}
  - {method: dqn, settings: {loss: huber}}
  - {method: dqn, settings: {textbook: true}}
seeds: [5001, 5002, 5003, 5004, 5005]
