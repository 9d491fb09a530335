"""Stable-Baselines3's PPO as a method of `compare` on `alerts`, in one table with the optimum and noma's own PPO.

Run it after `pip install './python[sb3]'`. An argument sets the steps.
"""

import copy
import sys

import torch
from stable_baselines3 import PPO

import nomarl
from nomarl.sb3 import NomaVecEnv

SCENARIO, SLOTS, ROUNDS = "alerts", 30, 20
torch.set_num_threads(1)


def sb3_ppo(envs, seed, steps):
    scaled = nomarl.VectorScaledObservation(envs)
    priced = nomarl.VectorLagrangianReward(scaled, multipliers=50)
    played = NomaVecEnv(priced)
    updater = nomarl.MultiplierUpdater(SCENARIO, multipliers=50)
    model = PPO("MlpPolicy", played, 3e-3, SLOTS, 480, 3, gamma=0.8, gae_lambda=0.7, ent_coef=0.02, seed=seed)
    # PPO plays whole batches, and a learner that passes its steps fails.
    batches = steps // (SLOTS * envs.num_envs)
    candidates = []
    for batch in range(1, batches + 1):
        model.learn(SLOTS * envs.num_envs, reset_num_timesteps=False)
        if (batches - batch) % (1 + batches // ROUNDS) == 0:
            priced.multipliers = updater.update(played.take_limits())
            actor = copy.deepcopy(torch.nn.Sequential(model.policy.mlp_extractor.policy_net, model.policy.action_net))
            candidates.append(lambda rows, actor=actor: actor(torch.from_numpy(scaled.scale(rows))).argmax(1).numpy())
    return candidates[len(candidates) // 2 :]


steps = float(sys.argv[1]) if len(sys.argv) > 1 else 3e6
methods = ["edf", "ppo", {"label": "SB3 PPO", "method": sb3_ppo}]
for row in nomarl.compare(SCENARIO, methods, steps=steps, model_free=True, out="sb3-report")["results"]:
    print(row["method"], row["throughput"], row["share_of_optimum"], row["confirmed"], row["error"] or "")
