"""Transmission logs as the arrays that offline libraries take."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nomarl._java import as_seed, interruptible
from nomarl._policies import PathLike, PolicyLike, java_policy, whole
from nomarl._scenario import Scenario, ScenarioLike, absolute
from nomarl._wrappers import Priced

DATASET_ARRAYS = ("observations", "actions", "rewards", "terminals", "timeouts")


def _arrays(scenario: Scenario, write: Callable[[str], object], multipliers: ArrayLike, costs: bool) -> dict[str, Any]:
    prices = Priced(scenario, multipliers)
    with tempfile.TemporaryDirectory() as folder:
        archive = str(Path(folder) / "log.npz")
        interruptible(lambda: write(archive))
        with np.load(archive) as stored:
            log = {name: stored[name] for name in (*DATASET_ARRAYS, "costs", "limits") if name in stored}
    log["rewards"] += prices.added(log.get("limits", log["costs"]), log["terminals"]).astype(np.float32)
    arrays = log if costs else {name: log[name] for name in DATASET_ARRAYS}
    return {**arrays, "action_size": scenario.action_count + (scenario.subchannels > 1)}


def collect(
    scenario: ScenarioLike,
    steps: float,
    policy: PolicyLike | None = None,
    epsilon: float = 0.0,
    seed: int = 1,
    multipliers: ArrayLike = 0.0,
    costs: bool = False,
) -> dict[str, Any]:
    """Plays random actions, or a policy with `epsilon` exploration, for `d3rlpy.dataset.MDPDataset(**log)`.

    With `multipliers`, the rewards are the Lagrangian ones. `costs=True` adds the array `costs`, and also `limits`
    unless the only limits are one outage limit for each reliable user. d3rlpy takes neither array.
    """
    loaded = Scenario(scenario)
    count = whole("steps", steps)

    def write(archive: str) -> None:
        played = None if policy is None else java_policy(loaded, policy, seed)
        loaded.session.collect(played, float(epsilon), count, as_seed(seed), archive)

    return _arrays(loaded, write, multipliers, costs)


def load_log(
    scenario: ScenarioLike, path: PathLike, multipliers: ArrayLike = 0.0, costs: bool = False
) -> dict[str, Any]:
    """Reads a log file of whole episodes into the form that `collect` returns."""
    loaded = Scenario(scenario)

    def write(archive: str) -> None:
        loaded.warn(json.loads(str(loaded.session.convert(absolute(path), archive))))

    return _arrays(loaded, write, multipliers, costs)
