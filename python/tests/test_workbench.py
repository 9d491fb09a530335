"""train, compare and sweep from Python, with a user's own learners and policies."""

import json
import runpy
import subprocess
import sys
from pathlib import Path

import gymnasium
import numpy as np
import pandas
import pytest

import nomarl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

EXAMPLES = Path(__file__).parents[2] / "examples"
ROAD = {"scenario": "road", "methods": ["optimal"]}


def optimal_parts():
    return [policy for _, policy in nomarl.load_policy("road", "optimal")]


def plays(envs, seed, steps):
    """Plays its whole budget at random, and returns the optimum's components and a safe policy."""
    envs.reset()
    while envs.steps_left >= envs.num_envs:
        envs.step(envs.action_space.sample())
    return [*optimal_parts(), "safest"]


def raises(envs, seed, steps):
    raise ZeroDivisionError("my own mistake")


def overspends(envs, seed, steps):
    envs.reset()
    try:
        while True:
            envs.step(envs.action_space.sample())
    except RuntimeError:
        return optimal_parts()


def test_a_scenario_is_changed_by_a_studys_keys(tmp_path, monkeypatch):
    changed = nomarl.scenario("road", {"users.2.rates": [0, 1]}, maxOutage=0.02, powerDbm=np.int64(27))

    assert (changed["powerDbm"], changed["users"][0]["maxOutage"], changed["users"][1]["rates"]) == (27, 0.02, [0, 1])
    with pytest.raises(ValueError, match="maxOutage"):
        nomarl.scenario("road", maxOutag=0.02)
    with pytest.raises(ValueError, match="maxOutage"):
        nomarl.scenario("road", maxOutage=2)

    (tmp_path / "snr.csv").write_text("SNR\n" + "\n".join(map(str, range(40))))
    monkeypatch.chdir(tmp_path)
    measured = nomarl.scenario("road", fading={"model": "empirical", "file": "snr.csv", "column": "SNR"})
    monkeypatch.chdir(tmp_path.parent)
    assert nomarl.evaluate(measured, "random", share=False)["exact"]


def test_the_installed_command_runs():
    done = subprocess.run([Path(sys.executable).with_name("noma"), "solve", "road", "--json"], capture_output=True)

    assert json.loads(done.stdout)["throughput"] == pytest.approx(14.212296)


def test_a_network_trains_and_its_folder_is_a_policy(tmp_path):
    easy = nomarl.scenario("road", maxOutage=0.1)
    result = nomarl.train(easy, agent="dqn", steps=1e5, seed=2, out=tmp_path / "run", settings={"rounds": 10})

    assert result["feasible"]
    assert nomarl.evaluate(easy, tmp_path / "run")["throughput"] == pytest.approx(result["trueThroughput"])
    with pytest.raises(ValueError, match="--resume"):
        nomarl.train(easy, agent="dqn", out=tmp_path / "run")


def test_own_methods_join_the_table_and_fail_alone(tmp_path):
    nomarl.solve("road", oma=True, out=tmp_path / "oma.csv")
    methods = [
        "optimal",
        "planner",
        {"label": "=mine", "method": plays},
        raises,
        overspends,
        {"label": "table", "policy": tmp_path / "oma.csv"},
        {"label": "function", "policy": optimal_parts()[0]},
    ]
    report = nomarl.compare("road", methods, seeds=2, steps=1e6, out=tmp_path / "report")
    rows = pandas.DataFrame(report["results"]).set_index("method")

    assert rows["throughput"].dtype == np.float64
    assert rows.loc["=mine", "confirmed"].all()
    assert rows.loc["=mine", "share_of_optimum"].between(0.8, 1).all()
    assert rows.loc["table", "throughput"] == pytest.approx(nomarl.solve("road", oma=True)["throughput"])
    assert rows.loc["function", "exact"]
    assert rows.loc["planner", "feasible"].all()
    assert rows.loc["raises", "error"].str.contains("(?s)Traceback.*my own mistake").tolist() == [True, True]
    assert rows.loc["overspends", "error"].str.contains("tried to play more").all()
    curve = pandas.read_csv(tmp_path / "report" / "curve-policy.csv")
    mine = curve[curve.iloc[:, 0].str.contains("mine")]
    assert len(mine) > 20
    assert mine.iloc[:, 2].mean() == pytest.approx(nomarl.evaluate("road", "random")["throughput"], rel=0.02)
    assert "mine" in (tmp_path / "report" / "verdict.tex").read_text()
    assert "raises failed with seed 1" in report._repr_html_()


def test_a_learner_and_its_confirmation_share_the_budget(tmp_path):
    given = []

    def notes(envs, seed, steps):
        given.append((seed, steps))
        return plays(envs, seed, steps)

    study = {**ROAD, "methods": [notes], "settings": {"steps": 3e5}, "seeds": [4]}
    (row,) = nomarl.sweep(study, tmp_path)["results"]

    assert [seed for seed, _ in given] == [4]
    assert given[0][1] < row["steps_used"] <= 3e5


