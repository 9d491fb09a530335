"""What Python programs do without thinking: change folder, copy and pickle."""

import copy
import json
import pickle

import gymnasium
import numpy as np
import pytest

import nomarl

COPIERS = [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def measured(file):
    user = {"gain": 1e-7, "noiseDbm": -70, "packetBits": 1500, "rates": [0, 1]}
    user["fading"] = {"model": "empirical", "file": file, "column": "SNR"}
    return {
        "slots": 4,
        "slotSeconds": 0.001,
        "bandwidthHz": 1e6,
        "powerDbm": 30,
        "powerSplits": [[0.3, 0.7], [1, 0]],
        "users": [user | {"kind": "reliable", "packets": 1, "maxOutage": 0.2}, user | {"kind": "throughput"}],
    }


def test_paths_follow_the_working_folder(tmp_path, monkeypatch):
    old, new = tmp_path / "old", tmp_path / "new"
    old.mkdir()
    new.mkdir()
    monkeypatch.chdir(old)
    nomarl.solve("paper", out="plan.json")
    kept = (old / "plan.json").read_bytes()

    monkeypatch.chdir(new)
    nomarl.solve("road", out="plan.json")
    (new / "snr.csv").write_text("SNR\n" + "".join(f"{at % 23}\n" for at in range(500)))
    (new / "own.json").write_text(json.dumps(measured("snr.csv")))
    nomarl.confirm("road", ["plan.json"], steps=1e4).save("confirmed.json")

    assert (old / "plan.json").read_bytes() == kept
    assert (new / "confirmed.json").exists()
    assert nomarl.evaluate("road", "plan.json")["throughput"] == pytest.approx(14.2123, abs=1e-4)
    assert nomarl.solve(measured("snr.csv"))["throughput"] == nomarl.solve("own.json")["throughput"]


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("name", ["road", "feedback", "bursts", "highway", "city", "alerts", "junction"])
def test_a_copy_goes_on_as_the_original_does(name, copier):
    env = nomarl.ScaledObservation(nomarl.LagrangianReward(gymnasium.make("nomarl/Noma-v0", scenario=name), 7))
    env.action_space.seed(1)

    def play(player, actions):
        seen = []
        for action in actions:
            observation, reward, ended, _, _ = player.step(action)
            seen.append((observation.tolist(), reward, player.reset()[0].tolist() if ended else None))
        return seen

    env.reset(seed=1)
    play(env, [env.action_space.sample() for _ in range(23)])
    twin = copier(env)
    actions = [env.action_space.sample() for _ in range(45)]

    assert play(twin, actions) == play(env, actions)


@pytest.mark.parametrize("copier", COPIERS)
def test_vectors_updaters_and_confirmations_are_copied_too(copier, tmp_path):
    envs = nomarl.VectorLagrangianReward(gymnasium.make_vec("nomarl/Noma-v0", num_envs=16, scenario="cqi"), 5)
    envs.reset(seed=1)
    envs.step(np.full(16, 106))
    updater = nomarl.MultiplierUpdater("road", "pid", 5)
    updater.update([0.3])
    nomarl.solve("road", out=tmp_path / "plan.json")
    result = nomarl.confirm("road", [tmp_path / "plan.json"], steps=1e4)

    assert copier(envs).step(np.full(16, 106))[0].tolist() == envs.step(np.full(16, 106))[0].tolist()
    assert copier(updater).update([0.2]) == updater.update([0.2])
    assert copier(result) == result
    assert nomarl.evaluate("road", copier(result))["throughput"] == nomarl.evaluate("road", result)["throughput"]
