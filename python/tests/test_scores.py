import numpy as np
import pytest

import nomarl


@pytest.mark.parametrize(("name", "optimum"), [("road", 14.212296373), ("cqi", 18.21423889), ("spots", 14.987719893)])
def test_the_optimal_policy_as_functions_gets_its_exact_score(name, optimum, tmp_path):
    solved = nomarl.solve(name, out=tmp_path / "optimal.json")
    scored = nomarl.evaluate(name, nomarl.load_policy(name, tmp_path / "optimal.json"))

    assert solved["throughput"] == pytest.approx(optimum, abs=1e-6)
    assert scored["exact"]
    assert scored["throughput"] == pytest.approx(optimum, abs=1e-6)
    assert scored["outage"] == pytest.approx([0.01])


def test_continuous_observations_are_simulated_in_batches():
    sizes = []

    def policy(observations):
        sizes.append(observations.shape)
        return np.where(observations[:, 2] > 10, 106, 69)

    scored = nomarl.evaluate("feedback", policy, episodes=2000)

    assert not scored["exact"]
    assert scored["throughputInterval"][0] < scored["throughput"] < scored["throughputInterval"][1]
    assert sizes.count((1000, 4)) == 20
    assert {width for _, width in sizes} == {4}


def test_a_functions_own_error_comes_back_as_it_is():
    with pytest.raises(ZeroDivisionError):
        nomarl.evaluate("road", lambda observations: 1 // 0)


def ladder(name, folder):
    """The components of the optimum, a policy that gives the reliable user up, and one that serves it alone."""
    nomarl.solve(name, out=folder / "optimal.json")
    table = nomarl.action_table(name)
    alone = [
        table.index({"order": "1>2", "powers": [share, 1 - share], "rates": rates})
        for share, rates in ((0, [0, 2]), (1, [2, 0]))
    ]
    constants = [lambda rows, action=action: np.full(len(rows), action) for action in alone]
    return [function for _, function in nomarl.load_policy(name, folder / "optimal.json")] + constants


@pytest.mark.parametrize("file", ["mixture.json", "mixture.csv"])
def test_confirm_mixes_and_saves(file, tmp_path):
    result = nomarl.confirm("road", ladder("road", tmp_path), steps=2e6)
    result.save(tmp_path / file)
    scored = nomarl.evaluate("road", tmp_path / file)

    assert result["feasible"]
    assert result["steps"] <= 2e6
    assert scored["outage"][0] <= result["outageBounds"][0] <= 0.01
    assert scored["throughput"] == pytest.approx(nomarl.evaluate("road", result)["throughput"])
    assert scored["throughput"] > 13.8


def test_confirm_does_not_confirm_what_breaks_the_limit(tmp_path):
    result = nomarl.confirm("road", ladder("road", tmp_path)[-2:-1], steps=1e5)

    assert not result["feasible"]
    assert "outage at about 1" in result["advice"]


def test_functions_of_continuous_observations_are_saved_only_as_the_tables_that_were_confirmed(tmp_path):
    policies = ladder("drive", tmp_path)[-2:]
    with pytest.raises(ValueError, match="bins"):
        nomarl.confirm("drive", policies, steps=1e5).save(tmp_path / "never.json")
    nomarl.confirm("drive", policies, steps=1e5, bins=8).save(tmp_path / "binned.json")

    assert nomarl.evaluate("drive", tmp_path / "binned.json", episodes=100)["throughput"] < 1


def test_logs_are_arrays_of_whole_episodes(tmp_path):
    log = nomarl.collect("cqi", 25, multipliers=100, costs=True)
    (tmp_path / "log.csv").write_text(
        "episode,slot,order,power_1,power_2,rate_1,rate_2,ack_1,ack_2\n1,1,2>1,0.3,0.7,2,1,1,1\n1,2,2>1,0.3,0.7,2,1,0,0\n"
    )
    loaded = nomarl.load_log("road", tmp_path / "log.csv")

    assert log["observations"].shape == (25, 4)
    assert np.flatnonzero(log["terminals"]).tolist() == [9, 19]
    assert np.flatnonzero(log["timeouts"]).tolist() == [24]
    assert log["costs"][9, 0] == 1
    assert log["rewards"][9] < -90
    assert loaded["observations"].tolist() == [[10, 16], [9, 14]]
    assert loaded["rewards"].tolist() == [1, 0]


def test_a_priced_plan_is_played_from_python(tmp_path):
    solved = nomarl.solve("lanes", method="priced", effort=0.1, out=tmp_path / "plan.json")
    played = nomarl.evaluate("lanes", nomarl.load_policy("lanes", tmp_path / "plan.json"))

    assert solved["throughput"] < solved["upperBound"]
    assert played["exact"]
    assert played["throughput"] == pytest.approx(solved["throughput"], abs=0.2)
    assert played["shareOfOptimum"] == pytest.approx(played["throughput"] / 20.325049029)
