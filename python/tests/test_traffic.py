"""Queues of messages, ages and weights."""

import gymnasium
import numpy as np
import pytest

import nomarl
from nomarl._java import java_class

LINK = {"gain": 2e-8, "noiseDbm": -70, "packetBits": 1500, "rates": [0, 1, 2]}
CELL = {"slots": 8, "slotSeconds": 0.001, "bandwidthHz": 1e6, "powerDbm": 30, "powerSplits": [[0.1, 0.9], [1, 0]]}
BURSTS = {"probability": 0.5, "minGap": 2, "deadline": 3}
# Every kind of user, with and without a limit. The status user comes first in the file, but not in an observation.
MIXED = CELL | {
    "superposedUsers": 2,
    "maxEnergyJoules": 0.008,
    "users": [
        LINK | {"kind": "status", "maxMeanAge": 3, "weight": 0.5},
        LINK | {"kind": "reliable", "packets": 2, "weight": 2, "traffic": {"period": 3, "offset": 1, "deadline": 2}},
        LINK | {"kind": "reliable", "packets": [1, 3], "maxOutage": 0.4, "traffic": BURSTS},
        LINK | {"kind": "throughput", "weight": 0.25, "minThroughput": 0.5},
    ],
}
# Features lie between the backlogs and the queues' details, and each zone has a limit of its own.
ZONED = CELL | {
    "pathLoss": {"model": "power-law", "exponent": 3, "referenceGain": 0.01},
    "users": [
        {key: value for key, value in LINK.items() if key != "gain"}
        | {"kind": "reliable", "packets": 2, "maxOutage": 0.2, "traffic": BURSTS}
        | {"distanceMeters": [50, 150], "zonesMeters": [100]},
        LINK | {"kind": "throughput"},
    ],
}
NAMED = {"mixed": MIXED, "zoned": ZONED, "two subchannels": MIXED | {"subchannels": 2}}


def make(scenario, **options):
    return gymnasium.make("nomarl/Noma-v0", scenario=scenario, **options)


def vector(scenario, count):
    return gymnasium.make_vec("nomarl/Noma-v0", num_envs=count, scenario=scenario)


def episodes(envs, policy):
    """Each episode's return, and its totals of what `info` holds."""
    observations, _ = envs.reset(seed=1)
    totals, ended = dict.fromkeys(["return", "costs", "cost", "limits", "delivered"], 0), [False]
    while not ended[0]:
        observations, rewards, ended, _, info = envs.step(policy(observations))
        assert observations in envs.observation_space
        totals = {key: total + (info | {"return": rewards})[key] for key, total in totals.items()}
    return totals


def assert_mean(samples, exact):
    margin = 4.5 * samples.std(axis=0) / np.sqrt(len(samples)) + 1e-9
    assert np.shape(exact) == samples.shape[1:]
    assert np.all(np.abs(samples.mean(axis=0) - exact) <= margin)


@pytest.mark.parametrize("name", ["alerts", "updates", "flows", "junction", *NAMED])
def test_every_step_is_that_of_javas_environment(name):
    env = make(NAMED.get(name, name)).unwrapped
    problem = env.scenario.problem
    java = java_class("env.channel.NomaEnvironment")(env.scenario.session.scenario())
    stated = list(problem.statedLimits())
    env.action_space.seed(1)
    for seed in (5, None):
        observation, _ = env.reset(seed=seed)
        state = java.reset(seed) if seed else java.reset()
        while state.slotsLeft() > 0:
            row = []
            java_class("env.internal.tables.ObservationRows").write(problem, state, row.append)
            assert observation.tolist() == np.float32(row).tolist()
            action = env.action_space.sample()
            observation, reward, _, _, info = env.step(action)
            step = java.step(problem.sent(np.reshape(action, -1).tolist().__getitem__))
            state = step.state()
            assert reward == pytest.approx(step.reward())
            assert info["costs"] == pytest.approx(np.array(problem.outages(step.costs())))
            assert info["limits"] == pytest.approx(np.array(problem.contributions(step.costs()))[stated])


def test_columns_are_named_and_only_stated_limits_are_listed():
    env = make(MIXED).unwrapped
    names = "slots_left backlog_2 backlog_3 age_1 due_2 next_2 due_3 packets_3_2 due_3_2 next_3"

    assert env.observation_names == names.split()
    assert [(limit["kind"], limit.get("user")) for limit in env.limits] == [
        ("outage", 3),
        ("age", 1),
        ("throughput", 4),
        ("energy", None),
    ]
    assert make("flows").unwrapped.limits == []


@pytest.mark.parametrize("name", ["flows", "mixed", "zoned"])
def test_the_optimum_as_functions_is_scored_exactly_and_plays_as_it_is_scored(name, tmp_path):
    scenario = NAMED.get(name, name)
    solved = nomarl.solve(scenario, out=tmp_path / "optimal.json")
    parts = nomarl.load_policy(scenario, tmp_path / "optimal.json")
    policy = parts[0][1]
    exact = nomarl.evaluate(scenario, policy, share=False)
    envs = nomarl.VectorLagrangianReward(vector(scenario, 1000), 3)
    played = episodes(envs, policy)
    spare = [
        (limit["limit"] - limit["value"]) * (-1 if limit["kind"] == "throughput" else 1) for limit in exact["limits"]
    ]

    assert exact["exact"]
    assert_mean(played["return"], exact["objective"] + 3 * sum(spare))
    assert_mean(played["costs"], exact["outage"])
    assert_mean(played["cost"], sum(exact["outage"]))
    assert_mean(played["limits"], [limit["value"] for limit in exact["limits"]])
    if name in NAMED:
        assert nomarl.evaluate(scenario, parts)["objective"] == pytest.approx(solved["objective"], abs=1e-6)


