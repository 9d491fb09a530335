"""Gymnasium's two kinds of environment."""

from typing import Any

import gymnasium
import jpype
import jpype.nio
import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box, Discrete
from gymnasium.utils import EzPickle
from gymnasium.vector import VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from nomarl._java import as_seed, check_process, java_class, python_errors, translated
from nomarl._scenario import Scenario, ScenarioLike

Observations = NDArray[np.float32]

METADATA: dict[str, Any] = {"render_modes": ["ansi", "human"], "render_fps": 4}
VECTOR_METADATA = dict(METADATA)
if hasattr(gymnasium.vector, "AutoresetMode"):
    VECTOR_METADATA["autoreset_mode"] = gymnasium.vector.AutoresetMode.NEXT_STEP


class Lanes:
    """Episodes side by side, in arrays that Java reads and writes."""

    def __init__(self, scenario: ScenarioLike, count: int, render_mode: str | None) -> None:
        if render_mode not in (None, *METADATA["render_modes"]):
            raise ValueError(f"render_mode must be 'ansi' or 'human', not {render_mode!r}")
        self.scenario = facts = Scenario(scenario)
        self.observation_space = Box(facts.lowest, facts.highest, dtype=np.float32)
        self.action_space: gymnasium.Space[np.int64] = Discrete(facts.action_count)
        limits = len(facts.max_outages)
        memory = [np.zeros(count * width, kind) for width, kind in self._layout(len(facts.names), limits)]
        self.actions, self.rewards = memory[0], memory[2]
        self.observations = memory[1].reshape(count, -1)
        self.costs = memory[3][: count * limits].reshape(count, limits)
        self.running = False
        self._seeded = False
        buffers = [jpype.nio.convertToDirectBuffer(array) for array in memory]
        with python_errors():
            self._java = java_class("experiments.internal.bridge.Lanes")(facts.session.scenario(), *buffers)

    @staticmethod
    def _layout(observed: int, limits: int) -> list[tuple[int, type[np.generic]]]:
        return [(1, np.int64), (observed, np.float32), (1, np.float64), (max(1, limits), np.float64)]

    def reset(self, seed: int | None, random: np.random.Generator) -> Observations:
        check_process()
        if seed is not None or not self._seeded:
            self._java.seed(as_seed(int(random.integers(2**63)) if seed is None else seed))
        self._seeded = self.running = True
        self._java.reset()
        return self.observations.copy()

    def step(self) -> bool:
        check_process()
        if not self.running:
            raise ResetNeeded("no episode is in progress; call reset first")
        try:
            self.running = not self._java.step()
        except jpype.JException as error:
            raise translated(error) from None
        return not self.running

    def describe(self, lane: int) -> str:
        check_process()
        return str(self._java.describe(lane))


class NomaEnv(gymnasium.Env[Observations, np.int64], EzPickle):
    """One episode at a time. The same seed and actions give the episodes of Java's `NomaEnvironment`."""

    metadata = METADATA

    def __init__(self, scenario: ScenarioLike = "paper", render_mode: str | None = None) -> None:
        EzPickle.__init__(self, scenario, render_mode)
        self._lanes = Lanes(scenario, 1, render_mode)
        self.scenario = self._lanes.scenario
        self.observation_names = self.scenario.names
        self.max_outages = self.scenario.max_outages
        self.observation_space = self._lanes.observation_space
        self.action_space = self._lanes.action_space
        self.render_mode = render_mode

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        super().reset(seed=seed)
        observation = self._lanes.reset(seed, self.np_random)[0]
        if self.render_mode == "human":
            self.render()
        return observation, {}

    def step(self, action: np.int64 | int) -> tuple[Observations, float, bool, bool, dict[str, Any]]:
        lanes = self._lanes
        if not isinstance(action, int | np.integer):
            action = whole_actions(np.reshape(action, -1), 1)[0]
        lanes.actions[0] = action
        terminated = lanes.step()
        costs = lanes.costs[0].copy()
        if self.render_mode == "human":
            self.render()
        info = {"costs": costs, "cost": float(costs.sum()) if terminated else 0.0}
        return lanes.observations[0].copy(), float(lanes.rewards[0]), terminated, False, info

    def render(self) -> Any:
        text = self._lanes.describe(0)
        if self.render_mode == "human":
            print(text)
        return text if self.render_mode == "ansi" else None


class NomaVectorEnv(VectorEnv[Observations, NDArray[np.int64], NDArray[Any]], EzPickle):
    """Many episodes in step. They end together, and the step after that ignores its actions and resets them."""

    metadata = VECTOR_METADATA

    def __init__(self, num_envs: int = 1, scenario: ScenarioLike = "paper", render_mode: str | None = None) -> None:
        EzPickle.__init__(self, num_envs, scenario, render_mode)
        if num_envs < 1:
            raise ValueError(f"num_envs must be at least 1, but is {num_envs}")
        self._lanes = Lanes(scenario, num_envs, render_mode)
        self.scenario = self._lanes.scenario
        self.observation_names = self.scenario.names
        self.max_outages = self.scenario.max_outages
        self.num_envs = num_envs
        self.single_observation_space = self._lanes.observation_space
        self.single_action_space = self._lanes.action_space
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.render_mode = render_mode
        self._ended = False

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        if seed is not None and not isinstance(seed, int):
            raise ValueError("the episodes share one random stream, so seed must be a single integer")
        if options and not np.all(options.get("reset_mask", True)):
            raise ValueError("the episodes run in step, so they can only be reset together")
        super().reset(seed=seed)
        self._ended = False
        return self._lanes.reset(seed, self.np_random), {}

    def step(
        self, actions: NDArray[np.int64]
    ) -> tuple[Observations, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        lanes, count = self._lanes, self.num_envs
        if self._ended:
            observations, rewards, costs = self.reset()[0], np.zeros(count), np.zeros_like(lanes.costs)
        else:
            lanes.actions[:] = whole_actions(actions, count)
            self._ended = lanes.step()
            observations, rewards, costs = lanes.observations.copy(), lanes.rewards.copy(), lanes.costs.copy()
        if self.render_mode == "human":
            print(lanes.describe(0))
        info = {"costs": costs, "_costs": np.ones(count, bool), "cost": costs.sum(1), "_cost": np.ones(count, bool)}
        return observations, rewards, np.full(count, self._ended), np.zeros(count, bool), info

    def render(self) -> Any:
        return tuple(map(self._lanes.describe, range(self.num_envs))) if self.render_mode == "ansi" else None


def whole_actions(given: Any, count: int) -> NDArray[np.int64]:
    """Refuses anything but one whole number for each of `count` observations."""
    actions = np.asarray(given)
    if actions.shape not in ((count,), (count, 1)):
        raise ValueError(f"expected {count} actions, one per observation, but got an array of shape {actions.shape}")
    kind = actions.dtype.kind
    if kind not in "iu" and not (kind == "f" and np.all(np.isfinite(actions) & (actions == np.rint(actions)))):
        raise ValueError("actions must be whole numbers")
    return actions.reshape(count).astype(np.int64, copy=False)
