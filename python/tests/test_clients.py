"""The real Stable-Baselines3 and d3rlpy. They bring PyTorch, so these run only with --clients."""

import re
import subprocess
import sys
from pathlib import Path

import d3rlpy
import gymnasium
import numpy as np
import pytest
from stable_baselines3 import DQN, PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import DummyVecEnv, SubprocVecEnv

import nomarl
from nomarl.sb3 import NomaVecEnv


def test_their_ppo_is_a_method_of_compare_beside_ours(tmp_path):
    example = Path(__file__).parents[2] / "examples" / "sb3_method.py"
    done = subprocess.run([sys.executable, example, "2e5"], cwd=tmp_path, capture_output=True, text=True, check=True)
    rows = (tmp_path / "sb3-report" / "results.csv").read_text().splitlines()

    assert re.search(r"^SB3 PPO \d", done.stdout, re.MULTILINE)
    assert [row.split(",")[1] for row in rows[1:]] == ["optimal", "edf", "ppo", "SB3 PPO"]


def make_road():
    return gymnasium.make("nomarl/Noma-v0", scenario="road")


@pytest.mark.filterwarnings("error")
def test_every_example_passes_their_checker(examples):
    for name in examples:
        check_env(gymnasium.make("nomarl/Noma-v0", scenario=name).unwrapped)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["paper", "uplink", "lanes", "city"])
def test_box_actions_pass_their_checker(name):
    check_env(gymnasium.make("nomarl/Noma-v0", scenario=name, actions="box").unwrapped, skip_render_check=False)


@pytest.mark.filterwarnings("error")
def test_their_helper_makes_environments_by_name_and_draws_them():
    envs = make_vec_env("nomarl/Noma-v0", n_envs=2, env_kwargs={"scenario": "lanes"})
    envs.reset()

    assert envs.render().shape[2] == 3


def test_a_multiplier_is_set_through_wrappers_for_the_indices_given():
    vector = gymnasium.make_vec("nomarl/Noma-v0", num_envs=3, scenario="road")
    envs = NomaVecEnv(nomarl.VectorScaledObservation(nomarl.VectorLagrangianReward(vector, 0)))
    envs.set_attr("multipliers", 100)
    envs.env_method("set_multipliers", 200, indices=[2])
    envs.set_attr("multipliers", 0, indices=0)
    envs.reset()
    infos = [envs.step(np.zeros(3, int))[3] for _ in range(10)][-1]

    assert [info["episode"]["r"] for info in infos] == pytest.approx([0, -99, -198])
    assert [info["episode"]["l"] for info in infos] == [10] * 3
    assert envs.get_attr("multipliers", 2)[0].tolist() == [200]
    with pytest.raises(ValueError, match="only some indices"):
        envs.set_attr("render_mode", "ansi", indices=[1])


@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_episodes_of_separate_environments_are_summed_in_either_autoreset_mode(mode):
    separate = gymnasium.make_vec(
        "nomarl/Noma-v0", 3, "sync", {"autoreset_mode": gymnasium.vector.AutoresetMode(mode)}, scenario="alerts"
    )
    envs = NomaVecEnv(separate)
    envs.reset()
    for _ in range(2):
        observations, _, ended, infos = [envs.step(np.zeros(3, int)) for _ in range(30)][-1]

        assert ended.all()
        assert observations[:, 0].tolist() == [30] * 3
        assert [(info["terminal_observation"][0], info["episode"]["l"]) for info in infos] == [(0, 30)] * 3
        # Action 0 serves nobody, so all six of the first user's messages are lost on the way.
        assert envs.take_outages()[0] == envs.take_limits()[0] == pytest.approx(1)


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


@pytest.mark.parametrize(("name", "least"), [("sb3_ppo", 90), ("sb3_sac", 50), ("sb3_maskable_ppo", 50)])
def test_the_examples_are_confirmed(name, least, tmp_path):
    example = Path(__file__).parents[2] / f"examples/{name}.py"
    printed = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    assert printed.startswith("confirmed: True")
    assert float(re.search(r"([\d.]+)% of", printed)[1]) > least