@pytest.mark.parametrize("file", ["confirmed.json", "confirmed.csv"])
def test_a_function_is_asked_only_about_states_that_can_occur(file, tmp_path):
    scenario = MIXED | {"users": MIXED["users"][:2]}
    space = make(scenario).observation_space
    table = nomarl.action_table(scenario)
    first, second = (
        next(at for at, sent in enumerate(table) if sent["rates"] == rates and sent["powers"][0] == power)
        for rates, power in (([1, 0], 1), ([0, 2], 0.1))
    )

    def policy(rows):
        slots_left, backlog, age, due = rows[:, :4].T
        assert np.all((space.low <= rows) & (rows <= space.high))
        assert np.all((age >= 1) & (age <= 9 - slots_left) & ((backlog > 0) == (due > 0)))
        return np.where(backlog > 0, second, first)

    result = nomarl.confirm(scenario, [policy], steps=4e4)
    result.save(tmp_path / file)
    exact = nomarl.evaluate(scenario, policy)

    assert exact["exact"]
    assert result["objective"] == pytest.approx(exact["objective"], rel=0.05)
    assert nomarl.evaluate(scenario, tmp_path / file)["objective"] == pytest.approx(exact["objective"])


def test_a_draw_in_a_rare_queue_is_noticed():
    random = np.random.default_rng(1)
    rare = {"kind": "reliable", "packets": 1, "maxOutage": 0.5, "traffic": {"probability": 1e-7, "deadline": 2}}
    scenario = CELL | {"users": [LINK | rare, LINK | {"kind": "throughput"}]}

    def policy(rows):
        return np.where(rows[:, 1] > 0, random.integers(9, size=len(rows)), 0)

    assert not nomarl.evaluate(scenario, policy, episodes=100, share=False)["exact"]


def test_an_observation_that_cannot_occur_is_refused(tmp_path):
    nomarl.solve(ZONED, out=tmp_path / "optimal.json")
    policy = nomarl.load_policy(ZONED, tmp_path / "optimal.json")[0][1]
    env = make(ZONED).unwrapped
    row = env.reset(seed=1)[0]
    row[env.observation_names.index("due_1")] = 4

    with pytest.raises(ValueError, match="cannot occur"):
        policy([row])


def test_masks_close_an_empty_queue_but_not_a_long_one_or_an_age():
    env = make(MIXED).unwrapped
    table = nomarl.action_table(MIXED)
    row = [1, 0, 3, 1, 0, 3, 1, 0, 0, 1]
    rates = np.array([table[number]["rates"] for number in np.flatnonzero(env.masks_for([row])[0])])

    assert rates.max(axis=0).tolist() == [2, 0, 2, 2]


def test_the_delivery_bonus_is_not_misled_by_arrivals_or_losses():
    # Each message of flows is one packet and earns 1, so a bonus of 2 triples the return.
    serving = [at for at, sent in enumerate(nomarl.action_table("flows")) if max(sent["rates"]) > 0]

    def policy(rows):
        return np.resize(serving, len(rows))

    plain = episodes(vector("flows", 50), policy)
    paid = episodes(nomarl.VectorDeliveryBonus(nomarl.VectorScaledObservation(vector("flows", 50)), 2), policy)

    assert plain["return"].min() > 0
    assert paid["return"].tolist() == (3 * plain["return"]).tolist()


def test_scaling_finds_the_features_among_the_columns():
    envs = nomarl.VectorScaledObservation(vector(ZONED, 200))
    space = envs.unwrapped.single_observation_space

    assert envs.scale(space.low) == pytest.approx(-1, abs=1e-6)
    assert envs.scale(space.high) == pytest.approx(1, abs=1e-6)


def test_a_broken_age_limit_gets_a_higher_multiplier():
    up, down = nomarl.MultiplierUpdater("updates", multipliers=5).update([2.5, 2.5])

    assert up > 5 > down
    assert nomarl.MultiplierUpdater("flows").update([]).tolist() == []


def test_a_picture_shows_the_ages():
    env = make("updates", render_mode="rgb_array")
    env.reset(seed=1)
    bars = env.render()[-128:]
    env.step(0)

    assert (env.render()[-128:] != bars).any()


@pytest.mark.parametrize("name", ["flows", "mixed"])
def test_a_logs_rewards_are_the_lagrangian_of_the_stated_limits(name):
    scenario = NAMED.get(name, name)
    env = make(scenario).unwrapped
    plain, priced = (nomarl.collect(scenario, 1200, multipliers=price, costs=True) for price in (0, 2))
    signs = np.array([-1 if limit["kind"] == "throughput" else 1 for limit in env.limits])
    spare = plain["terminals"].sum() * np.array([limit["limit"] for limit in env.limits]) - plain["limits"].sum(axis=0)

    assert all(row in env.observation_space for row in plain["observations"])
    assert plain["costs"].shape == (1200, 2)
    assert priced["rewards"].sum() == pytest.approx(plain["rewards"].sum() + 2 * signs @ spare, rel=1e-4)


def test_a_loaded_log_shows_its_arrivals(tmp_path):
    (tmp_path / "log.csv").write_text(
        "episode,slot,order,power_1,power_2,rate_1,rate_2,ack_1,ack_2,arrived_1,arrived_2\n"
        "1,1,1,1,0,1,0,1,0,1,0\n1,2,2,0,1,0,1,0,0,0,1\n1,3,2,0,1,0,1,0,1,0,0\n"
    )
    log = nomarl.load_log("flows", tmp_path / "log.csv")

    assert log["observations"][:, :3].tolist() == [[60, 1, 0], [59, 0, 1], [58, 0, 1]]
    assert log["rewards"].tolist() == [1, 0, 1]
