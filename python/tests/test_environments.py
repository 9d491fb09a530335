import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import nomarl
from nomarl._java import java_class


def make(scenario, **options):
    return gymnasium.make("nomarl/Noma-v0", scenario=scenario, **options)


@pytest.mark.filterwarnings("error")
def test_box_actions_pass_gymnasiums_checker():
    for name in ("paper", "uplink", "lanes", "city", "alerts", "flows", "junction"):
        check_env(make(name, actions="box").unwrapped)


@pytest.mark.filterwarnings("error")
def test_every_example_passes_gymnasiums_checker(examples):
    assert len(examples) >= 18
    for name in examples:
        check_env(make(name).unwrapped)


def test_python_and_java_play_the_same_episodes(examples):
    elsewhere = ("lanes", "rush", "city", "alerts", "updates", "flows", "junction")
    for name in (name for name in examples if name not in elsewhere):
        env = nomarl.LagrangianReward(make(name), 7)
        downlink = java_class("env.channel.NomaEnvironment")(java_class("env.channel.Scenarios").example(name))
        java = java_class("env.LagrangianReward")(downlink, env.multipliers.tolist())
        env.action_space.seed(1)
        for seed in (5, None):
            observation, _ = env.reset(seed=seed)
            state = java.reset(seed) if seed else java.reset()
            while state.slotsLeft() > 0:
                assert (
                    observation.tolist()
                    == np.float32([state.slotsLeft(), *state.backlogs(), *state.features()]).tolist()
                )
                action = env.action_space.sample()
                observation, reward, terminated, truncated, info = env.step(action)
                step = java.step(int(action))
                state = step.state()
                assert reward == pytest.approx(step.reward())
                assert (terminated, truncated, info["costs"].tolist()) == (step.terminated(), False, list(step.costs()))
                assert info["cost"] == sum(step.costs())


def test_a_vector_resets_on_the_step_after_the_end():
    envs = nomarl.VectorLagrangianReward(gymnasium.make_vec("nomarl/Noma-v0", num_envs=8, scenario="cqi"), 100)
    first, _ = envs.reset(seed=3)
    steps = [envs.step(np.zeros(8, int)) for _ in range(12)]

    assert [step[0][0, 0] for step in steps] == [9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 10, 9]
    assert [step[2].all() for step in steps] == [False] * 9 + [True, False, False]
    assert steps[9][1].tolist() == pytest.approx([-99] * 8)
    assert not steps[10][1].any()
    assert all(step[0] in envs.observation_space for step in steps)
    assert (envs.reset(seed=3)[0] == first).all()
    assert (envs.reset(seed=4)[0] != first).any()


def test_unseeded_environments_differ():
    assert make("drive").reset()[0].tolist() != make("drive").reset()[0].tolist()


@pytest.mark.parametrize("name", ["road", "feedback", "highway"])
def test_scaled_observations_span_about_minus_one_to_one(name):
    envs = nomarl.VectorScaledObservation(gymnasium.make_vec("nomarl/Noma-v0", num_envs=2000, scenario=name))
    observations, _ = envs.reset(seed=1)

    assert observations in envs.observation_space
    assert np.quantile(np.abs(observations), 0.99, axis=0).max() <= 1
    assert np.abs(observations).max(axis=0).min() > 0.8


def test_rendering_and_the_action_table_agree():
    env = pickle.loads(pickle.dumps(make("road", render_mode="ansi").unwrapped))
    env.reset(seed=1)
    number = nomarl.action_table("road").index({"order": "2>1", "powers": [0.3, 0.7], "rates": [2, 1]})
    env.step(number)

    assert env.render().startswith("order 2>1, powers 0.3/0.7, rates 2/1: user 1 ")


def test_updaters_raise_the_price_of_a_broken_limit():
    for rule in ("dual-ascent", "fixed-step", "pid"):
        updater = nomarl.MultiplierUpdater("three", rule, multipliers=5)
        up, down = updater.update([0.9, 0.0])
        assert up > 5 > down


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda env: make("raod"), "did you mean 'road'"),
        (lambda env: make({"slots": 3}), "'users' is missing"),
        (lambda env: make(3), "a path or a dict"),
        (lambda env: env.step(144), "numbered from 0 to 143"),
        (lambda env: env.step(0.5), "whole numbers"),
        (lambda env: nomarl.LagrangianReward(env, [1, 2]), "one per reliable user"),
        (lambda env: nomarl.solve("motorway", method="subgradient"), "a table holds at most"),
        (lambda env: nomarl.evaluate("road", lambda rows: [0] * (len(rows) + 1)), "one per observation"),
        (lambda env: nomarl.evaluate("road", lambda rows: rows[:, 0] - 20), "does not exist"),
        (lambda env: nomarl.evaluate("road", "nowhere.json"), "nowhere.json"),
        (lambda env: nomarl.confirm("road", []), "empty list"),
    ],
)
def test_bad_input_is_a_value_error_without_java_in_it(call, message):
    env = make("road").unwrapped
    env.reset()
    with pytest.raises(ValueError, match=message) as caught:
        call(env)
    assert "java" not in str(caught.value).lower()
    assert caught.value.__cause__ is None
