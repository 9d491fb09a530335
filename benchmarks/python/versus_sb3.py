"""Our model-free `ppo` and `dqn` beside Stable-Baselines3's: steps a second, and time to 95% of the optimum, confirmed.

Both sides get one thread, two hidden layers of 64 on the same kind of inputs, the same batches and updates per step,
a cost that is graded at first, closing rounds at higher prices, and the same shares of the steps for learning and for
confirming. Ours is timed as a whole command; theirs without starting Python, PyTorch and Java. Java's compiler is free
to use another core, so ours is also given in processor time.
Name agents or scenarios to run only those. `tune` prints the search behind THEIR_BEST.
"""

import copy
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import gymnasium
import numpy as np
import torch
from stable_baselines3 import DQN, PPO

import nomarl
from nomarl.sb3 import NomaVecEnv

NOMA = Path(__file__).parents[2] / "noma"
SCENARIOS = ("road", "cqi")
BUDGETS = (1_000_000, 1_400_000, 2_000_000, 4_000_000)
SEEDS = range(5001, 5006)
TEST_SHARE, WARM_UP, GRADED_UNTIL, ROUNDS = 0.16, 0.35, 0.4, 40
LEAST_CONFIRM_SHARE, LEAST_CONFIRM_STEPS = 0.14, 400_000
CLOSING_PRICES = (1.5, 2, 3, 4, 6, 9)
SEARCH_ROUNDS = ROUNDS - len(CLOSING_PRICES)
SLOTS, PACKETS, TOP_RATE, FIRST_MULTIPLIER = 10, 16, 2, 40
GRID = {
    "ppo": {"rate": (1e-3, 2e-3, 5e-3), "exploration": (0.05, 0.15)},
    # A buffer keeps rewards at the multipliers of their day, so its length is worth a search.
    "dqn": {"rate": (5e-4, 2e-3, 5e-3), "exploration": (0.02, 0.1), "buffer_size": (20_000, 100_000, 1_000_000)},
}
THEIR_BEST = {
    "ppo": {"rate": 5e-3, "exploration": 0.15},
    "dqn": {"rate": 2e-3, "exploration": 0.1, "buffer_size": 100_000},
}


class Shaped(gymnasium.vector.VectorWrapper):
    """Shows each whole number as a row of steps, as our networks get it, and prices an outage."""

    def __init__(self, envs):
        super().__init__(envs)
        highest = [*envs.single_observation_space.high.astype(int), SLOTS * TOP_RATE]
        self.columns = np.repeat(np.arange(len(highest)), highest)
        self.levels = np.concatenate([np.arange(count) for count in highest])
        self.single_observation_space = gymnasium.spaces.Box(0, 1, self.levels.shape)
        self.multiplier, self.grading = FIRST_MULTIPLIER, 1.0

    def encode(self, rows):
        with_slack = np.column_stack([rows, TOP_RATE * rows[:, 0] - rows[:, 1]])
        return (with_slack[:, self.columns] > self.levels).astype(np.float32)

    def reset(self, **options):
        observations, info = self.env.reset(**options)
        return self.encode(observations), info

    def step(self, actions):
        observations, rewards, ended, truncated, info = self.env.step(actions)
        cost = info["cost"] * (1 - self.grading + self.grading * observations[:, 1] / PACKETS)
        return self.encode(observations), (rewards - self.multiplier * cost) / SLOTS, ended, truncated, info


def their_model(agent, envs, seed, rate, **shared):
    shared |= {"gamma": 1, "batch_size": 1025 if agent == "ppo" else 1024, "seed": seed, "learning_rate": rate}
    shared["policy_kwargs"] = {"net_arch": [64, 64], "activation_fn": torch.nn.ReLU}
    if agent == "ppo":
        return PPO("MlpPolicy", envs, n_steps=SLOTS, n_epochs=2, gae_lambda=0.5, **shared)
    return DQN("MlpPolicy", envs, train_freq=SLOTS, gradient_steps=8, target_update_interval=2048, **shared)


def greedy(model, encode):
    policy = model.policy
    layers = [policy.mlp_extractor.policy_net, policy.action_net] if isinstance(model, PPO) else policy.q_net.q_net
    frozen = copy.deepcopy(torch.nn.Sequential(*layers))
    return lambda rows: frozen(torch.from_numpy(encode(rows))).argmax(dim=1).numpy()


def clocks():
    """Wall time, and the processor time of this process and its children."""
    return np.array([time.perf_counter(), sum(os.times()[:4])])


