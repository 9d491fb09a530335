"""Python's view of a scenario that Java has loaded."""

import json
import os
import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomarl._java import java_class, python_errors

ScenarioLike = str | os.PathLike[str] | Mapping[str, Any]


def absolute(path: str | os.PathLike[str]) -> str:
    """Java keeps the working folder that it started in, so it is never given a relative path."""
    name = os.fsdecode(path)
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise ValueError(f"a scenario holds numbers, text, lists and dicts, but not {type(value).__name__}")


def as_json(document: Mapping[str, Any]) -> str:
    return json.dumps(dict(document), default=_plain, indent=1)


class Scenario:
    """An immutable scenario, which copies share. A pickle holds its document, but not the data files that it names."""

    def __init__(self, given: "ScenarioLike | Scenario") -> None:
        if isinstance(given, Scenario):
            self.__dict__.update(given.__dict__)
        elif isinstance(given, jpype.JObject):
            self._describe(given)
        elif isinstance(given, Mapping):
            self._open("scenario", as_json(given), absolute(""))
        elif isinstance(given, str | os.PathLike):
            self._open(os.fsdecode(given), absolute(""))
        else:
            raise ValueError(f"scenario must be an example's name, a path or a dict, not {type(given).__name__}")

    def _open(self, *source: str) -> None:
        session = java_class("experiments.internal.bridge.Session")
        with python_errors():
            self._describe(session(*source))

    def _describe(self, session: Any) -> None:
        self.session = session
        facts = json.loads(str(session.describe()))
        self._source = tuple(map(str, self.session.source()))
        self.folder = self._source[2]
        self.problem = self.session.scenario().problem()
        self.names: list[str] = facts["names"]
        self.lowest = np.array(facts["lowest"], dtype=np.float32)
        self.highest = np.array(facts["highest"], dtype=np.float32)
        self.max_outages = np.array(facts["maxOutages"], dtype=np.float64)
        # The reliable users and then the status users, whose backlogs and ages follow an observation's first column.
        self.users_with_state: list[int] = [process["user"] for process in facts["processes"]]
        self._max_rates = np.array([process["maxRate"] for process in facts["processes"]])
        self._evolves = np.array([process["evolves"] for process in facts["processes"]], dtype=np.bool_)
        self.limits: list[dict[str, Any]] = [limit["shown"] for limit in facts["limits"]]
        self.limits_only_outages = [limit["kind"] for limit in self.limits] == ["outage"] * len(self.max_outages)
        self.stated = np.array([limit["limit"] for limit in self.limits], dtype=np.float64)
        # Java's costs lie between 0 and 1. A limit's value in its own unit is at_no_cost + per_cost * cost.
        self.at_no_cost = np.array([limit["atNoCost"] for limit in facts["limits"]], dtype=np.float64)
        self.per_cost = np.array([limit["perCost"] for limit in facts["limits"]], dtype=np.float64)
        self.multiplier_units: list[float] = [float(limit["multiplierUnit"]) for limit in facts["limits"]]
        self.action_count: int = facts["actions"]
        self.box_size: int = facts["boxSize"]
        self.users: int = facts["users"]
        self.slots: int = facts["slots"]
        self.subchannels: int = facts["subchannels"]
        self.superposed_users: int = facts["superposedUsers"]
        self._warned: set[str] = set()
        self.warn(facts)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Scenario":
        return self

    def __getstate__(self) -> tuple[str, ...]:
        return self._source

    def __setstate__(self, source: tuple[str, ...]) -> None:
        self._open(*source)

    def warn(self, result: dict[str, Any]) -> dict[str, Any]:
        for message in result["warnings"]:
            if message not in self._warned:
                self._warned.add(message)
                warnings.warn(message, stacklevel=3)
        return result

    def rows(self, observations: ArrayLike) -> NDArray[np.float32]:
        rows = np.array(observations, dtype=np.float32)
        if rows.ndim != 2 or rows.shape[1] != len(self.names):
            raise ValueError(f"observations must have the shape (rows, {len(self.names)}), not {rows.shape}")
        return rows

    def numbers(self, given: Any, count: int) -> NDArray[np.int64]:
        """Checks `count` discrete actions, and flattens them to `[row * subchannels + subchannel]`."""
        actions, width = np.asarray(given), self.subchannels
        if actions.shape not in ((count, width), (count * width,)):
            each = "" if width == 1 else f" of {width} numbers"
            raise ValueError(
                f"expected {count} actions{each}, one per observation, but got an array of shape {actions.shape}"
            )
        kind = actions.dtype.kind
        if kind not in "iu" and not (kind == "f" and np.all(np.isfinite(actions) & (actions == np.rint(actions)))):
            raise ValueError("actions must be whole numbers")
        return actions.reshape(-1).astype(np.int64, copy=False)

    def nearest(self, given: Any, count: int) -> NDArray[np.int64]:
        """Maps `count` continuous actions to discrete ones, in the layout that `numbers` returns."""
        points = np.array(given, dtype=np.float64, order="C")
        if points.shape != (count, self.box_size):
            raise ValueError(f"expected {count} points of {self.box_size} numbers, not the shape {points.shape}")
        if np.isnan(points).any():
            raise ValueError("an action holds NaN")
        flat = jpype.JArray(jpype.JDouble)(points.reshape(-1))
        return np.array(java_class("experiments.internal.bridge.BoxActions").nearest(self.problem, flat), np.int64)

    @cached_property
    def _needs(self) -> NDArray[np.uint64]:
        needs = np.array(java_class("experiments.internal.bridge.Spaces").needs(self.problem), np.int64)
        return (np.tile(np.append(needs, 0), self.subchannels) if self.subchannels > 1 else needs).view(np.uint64)

    def masks(self, observations: ArrayLike) -> NDArray[np.bool_]:
        rows = self.rows(observations)
        backlogs = rows[:, 1 : 1 + len(self._max_rates)]
        # A single message can be past saving. A queue is served oldest first, so later messages may still gain.
        is_open = (backlogs > 0) & (self._evolves | (backlogs <= rows[:, :1] * self._max_rates))
        bits = (is_open << np.arange(len(self._max_rates), dtype=np.uint64)).sum(axis=1, dtype=np.uint64)
        masks: NDArray[np.bool_] = (self._needs & ~bits[:, None] == 0) & (self._needs != np.iinfo(np.uint64).max)
        return masks


def action_table(scenario: ScenarioLike) -> list[dict[str, Any]]:
    """Each transmission's decoding `order`, and its `powers` and `rates` by user. The index is its action number."""
    actions: list[dict[str, Any]] = json.loads(str(Scenario(scenario).session.actions()))["actions"]
    return actions
