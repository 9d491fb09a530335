"""Stable-Baselines3's SAC chooses a continuous power on `paper`, and is confirmed and scored against the optimum.

Run it after `pip install './python[sb3]'`. An argument sets the seed.
"""

import copy
import sys

import gymnasium
import torch
from stable_baselines3 import SAC

import nomarl
from nomarl.sb3 import NomaVecEnv

LINK = {"gain": 1e-6, "noiseDbm": -70, "packetBits": 1500, "rates": [0, 1, 2, 3, 4]}
SCENARIO = {
    "slots": 4,
    "slotSeconds": 0.001,
    "bandwidthHz": 1e6,
    "powerDbm": 30,
    "powerSplits": {"step": 0.01},
    "users": [LINK | {"kind": "reliable", "packets": 13, "maxOutage": 0.1}, LINK | {"kind": "throughput"}],
}
SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 1
ROUNDS, EPISODES, STEPS_A_ROUND = 40, 32, 6400

torch.set_num_threads(1)
vector = gymnasium.make_vec("nomarl/Noma-v0", num_envs=EPISODES, scenario=SCENARIO, actions="box")
scaled = nomarl.VectorScaledObservation(nomarl.VectorDeliveryBonus(vector, 1.5))
priced = nomarl.VectorLagrangianReward(scaled, multipliers=0)
envs = NomaVecEnv(gymnasium.wrappers.vector.TransformReward(priced, lambda rewards: rewards / 4))
updater = nomarl.MultiplierUpdater(SCENARIO, multipliers=1, step=0.1)
# A short memory soon forgets the rewards of earlier multipliers.
model = SAC(
    "MlpPolicy",
    envs,
    learning_rate=2e-3,
    buffer_size=40_000,
    learning_starts=4 * STEPS_A_ROUND,
    gradient_steps=2,
    gamma=1,
    tau=0.02,
    ent_coef="auto_0.1",
    policy_kwargs={"net_arch": [64, 64]},
    seed=SEED,
)


def greedy(actor):
    """A snapshot of the actor's likeliest point, as a function of raw observations."""
    frozen = copy.deepcopy(torch.nn.Sequential(actor.latent_pi, actor.mu, torch.nn.Tanh())).requires_grad_(False)
    return lambda observations: frozen(torch.from_numpy(scaled.scale(observations))).numpy()


candidates = []
for done in range(ROUNDS):
    model.target_entropy = 3 - 7 * done / ROUNDS
    model.learn(STEPS_A_ROUND, reset_num_timesteps=False)
    if done > ROUNDS / 4:
        candidates.append(greedy(model.actor))
        tried = nomarl.evaluate(SCENARIO, candidates[-1], episodes=1000, seed=done, simulate=True, share=False)
        priced.multipliers = updater.update(tried["outage"])

result = nomarl.confirm(SCENARIO, candidates, steps=1e6, seed=SEED)
result.save("sac-policy.json")
score = nomarl.evaluate(SCENARIO, result)
print(f"confirmed: {result['feasible']}; {score['shareOfOptimum'] or 0:.1%} of the optimum")
