"""Each vehicle on an uplink learns its own Q-table, and the result is confirmed beside the central optimum.

Run it after `pip install './python[pettingzoo]'`. An argument sets the number of episodes.
"""

import sys

import numpy as np

import nomarl

SCENARIO = nomarl.scenario("uplink", packets=8, maxOutage=0.05)
EPISODES = int(sys.argv[1]) if len(sys.argv) > 1 else 9000
ROUNDS, DISCOUNT = 15, 0.5

env = nomarl.parallel_env(SCENARIO)
random = np.random.default_rng(1)
tables = {
    name: np.zeros((*(env.observation_space(name).high.astype(int) + 1), env.action_space(name).n))
    for name in env.possible_agents
}


def frozen():
    greedy = {name: table.argmax(axis=-1) for name, table in tables.items()}
    return nomarl.PerVehicle(lambda name, rows: greedy[name][tuple(rows.astype(int).T)])


def play(epsilon, bonus):
    """One episode of Q-learning, in which every vehicle gets the team's packets and a bonus for the payload's."""
    observations, _ = env.reset()
    while env.agents:
        rows = {name: tables[name][tuple(own.astype(int))] for name, own in observations.items()}
        actions = {
            name: random.integers(len(row)) if random.random() < epsilon else row.argmax() for name, row in rows.items()
        }
        observations, rewards, _, _, infos = env.step(actions)
        for name, row in rows.items():
            reward = rewards[name] + bonus * infos[name]["delivered"].sum()
            target = reward + DISCOUNT * tables[name][tuple(observations[name].astype(int))].max()
            row[actions[name]] += 0.1 * (target - row[actions[name]])


env.reset(seed=1)
candidates = []
# An outage comes too late to tell either vehicle what it did wrong. So the price of a payload's packet takes the
# multiplier's place, and as it rises the snapshots go from bold to safe.
for bonus in np.geomspace(0.5, 20, ROUNDS):
    for _ in range(EPISODES // ROUNDS):
        play(epsilon=0.3, bonus=bonus)
    candidates.append(frozen())

result = nomarl.confirm(SCENARIO, candidates, steps=3e5)
score = nomarl.evaluate(SCENARIO, result)
share = score["throughput"] / score["optimum"]
print(f"confirmed: {result['feasible']}; outage {score['outage'][0]:.4f}; {share:.1%} of the central optimum")
