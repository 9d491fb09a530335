"""Parallel episodes (lanes), held in arrays that Java reads and writes, with one row for each lane."""

from typing import Any

import gymnasium
import jpype
import jpype.nio
import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box, Discrete, MultiDiscrete
from numpy.typing import NDArray

from nomarl._java import as_seed, check_process, java_class, python_errors, translated
from nomarl._picture import picture
from nomarl._scenario import Scenario

Observations = NDArray[np.float32]


class Lanes:
    def __init__(self, scenario: Scenario, count: int, actions: str) -> None:
        if actions not in ("discrete", "box"):
            raise ValueError(f"actions must be 'discrete' or 'box', not {actions!r}")
        self.scenario, self.count, self.kind = scenario, count, actions
        self.actions = np.zeros(count * scenario.subchannels, np.int64)
        self.observations = np.zeros((count, len(scenario.names)), np.float32)
        # The latest slot's outcomes lie end to end in one array, in the order of Java's LaneOutcomes.
        reliable = len(scenario.max_outages)
        self._widths = np.array([1, reliable, reliable, len(scenario.limits), scenario.users])
        self.outcomes = np.zeros(count * self._widths.sum())
        rewards, self.costs, self.delivered, self.limits, self.rewards_by_user = self.parts(self.outcomes)
        self.rewards = rewards.reshape(-1)
        self._acks = np.zeros(count, np.int64)
        self._user_bits = 1 << np.arange(scenario.users, dtype=np.int64)
        # Copying these, or summing by a product with them, is several times faster than np.ones and sum.
        self.each_lane, self.each_user = np.ones(count, np.bool_), np.ones(len(scenario.max_outages))
        self.running = self.begun = False
        shared = (self.actions, self.observations.reshape(-1), self.outcomes, self._acks)
        buffers = [jpype.nio.convertToDirectBuffer(array) for array in shared]
        with python_errors():
            self._java = java_class("experiments.internal.bridge.Lanes")(scenario.session.scenario(), count, *buffers)

    def parts(self, outcomes: NDArray[np.float64]) -> list[NDArray[np.float64]]:
        """Views of an array like `outcomes`, each with a row for each lane."""
        parts = np.split(outcomes, self.count * self._widths.cumsum()[:-1])
        return [part.reshape(self.count, len(part) // self.count) for part in parts]

    def acks(self) -> NDArray[np.bool_]:
        """Who acknowledged the latest slot, as `[lane, user]`."""
        acks: NDArray[np.bool_] = (self._acks[:, None] & self._user_bits) != 0
        return acks

    def __getstate__(self) -> tuple[Any, ...]:
        check_process()
        positions = [np.array(position, np.int8) for position in self._java.begun()]
        played = [np.array(slot, np.int32) for slot in self._java.played()]
        return self.scenario, self.count, self.kind, positions, played

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        scenario, count, kind, positions, played = state
        Lanes.__init__(self, scenario, count, kind)
        if positions:
            self._java.replay(jpype.JArray(jpype.JByte, 2)(positions), jpype.JArray(jpype.JInt, 2)(played))
            self.begun, self.running = True, len(played) < scenario.slots

    def observation_space(self) -> gymnasium.Space[Any]:
        return Box(self.scenario.lowest, self.scenario.highest, dtype=np.float32)

    def action_space(self) -> gymnasium.Space[Any]:
        facts = self.scenario
        if self.kind == "box":
            return Box(-1, 1, (facts.box_size,), np.float32)
        if facts.subchannels > 1:
            return MultiDiscrete([facts.action_count + 1] * facts.subchannels)
        return Discrete(facts.action_count)

    def reset(self, seed: int | None) -> Observations:
        """Begins the next episodes, which continue the random streams unless there is a seed."""
        check_process()
        if seed is not None:
            self._java.seed(as_seed(seed))
        self.outcomes.fill(0)
        self._acks.fill(0)
        self.begun = self.running = True
        self._java.reset()
        return self.observations.copy()

    def choose(self, actions: Any) -> None:
        reading = self.scenario.nearest if self.kind == "box" else self.scenario.numbers
        self.actions[:] = reading(actions, self.count)

    def step(self) -> bool:
        check_process()
        if not self.running:
            raise ResetNeeded("no episode is in progress; call reset first")
        try:
            self.running = not self._java.step()
        except jpype.JException as error:
            raise translated(error) from None
        return not self.running

    def masks(self, observations: Any) -> NDArray[np.bool_]:
        if self.kind == "box":
            raise ValueError("masks are for discrete actions, and this environment has actions='box'")
        return self.scenario.masks(observations)

    def render(self, lane: int, mode: str | None) -> Any:
        check_process()
        if not self.begun:
            raise ResetNeeded("there is nothing to render; call reset first")
        if mode == "rgb_array":
            signals = np.array(self._java.signals(lane), np.int32).reshape(-1, 5)
            return picture(self.scenario, signals, self.observations[lane])
        text = str(self._java.describe(lane))
        if mode == "human":
            print(text)
        return text if mode == "ansi" else None
