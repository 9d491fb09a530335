"""Functions that draw at random are played, and dropping on purpose can be forbidden."""

import numpy as np
import pytest

import nomarl

# Serving the payload alone with this chance in each slot of road gives an outage of 0.034.
CHANCE = 0.93


def alone(user):
    wanted = {"order": "1>2", "powers": [2 - user, user - 1], "rates": [4 - 2 * user, 2 * user - 2]}
    return nomarl.action_table("road").index(wanted)


def drawing(seed, shared=False):
    random = np.random.default_rng(seed)
    serve, stream = alone(1), alone(2)
    return lambda rows: np.where(random.random(1 if shared else len(rows)) < CHANCE, serve, np.full(len(rows), stream))


def test_a_function_that_draws_is_simulated():
    scored = nomarl.evaluate("road", drawing(1), episodes=1e5, share=False)

    assert not scored["exact"]
    assert scored["outage"][0] == pytest.approx(0.034, abs=0.003)


@pytest.mark.parametrize("seed", range(5))
def test_a_function_that_draws_is_not_confirmed_by_a_lucky_table(seed):
    result = nomarl.confirm("road", [drawing(seed)], steps=2e5, seed=seed)

    assert not result["feasible"]
    assert result["steps"] <= 2e5
    assert result["outage"][0] == pytest.approx(0.034, abs=0.006)
    assert "new risk" in result["advice"]


def test_one_draw_for_a_whole_batch_does_not_tie_episodes_together():
    with pytest.warns(UserWarning, match="once for each row"):
        scored = nomarl.evaluate("road", drawing(1, shared=True), episodes=3000, share=False)

    assert scored["outage"][0] == pytest.approx(0.034, abs=0.012)


def test_a_draw_in_a_rare_state_is_found():
    random = np.random.default_rng(1)
    serve, stream = alone(1), alone(2)

    def policy(rows):
        unlucky = (rows[:, 0] == 2) & (rows[:, 1] == 16)
        return np.where(unlucky & (random.random(len(rows)) < 0.5), stream, serve)

    assert not nomarl.evaluate("road", policy, episodes=100, share=False)["exact"]


def test_a_function_that_draws_has_no_table(tmp_path):
    result = nomarl.confirm("road", [drawing(1)], steps=1e4)

    for name in ("policy.json", "policy.csv"):
        with pytest.raises(ValueError, match="draws its actions at random"):
            result.save(tmp_path / name)


def test_dropping_is_warned_of_and_can_be_forbidden(tmp_path):
    with pytest.warns(UserWarning, match="on purpose"):
        optimum = nomarl.solve("three", out=tmp_path / "optimal.json")
    restricted = nomarl.solve("three", no_dropping=True, out=tmp_path / "restricted.json")
    parts = [
        part for name in ("optimal", "restricted") for _, part in nomarl.load_policy("three", tmp_path / f"{name}.json")
    ]

    confirmed = nomarl.confirm("three", parts, steps=2e5, no_dropping=True)

    assert optimum["unserved"][0] > 0.02
    assert max(restricted["unserved"]) < 0.002
    assert confirmed["unserved"] == [0, 0]
