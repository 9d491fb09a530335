"""A scenario as Java holds it."""

import json
import os
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from nomarl._java import java_class, python_errors

ScenarioLike = str | os.PathLike[str] | Mapping[str, Any]


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise ValueError(f"a scenario holds numbers, text, lists and dicts, but not {type(value).__name__}")


class Scenario:
    def __init__(self, given: ScenarioLike) -> None:
        session = java_class("experiments.internal.bridge.Session")
        with python_errors():
            if isinstance(given, Mapping):
                self.session = session(json.dumps(dict(given), default=_plain, indent=1), True)
            elif isinstance(given, str | os.PathLike):
                self.session = session(os.fspath(given), False)
            else:
                raise ValueError(f"scenario must be an example's name, a path or a dict, not {type(given).__name__}")
            facts = json.loads(self.session.describe())
        self.names: list[str] = facts["names"]
        self.lowest = np.array(facts["lowest"], dtype=np.float32)
        self.highest = np.array(facts["highest"], dtype=np.float32)
        self.max_outages = np.array(facts["maxOutages"], dtype=np.float64)
        self.action_count: int = facts["actions"]
        self.subchannels: int = facts["subchannels"]
        self.reward_unit: float = facts["rewardUnit"]
        self._warned: set[str] = set()
        self.warn(facts)

    def warn(self, result: dict[str, Any]) -> dict[str, Any]:
        for message in result["warnings"]:
            if message not in self._warned:
                self._warned.add(message)
                warnings.warn(message, stacklevel=3)
        return result


def action_table(scenario: ScenarioLike) -> list[dict[str, Any]]:
    """Each action's decoding `order`, and its `powers` and `rates` by user. An action is its place in this list."""
    actions: list[dict[str, Any]] = json.loads(Scenario(scenario).session.actions())["actions"]
    return actions
