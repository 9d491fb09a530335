"""One agent per vehicle."""

import numpy as np
import pytest
from pettingzoo.test import parallel_api_test

import nomarl

pytestmark = pytest.mark.filterwarnings("ignore:the policy drops")


def choice(env, vehicle, **wanted):
    return env.action_tables[vehicle].index({"subchannel": 1, **wanted})


def played(name, env, actions):
    """The transmission that these vehicles' actions make in the first slot."""
    policy = nomarl.PerVehicle(lambda vehicle, rows: np.full(len(rows), actions.get(vehicle, 0)))
    ((_, central),) = nomarl.load_policy(name, policy)
    env.reset(seed=1)
    return nomarl.action_table(name)[central(env.state()[None])[0]]


@pytest.mark.parametrize("name", ["uplink", "alerts", "junction"])
def test_pettingzoo_accepts_it(name):
    parallel_api_test(nomarl.parallel_env(name), num_cycles=60)


def test_a_vehicle_sees_only_its_own_columns():
    assert nomarl.parallel_env("flows").observation_names["vehicle_2"] == [
        "slots_left",
        "backlog_2",
        "due_2",
        "packets_2_2",
        "due_2_2",
        "next_2",
    ]


def test_the_nearest_split_is_played_and_the_strongest_signal_is_decoded_first():
    env = nomarl.parallel_env("road")
    weak, strong = choice(env, "vehicle_1", power=0.1, rate=2), choice(env, "vehicle_2", power=1.0, rate=1)

    assert played("road", env, {"vehicle_1": weak, "vehicle_2": strong})["order"] == "2>1"
    middle = {
        "vehicle_1": choice(env, "vehicle_1", power=0.9, rate=2),
        "vehicle_2": choice(env, "vehicle_2", power=0.5, rate=1),
    }
    assert played("road", env, middle) == {"order": "1>2", "powers": [0.7, 0.3], "rates": [2, 1]}


def test_on_an_uplink_the_gain_counts_towards_strength():
    for gains, order in (((-60, -80), "1>2"), ((-80, -60), "2>1")):
        cell = nomarl.scenario("uplink", {"users.1.gainDb": gains[0], "users.2.gainDb": gains[1]})
        env = nomarl.parallel_env(cell)

        assert (
            played(cell, env, {name: choice(env, name, power=1.0, rate=1) for name in env.possible_agents})["order"]
            == order
        )


def test_too_many_on_a_subchannel_collide():
    env = nomarl.parallel_env("lanes")
    env.reset(seed=1)
    everyone = {name: choice(env, name, power=1.0, rate=1) for name in env.possible_agents}
    *_, collided = env.step(everyone)
    *_, alone = env.step({**dict.fromkeys(everyone, 0), "vehicle_2": everyone["vehicle_2"]})

    assert not collided["vehicle_1"]["acks"].any()
    assert [info["ack"] for info in alone.values()] == [False, True, False, False]


def test_a_policy_per_vehicle_scores_what_the_environment_plays():
    env = nomarl.parallel_env("uplink")
    fixed = {name: choice(env, name, power=1.0, rate=2) for name in env.possible_agents}
    score = nomarl.evaluate("uplink", nomarl.PerVehicle(lambda name, rows: np.full(len(rows), fixed[name])))
    env.reset(seed=1)
    total = 0
    for _ in range(400):
        env.reset()
        while env.agents:
            total += env.step(fixed)[1]["vehicle_1"]

    assert score["exact"]
    assert total / 400 == pytest.approx(score["throughput"], abs=0.5)
