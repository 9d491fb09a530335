"""Steps a second through the Python package, and its memory over 100 million steps."""

import resource
import tempfile
import time

import gymnasium
import numpy as np

import nomarl


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def single(scenario, steps=500_000):
    env = gymnasium.make("nomarl/Noma-v0", scenario=scenario)
    actions = np.random.default_rng(1).integers(env.action_space.n, size=steps).tolist()
    env.reset(seed=1)
    started = time.perf_counter()
    for action in actions:
        if env.step(action)[2]:
            env.reset()
    print(f"{scenario}, one environment: {steps / (time.perf_counter() - started):,.0f} steps/s")


def vector(scenario, count=1024, steps=100_000_000):
    envs = gymnasium.make_vec("nomarl/Noma-v0", num_envs=count, scenario=scenario)
    envs.action_space.seed(1)
    actions = [envs.action_space.sample() for _ in range(64)]
    envs.reset(seed=1)
    started, played, peaks = time.perf_counter(), 0, []
    while played < steps:
        if envs.step(actions[played // count % 64])[2][0]:
            envs.reset()
        played += count
        if played >= (len(peaks) + 1) * steps / 5:
            peaks.append(round(peak_megabytes()))
    rate = played / (time.perf_counter() - started)
    print(f"{scenario}, {count} environments: {rate:,.0f} steps/s; peak MB after each fifth: {peaks}")


def rate(envs, steps):
    actions = envs.action_space.sample()
    envs.reset(seed=1)
    started = time.perf_counter()
    for _ in range(steps // envs.num_envs):
        if envs.step(actions)[2][0]:
            envs.reset()
    return steps / (time.perf_counter() - started)


def as_a_method(scenario, count, steps=1_000_000, turns=7):
    """A method's environment beside a bare one. They take turns, so a drift in speed favours neither."""

    def learn(envs, seed, budget):
        bare = gymnasium.make_vec("nomarl/Noma-v0", num_envs=count, scenario=scenario)
        ratios = [rate(envs, steps) / rate(bare, steps) for _ in range(turns)]
        print(f"{scenario}, {count} environments of a method: {np.median(ratios):.0%} of a bare one's speed")
        return "random"

    with tempfile.TemporaryDirectory() as folder:
        method = {"label": "timed", "method": learn, "num_envs": count}
        nomarl.sweep({"scenario": scenario, "methods": [method], "settings": {"steps": 2 * turns * steps}}, folder)


for lanes in (64, 1024):
    as_a_method("road", lanes)
for name in ("road", "cqi"):
    single(name)
    vector(name)
vector("city", steps=20_000_000)
