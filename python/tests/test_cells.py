"""Subchannels, the uplink, the other limits, boxes and masks."""

import gymnasium
import numpy as np
import pytest

import nomarl

USER = {"gain": 1e-7, "noiseDbm": -70, "packetBits": 1500, "rates": [0, 1, 2]}
PAIR = {
    "slots": 10,
    "slotSeconds": 0.001,
    "bandwidthHz": 1e6,
    "powerDbm": 30,
    "powerSplits": {"step": 0.01},
    "users": [USER | {"kind": "reliable", "packets": 8, "maxOutage": 0.1}, USER | {"kind": "throughput"}],
}


def make(scenario, **options):
    return gymnasium.make("nomarl/Noma-v0", scenario=scenario, **options)


def vector(scenario, count, **options):
    return gymnasium.make_vec("nomarl/Noma-v0", num_envs=count, scenario=scenario, **options)


def play(envs, policy):
    """The mean return of one episode in each, and each limit's mean."""
    observations, _ = envs.reset(seed=1)
    returns, limits, ended = 0, 0, [False]
    while not ended[0]:
        observations, rewards, ended, _, info = envs.step(policy(observations))
        returns, limits = returns + rewards, limits + info["limits"]
    return returns.mean(), limits.mean(axis=0)


@pytest.mark.parametrize("name", ["uplink", "lanes"])
def test_play_agrees_with_the_exact_score_of_every_limit(name, tmp_path):
    nomarl.solve(name, out=tmp_path / "optimal.json")
    policy = nomarl.load_policy(name, tmp_path / "optimal.json")[0][1]
    exact = nomarl.evaluate(name, policy)
    envs = nomarl.VectorLagrangianReward(vector(name, 20_000), 0)
    throughput, limits = play(envs, policy)

    assert throughput == pytest.approx(exact["throughput"], rel=0.01)
    assert limits == pytest.approx([limit["value"] for limit in exact["limits"]], rel=0.02, abs=0.003)

    envs.multipliers = 3
    stated = envs.unwrapped.limits
    spare = [
        (value - limit["limit"]) * (1 if limit["kind"] == "throughput" else -1)
        for value, limit in zip(limits, stated, strict=True)
    ]
    assert play(envs, policy)[0] == pytest.approx(throughput + 3 * sum(spare))


def test_a_starved_user_gets_a_higher_multiplier():
    limits = make("lanes").unwrapped.limits
    updater = nomarl.MultiplierUpdater("lanes", multipliers=1)
    moved = updater.update(np.zeros(len(limits)))

    assert {limit["kind"] for limit in limits} >= {"outage", "throughput"}
    assert (moved > 1).tolist() == [limit["kind"] == "throughput" for limit in limits]


def test_confirm_keeps_every_limit_of_a_plan(tmp_path):
    nomarl.solve("lanes", method="priced", effort=0.1, out=tmp_path / "plan.json")
    result = nomarl.confirm("lanes", [tmp_path / "plan.json"], steps=2e6)

    assert result["feasible"]
    assert nomarl.evaluate("lanes", result)["feasible"]


def test_a_user_who_is_named_twice_is_served_once():
    env = make("lanes", render_mode="ansi").unwrapped
    idle = env.action_space.nvec[0] - 1
    number = next(at for at, sent in enumerate(nomarl.action_table("lanes")) if max(sent["rates"]) > 0)
    shown = []
    for action in ([number, number], [number, idle]):
        env.reset(seed=1)
        env.step(action)
        shown.append(env.render())

    assert shown[0] == shown[1]


def test_near_points_give_near_actions():
    env = make(PAIR, actions="box").unwrapped
    table = nomarl.action_table(PAIR)
    points = np.tile([0.5, 0.0, 0.9, -0.5, 0.0, 0.9], (201, 1))
    points[:, 1] = np.linspace(-0.9, 0.9, 201)
    points[:, 4] = -points[:, 1]
    played = [table[number] for number in env.nearest_actions(points)]
    shares = np.array([sent["powers"][0] for sent in played])

    assert len({(sent["order"], *sent["rates"]) for sent in played}) == 1
    assert 0 <= np.diff(shares).min() <= np.diff(shares).max() < 0.021
    assert shares[-1] - shares[0] > 0.85


@pytest.mark.parametrize("name", ["road", "lanes"])
def test_a_function_of_points_is_scored_as_it_plays(name):
    envs = vector(name, 20_000, actions="box")
    point = np.random.default_rng(2).uniform(0, 1, envs.single_action_space.shape)

    def policy(rows):
        return np.tile(point, (len(rows), 1))

    assert play(envs, policy)[0] == pytest.approx(nomarl.evaluate(name, policy)["throughput"], rel=0.02)


def test_masks_leave_out_a_payload_that_has_arrived():
    env = make("road").unwrapped
    table = nomarl.action_table("road")
    waiting, arrived = env.masks_for([[5, 4], [5, 0]])

    assert any(table[number]["rates"][0] > 0 for number in np.flatnonzero(waiting))
    assert {table[number]["rates"][0] for number in np.flatnonzero(arrived)} == {0}


def test_masks_of_subchannels_lie_end_to_end():
    env = make("lanes").unwrapped
    env.reset(seed=1)

    assert env.action_masks().shape == (env.action_space.nvec.sum(),)
    assert all(part[-1] for part in np.split(env.action_masks(), 2))


def test_a_picture_shows_each_slot_that_is_played():
    env = make("city", render_mode="rgb_array")
    env.reset(seed=1)
    env.action_space.seed(1)
    before = env.render()
    env.step(env.action_space.sample())

    assert (before.dtype, before.shape[2]) == (np.uint8, 3)
    assert env.render().shape == before.shape
    assert (env.render() != before).any()


def test_the_delivery_bonus_pays_for_each_packet_of_a_payload_once():
    plain, paying = vector("lanes", 50), nomarl.VectorDeliveryBonus(vector("lanes", 50), 2)
    plain.reset(seed=1)
    paying.reset(seed=1)
    plain.action_space.seed(1)
    for _ in range(2):
        extra = np.zeros(50)
        for _ in range(4):
            actions = plain.action_space.sample()
            observations, rewards, *_ = plain.step(actions)
            extra += paying.step(actions)[1] - rewards
        assert extra.any()
        assert extra == pytest.approx(2 * (10 - observations[:, 1:3].sum(axis=1)))
        assert paying.step(actions)[1].tolist() == plain.step(actions)[1].tolist()


def test_a_user_with_a_rate_is_never_left_without_power():
    env = make(PAIR, actions="box").unwrapped
    sent, silent = env.nearest_actions([[1, 1, 1, -1, -1, 1], [1, 1, 1, -1, -1, -1]])

    assert list(nomarl.action_table(PAIR)[sent]["powers"]) == pytest.approx([0.99, 0.01])
    assert list(nomarl.action_table(PAIR)[silent]["powers"]) == [1, 0]
