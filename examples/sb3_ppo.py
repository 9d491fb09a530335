"""Stable-Baselines3's PPO under a moving multiplier on `road`, confirmed and scored against the optimum.

Run it after `pip install './python[sb3]'`. An argument sets the number of rounds.
"""

import copy
import sys

import gymnasium
import torch
from stable_baselines3 import PPO

import nomarl
from nomarl.sb3 import NomaVecEnv

SCENARIO = "road"
ROUNDS = int(sys.argv[1]) if len(sys.argv) > 1 else 100
EPISODES, SLOTS = 512, 10

torch.set_num_threads(1)
scaled = nomarl.VectorScaledObservation(gymnasium.make_vec("nomarl/Noma-v0", num_envs=EPISODES, scenario=SCENARIO))


class GradedCost(gymnasium.vector.VectorWrapper):
    """Random play never delivers the payload, so at first each packet left costs something too."""

    price = 2.0

    def step(self, actions):
        observations, rewards, ended, truncated, info = self.env.step(actions)
        packets_left = 8 * (observations[:, 1] + 1)
        return observations, (rewards - self.price * ended * packets_left) / 10, ended, truncated, info


priced = nomarl.VectorLagrangianReward(scaled, multipliers=20)
graded = GradedCost(priced)
envs = NomaVecEnv(graded)
updater = nomarl.MultiplierUpdater(SCENARIO, multipliers=20, step=0.1)
model = PPO(
    "MlpPolicy", envs, n_steps=SLOTS, batch_size=1024, n_epochs=3, learning_rate=2e-3, gamma=1, gae_lambda=0.5, seed=1
)


def greedy(network):
    """A snapshot of the network as a function of raw observations, which later training does not change."""
    actor = copy.deepcopy(torch.nn.Sequential(network.mlp_extractor.policy_net, network.action_net))
    return lambda observations: actor(torch.from_numpy(scaled.scale(observations))).argmax(dim=1).numpy()


candidates = []
for done in range(ROUNDS):
    progress = done / ROUNDS
    graded.price = max(0.0, 2 - 5 * progress)
    model.ent_coef = 0.1 * (1 - progress) ** 2
    model.learn(4 * EPISODES * SLOTS, reset_num_timesteps=False)
    outages = envs.take_outages()
    if progress > 0.3:
        priced.multipliers = updater.update(outages)
        candidates.append(greedy(model.policy))

result = nomarl.confirm(SCENARIO, candidates, steps=2e6)
result.save("sb3-policy.json")
score = nomarl.evaluate(SCENARIO, result)
share = score["throughput"] / nomarl.solve(SCENARIO)["throughput"]
print(f"confirmed: {result['feasible']}; outage {score['outage'][0]:.4f}; {share:.1%} of the optimum")