def test_a_job_is_reused_only_under_a_stated_version(tmp_path):
    def reused(**entry):
        study = {**ROAD, "methods": [{"label": "mine", "method": plays, **entry}], "settings": {"steps": 2e4}}
        return nomarl.sweep(study, tmp_path)["reused"]

    # From the second run on, the optimum is one of the reused jobs.
    assert [reused(), reused(), reused(version=1), reused(version=1), reused(version=2)] == [0, 1, 1, 2, 1]


def test_a_study_trains_networks_in_a_child_process(tmp_path):
    settings = {"steps": 3e4, "rounds": 4}
    study = {**ROAD, "methods": ["dqn", raises], "settings": settings}
    dqn, failed = nomarl.sweep(study, tmp_path / "study")["results"]

    assert dqn["throughput"] == pytest.approx(
        nomarl.train("road", "dqn", settings=settings, out=tmp_path / "run")["trueThroughput"]
    )
    assert failed["status"] == "failed"
    assert "my own mistake" in failed["error"]


@pytest.mark.parametrize(
    ("methods", "message"),
    [
        ([{"label": "dqn", "method": plays}], "built-in"),
        ([plays, plays], "same label"),
        ([{"label": "mine", "method": plays, "envs": 3}], "no key 'envs'"),
        ([{"label": "mine", "policy": "missing.json"}], "missing.json"),
        (["dqm"], "dqn"),
    ],
)
def test_bad_methods_are_refused(tmp_path, methods, message):
    with pytest.raises(ValueError, match=message):
        nomarl.compare("road", methods, out=tmp_path)


@pytest.mark.parametrize("name", ["road", "cqi", "alerts"])
def test_a_stochastic_policy_is_scored_exactly(name):
    count = len(nomarl.action_table(name))
    uniform = nomarl.evaluate(name, nomarl.Stochastic(lambda rows: np.full((len(rows), count), 1 / count)), share=False)
    random = nomarl.evaluate(name, "random", share=False)

    assert uniform["exact"]
    assert uniform["throughput"] == pytest.approx(random["throughput"], rel=1e-9 if random["exact"] else 0.01)
    assert uniform["outage"] == pytest.approx(random["outage"], rel=1e-9 if random["exact"] else 0.05)


def test_a_stochastic_policy_is_played_as_it_is_scored():
    first, second = optimal_parts()[0], lambda rows: np.zeros(len(rows), int)
    each = np.eye(len(nomarl.action_table("road")))
    policy = nomarl.Stochastic(lambda rows: 0.9 * each[first(rows)] + 0.1 * each[second(rows)])
    exact = nomarl.evaluate("road", policy, share=False)
    played = nomarl.evaluate("road", policy, 20_000, simulate=True, share=False)

    assert played["throughput"] == pytest.approx(exact["throughput"], rel=0.01)
    assert played["outage"] == pytest.approx(exact["outage"], abs=0.01)
    with pytest.raises(ValueError, match="sum to 1"):
        nomarl.evaluate("road", nomarl.Stochastic(lambda rows: 2 * each[second(rows)]))


def test_baselines_go_by_name():
    score = nomarl.evaluate("road", "heuristic")

    assert score["feasible"]
    assert nomarl.evaluate("road", nomarl.load_policy("road", "heuristic"))["throughput"] == pytest.approx(
        score["throughput"]
    )
    assert nomarl.collect("road", 1e4, "heuristic")["rewards"].sum() / 1e3 == pytest.approx(
        score["throughput"], rel=0.05
    )
    assert nomarl.evaluate("road", "fdma")["throughput"] == pytest.approx(19.711051)


@pytest.mark.parametrize("name", ["road", "lanes", "flows", "junction"])
def test_info_has_acknowledgements_and_rewards_by_user(name):
    envs = gymnasium.make_vec("nomarl/Noma-v0", num_envs=64, scenario=name)
    envs.reset(seed=1)
    envs.action_space.seed(1)
    earned = 0
    for _ in range(4):
        _, rewards, _, _, info = envs.step(envs.action_space.sample())
        reliable = envs.scenario.users_with_state[: len(envs.max_outages)]
        earned += rewards.sum()

        assert info["rewards"].sum(axis=1) == pytest.approx(rewards)
        assert info["acks"][info["rewards"] > 0].all()
        assert info["acks"][:, reliable][info["delivered"] > 0].all()
        assert not info["acks"].all()
    assert earned > 0


def test_the_policy_gradient_example_ends_in_a_figure_and_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["policy_gradient.py", "5e4"])
    runpy.run_path(str(EXAMPLES / "policy_gradient.py"))
    rows = pandas.read_csv("policy-gradient/results.csv")

    assert (rows["status"] == "done").all()
    assert (rows["label"] == "REINFORCE").sum() == 9
    assert "REINFORCE" in Path("policy-gradient/verdict.tex").read_text()
    assert Path("policy-gradient/throughput.pdf").stat().st_size > 0
