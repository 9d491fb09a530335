"""Gymnasium's own conventions: autoreset modes, `np_random` and rendering."""

import copy

import gymnasium
import numpy as np
import pytest

import nomarl


def wrapped(env):
    return nomarl.VectorLagrangianReward(nomarl.VectorDeliveryBonus(env, 2), 3)


def singles(wrappers):
    return [lambda wrap=wrap: wrap(gymnasium.make("nomarl/Noma-v0", scenario="lanes")) for wrap in wrappers]


@pytest.mark.skipif(not hasattr(gymnasium.vector, "AutoresetMode"), reason="this Gymnasium has one autoreset mode")
@pytest.mark.parametrize("mode", ["SameStep", "NextStep"])
def test_wrappers_pay_every_slot_of_episodes_that_end_at_different_times(mode):
    makers = singles([lambda env: env, lambda env: gymnasium.wrappers.TimeLimit(env, 3)])
    envs = wrapped(gymnasium.vector.SyncVectorEnv(makers, autoreset_mode=gymnasium.vector.AutoresetMode(mode)))
    twins = [nomarl.LagrangianReward(make(), 3) for make in makers]
    envs.reset(seed=1)
    envs.action_space.seed(1)
    shown = [twin.reset(seed=1 + lane)[0] for lane, twin in enumerate(twins)]
    resting, in_last_slots = [False, False], 0
    for _ in range(120):
        actions = envs.action_space.sample()
        rewards = envs.step(actions)[1]
        for lane, twin in enumerate(twins):
            if resting[lane]:
                resting[lane] = False
                assert rewards[lane] == 0
                continue
            observation, reward, terminated, truncated, _ = twin.step(actions[lane])
            delivered = (shown[lane] - observation)[1:3].sum()
            assert rewards[lane] == pytest.approx(reward + 2 * delivered)
            shown[lane] = observation
            if terminated or truncated:
                shown[lane], resting[lane] = twin.reset()[0], mode == "NextStep"
                in_last_slots += delivered
    assert in_last_slots > 0


@pytest.mark.parametrize("make", [gymnasium.make, gymnasium.make_vec])
def test_assigning_np_random_decides_the_next_episodes(make):
    env = make("nomarl/Noma-v0", scenario="drive")
    env.reset(seed=1)

    def two_starts(seed):
        env.np_random = np.random.default_rng(seed)
        return [copy.deepcopy(env).reset()[0].tolist(), env.reset()[0].tolist(), env.reset()[0].tolist()]

    copied, first, second = two_starts(5)

    assert copied == first != second
    assert two_starts(5)[1:] == [first, second]
    assert two_starts(6)[1] != first


def test_a_picture_draws_a_transmission_on_its_own_subchannel():
    env = gymnasium.make("nomarl/Noma-v0", scenario="lanes", render_mode="rgb_array")
    idle = env.action_space.nvec[0] - 1
    number = next(at for at, sent in enumerate(nomarl.action_table("lanes")) if max(sent["rates"]) > 0)
    bands = []
    for action in ([number, idle], [idle, number], [number, number]):
        env.reset(seed=1)
        env.step(action)
        bands.append([band.tolist() for band in np.split(env.render()[16:128], 2)])

    assert bands[0][0] != bands[0][1]
    assert bands[1] == bands[0][::-1]
    assert bands[2] == bands[0]
