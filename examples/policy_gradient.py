"""REINFORCE on the Lagrangian in NumPy alone, beside the optimum, the baselines and noma's learners, at three powers.

It writes the figure `throughput.pdf` and the LaTeX table `verdict.tex` to the folder `policy-gradient`. An argument
sets the steps.
"""

import sys

import numpy as np

import nomarl


def softmax(logits):
    weights = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def reinforce(envs, seed, steps):
    """A table of logits by slots left and packets left. Returns snapshots of the greedy policy, to be mixed."""
    random = np.random.default_rng(seed)
    slots, packets = envs.single_observation_space.high.astype(int)
    logits = np.zeros((slots + 1, packets + 1, envs.single_action_space.n))
    baseline = np.zeros(logits.shape[:2])
    batches = steps // (slots * envs.num_envs)
    multiplier, candidates = 40.0, []
    for batch in range(batches):
        done = batch / batches
        observations, _ = envs.reset()
        episode = []
        for _ in range(slots):
            state = tuple(observations.astype(int).T)
            chances = softmax(logits[state])
            actions = (chances.cumsum(axis=1)[:, :-1] < random.random((envs.num_envs, 1))).sum(axis=1)
            observations, rewards, _, _, info = envs.step(actions)
            # Random play seldom delivers the whole payload, so at first each of its packets earns a bonus.
            bonus = max(0, 4 - 10 * done) * info["delivered"][:, 0]
            episode.append((state, chances, actions, rewards + bonus - multiplier * info["cost"]))
        returns = 0
        for state, chances, actions, rewards in reversed(episode):
            returns = returns + rewards
            advantages = returns - baseline[state]
            visits = np.zeros(baseline.shape)
            np.add.at(visits, state, 1)
            np.add.at(baseline, state, 0.3 * advantages / visits[state])
            scores = np.eye(logits.shape[2])[actions] - chances
            np.add.at(
                logits, state, 0.5 * scores * (advantages / (1 + advantages.std()) / np.sqrt(visits[state]))[:, None]
            )
        # Shrinking the logits keeps the policy exploring, as an entropy bonus would.
        logits *= 1 - 0.02 * (1 - done) ** 2
        multiplier = np.clip(multiplier + 4 * (info["cost"].mean() - 0.8 * envs.max_outages[0]), 0, 60)
        if done > 0.4 and batch % (1 + batches // 20) == 0:
            greedy = logits.argmax(axis=2)
            candidates.append(lambda rows, greedy=greedy: greedy[tuple(rows.astype(int).T)])
    return candidates


mine = {"label": "REINFORCE", "method": reinforce, "num_envs": 256}
study = {
    "scenario": nomarl.scenario("road", packets=10, maxOutage=0.05),
    "vary": {"powerDbm": [27, 30, 33]},
    "methods": ["optimal", "link-adaptation", "near-far", "q-learning", mine],
    "settings": {"steps": float(sys.argv[1]) if len(sys.argv) > 1 else 2e6, "modelFree": True},
    "seeds": 3,
}
print(nomarl.sweep(study, out="policy-gradient")["report"])