def theirs(agent, scenario, steps, seed, rate, exploration, **options):
    started = clocks()
    shaped = Shaped(gymnasium.make_vec("nomarl/Noma-v0", num_envs=410 if agent == "ppo" else 205, scenario=scenario))
    envs = NomaVecEnv(shaped)
    model = their_model(agent, envs, seed, rate, **options)
    updater = nomarl.MultiplierUpdater(scenario, multipliers=FIRST_MULTIPLIER)
    confirming = max(LEAST_CONFIRM_SHARE * steps, LEAST_CONFIRM_STEPS)
    learning = (1 - TEST_SHARE) * steps - confirming
    candidates = []
    found = FIRST_MULTIPLIER
    for done in range(ROUNDS):
        left = max(0, 1 - done / SEARCH_ROUNDS)
        shaped.multiplier = found * (1 if done < SEARCH_ROUNDS else CLOSING_PRICES[done - SEARCH_ROUNDS])
        shaped.grading = float(np.clip(2 - 2 * (1 - left) / GRADED_UNTIL, 0, 1))
        model.lr_schedule = lambda _, left=left: rate * (0.1 + 0.9 * left)
        model.ent_coef = exploration * (0.02 + 0.98 * left)
        model.exploration_schedule = lambda _, left=left: exploration * left + max(0, 5 * left - 4)
        model.learn(int(learning * (done + 1) / ROUNDS) - model.num_timesteps, reset_num_timesteps=False)
        if 1 - left >= WARM_UP:
            candidates.append(greedy(model, shaped.encode))
            episodes = steps * TEST_SHARE / 2 // SLOTS // ROUNDS
            outage = nomarl.evaluate(scenario, candidates[-1], episodes, done, simulate=True, share=False)
            if done < SEARCH_ROUNDS:
                found = updater.update(outage["outage"])[0]
    result = nomarl.confirm(scenario, candidates, int(confirming + steps * TEST_SHARE / 2), seed=seed)
    return clocks() - started, share(scenario, result, result["feasible"])


def ours(agent, scenario, steps, seed):
    with tempfile.TemporaryDirectory() as folder:
        command = [NOMA, "train", scenario, "--agent", agent, "--black-box", "--json", "--out", folder]
        started = clocks()
        done = subprocess.run([*command, "--steps", str(steps), "--seed", str(seed)], capture_output=True, check=False)
        return clocks() - started, share(scenario, folder, json.loads(done.stdout)["feasible"])


def share(scenario, policy, confirmed):
    score = nomarl.evaluate(scenario, policy)
    return score["throughput"] / nomarl.solve(scenario)["throughput"] if confirmed and score["feasible"] else 0


def race(label, run, seed):
    """Raises the budget until it is within 5%, and returns the last run's steps a second and times."""
    for steps in BUDGETS:
        (seconds, busy), reached = run(steps, seed)
        print(f"  {label}, seed {seed}, {steps:,} steps: {seconds:.1f} s, {reached:.1%}", flush=True)
        if reached >= 0.95:
            return steps / seconds, seconds, busy
    return steps / seconds, np.inf, np.inf


def tune(agent):
    for values in itertools.product(*GRID[agent].values()):
        settings = dict(zip(GRID[agent], values, strict=True))
        results = [theirs(agent, scenario, BUDGETS[0], 1, **settings) for scenario in SCENARIOS]
        print(agent, settings, [f"{reached:.1%} in {times[0]:.0f} s" for times, reached in results], flush=True)


def compare(agent, scenario):
    """The sides take turns, so that a machine whose speed drifts favours neither."""
    sides = {
        f"{scenario}, our {agent}": partial(ours, agent, scenario),
        f"{scenario}, their {agent}": partial(theirs, agent, scenario, **THEIR_BEST[agent]),
    }
    turns = [[race(label, run, seed) for label, run in sides.items()] for seed in SEEDS]
    for label, (speed, seconds, busy) in zip(sides, np.median(turns, axis=0), strict=True):
        print(f"{label}: {speed:,.0f} steps/s; within 5% in {seconds:.1f} s, {busy:.1f} s of processor", flush=True)


def named(choices):
    return [choice for choice in choices if choice in sys.argv] or choices


if __name__ == "__main__":
    torch.set_num_threads(1)
    subprocess.run([NOMA, "--version"], check=True)
    for name in named(GRID):
        if "tune" in sys.argv:
            tune(name)
        else:
            for example in named(SCENARIOS):
                compare(name, example)
