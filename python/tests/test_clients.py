"""The real Stable-Baselines3 and d3rlpy. They bring PyTorch, so these run only with --clients."""

import re
import subprocess
import sys
from pathlib import Path

import d3rlpy
import gymnasium
import pytest
from stable_baselines3 import DQN, PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import DummyVecEnv, SubprocVecEnv

import nomarl


def make_road():
    return gymnasium.make("nomarl/Noma-v0", scenario="road")


@pytest.mark.filterwarnings("error")
def test_every_example_passes_their_checker(examples):
    for name in examples:
        check_env(gymnasium.make("nomarl/Noma-v0", scenario=name).unwrapped)


@pytest.mark.parametrize("workers", [DummyVecEnv, SubprocVecEnv])
@pytest.mark.parametrize(
    ("agent", "options"),
    [(PPO, {"n_steps": 256, "learning_rate": 3e-3, "gamma": 0.3}), (DQN, {"learning_rate": 3e-3, "gamma": 0.0})],
)
def test_their_agents_learn_the_throughput_and_are_scored(agent, options, workers):
    envs = make_vec_env(make_road, n_envs=2, seed=1, vec_env_cls=workers, wrapper_class=nomarl.ScaledObservation)
    model = agent("MlpPolicy", envs, seed=1, **options).learn(6000)
    envs.close()
    scale = nomarl.ScaledObservation(make_road()).scale
    scored = nomarl.evaluate("road", lambda rows: model.predict(scale(rows), deterministic=True)[0])

    assert scored["exact"]
    assert scored["throughput"] > 15


def test_d3rlpy_takes_a_log_as_it_is():
    dataset = d3rlpy.dataset.MDPDataset(**nomarl.collect("road", 20_005))
    model = d3rlpy.algos.DiscreteCQLConfig(learning_rate=1e-3, gamma=0.0, batch_size=256).create()
    model.fit(dataset, 600, 600, logger_adapter=d3rlpy.logging.NoopAdapterFactory(), show_progress=False)

    assert nomarl.evaluate("road", model.predict)["throughput"] > 15


def test_the_example_is_confirmed_near_the_optimum(tmp_path):
    example = Path(__file__).parents[2] / "examples/sb3_ppo.py"
    printed = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    assert printed.startswith("confirmed: True")
    assert float(re.search(r"([\d.]+)% of", printed)[1]) > 90
