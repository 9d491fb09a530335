"""sb3-contrib's MaskablePPO on the two subchannels and three limits of `lanes`, confirmed and scored.

Run it after `pip install './python[sb3]'`. An argument sets the seed.
"""

import copy
import sys

import gymnasium
import numpy as np
import torch
from sb3_contrib import MaskablePPO

import nomarl
from nomarl.sb3 import NomaVecEnv

SCENARIO = "lanes"
SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 1
ROUNDS, EPISODES, SLOTS = 40, 1024, 4

torch.set_num_threads(1)
torch.distributions.Distribution.set_default_validate_args(False)
vector = gymnasium.make_vec("nomarl/Noma-v0", num_envs=EPISODES, scenario=SCENARIO)
shaped = nomarl.VectorDeliveryBonus(vector, 8)
scaled = nomarl.VectorScaledObservation(shaped)
first = [10 if limit["kind"] == "outage" else 4 for limit in vector.limits]
priced = nomarl.VectorLagrangianReward(scaled, multipliers=first)
envs = NomaVecEnv(gymnasium.wrappers.vector.TransformReward(priced, lambda rewards: rewards / 20))
updater = nomarl.MultiplierUpdater(SCENARIO, multipliers=first, step=0.1)
model = MaskablePPO(
    "MlpPolicy", envs, n_steps=SLOTS, batch_size=512, n_epochs=2, learning_rate=3e-3, gamma=1, gae_lambda=0.6, seed=SEED
)


def greedy(network):
    """A snapshot that takes each subchannel's likeliest transmission among those that the mask allows."""
    actor = copy.deepcopy(torch.nn.Sequential(network.mlp_extractor.policy_net, network.action_net))

    def choose(observations):
        logits = actor(torch.from_numpy(scaled.scale(observations))).detach().numpy()
        allowed = np.where(vector.masks_for(observations), logits, -np.inf)
        return allowed.reshape(len(observations), len(vector.single_action_space), -1).argmax(axis=2)

    return choose


candidates = []
for done in range(ROUNDS):
    shaped.bonus = 8 * max(0.25, 1 - 2 * done / ROUNDS)
    model.ent_coef = 0.05 * (1 - done / ROUNDS) ** 2
    model.learn(4 * EPISODES * SLOTS, reset_num_timesteps=False)
    values = envs.take_limits()
    if done > ROUNDS / 4:
        priced.multipliers = np.minimum(30, updater.update(values))
        candidates.append(greedy(model.policy))

result = nomarl.confirm(SCENARIO, candidates, steps=2e6, seed=SEED)
result.save("maskable-policy.json")
score = nomarl.evaluate(SCENARIO, result)
print(f"confirmed: {result['feasible']}; {score['shareOfOptimum'] or 0:.1%} of the optimum")
