"""The single and the vector Gymnasium environment."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from nomarl._lanes import Lanes, Observations
from nomarl._scenario import Scenario, ScenarioLike

METADATA: dict[str, Any] = {"render_modes": ["ansi", "human", "rgb_array"], "render_fps": 4}
VECTOR_METADATA = dict(METADATA)
if hasattr(gymnasium.vector, "AutoresetMode"):
    VECTOR_METADATA["autoreset_mode"] = gymnasium.vector.AutoresetMode.NEXT_STEP


class Played:
    """The scenario's attributes and action helpers, which both environments expose."""

    _seeded_by: np.random.Generator | None = None

    def __init__(self, scenario: ScenarioLike | Scenario, count: int, render_mode: str | None, actions: str) -> None:
        if render_mode not in (None, *METADATA["render_modes"]):
            raise ValueError(f"render_mode must be 'ansi', 'human' or 'rgb_array', not {render_mode!r}")
        self.scenario = Scenario(scenario)
        self._lanes = Lanes(self.scenario, count, actions)
        self.observation_names = self.scenario.names
        self.max_outages = self.scenario.max_outages
        self.limits = self.scenario.limits
        self.render_mode = render_mode

    def _begin(self, seed: int | None, random: np.random.Generator) -> Observations:
        """Java has its own random streams. They are seeded from `np_random` at first, and whenever that is replaced."""
        if seed is None and (not self._lanes.begun or self._seeded_by not in (None, random)):
            seed = int(random.integers(2**63))
        self._seeded_by = random
        return self._lanes.reset(seed)

    def masks_for(self, observations: ArrayLike) -> NDArray[np.bool_]:
        """`action_masks` for each row of unscaled observations, for use inside a policy function."""
        return self._lanes.masks(observations)

    def nearest_actions(self, points: ArrayLike) -> NDArray[np.int64]:
        """The discrete action that each row of continuous (`actions="box"`) actions maps to."""
        numbers = self.scenario.nearest(points, len(np.atleast_1d(points)))
        return numbers.reshape(-1, self.scenario.subchannels) if self.scenario.subchannels > 1 else numbers


class NomaEnv(Played, gymnasium.Env[Observations, Any]):
    """One episode at a time. The same seed and actions give the episodes of Java's `NomaEnvironment`."""

    metadata = METADATA

    def __init__(
        self, scenario: ScenarioLike = "paper", render_mode: str | None = None, actions: str = "discrete"
    ) -> None:
        Played.__init__(self, scenario, 1, render_mode, actions)
        self.observation_space = self._lanes.observation_space()
        self.action_space = self._lanes.action_space()
        self._numbered = isinstance(self.action_space, gymnasium.spaces.Discrete)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        super().reset(seed=int(seed) if isinstance(seed, np.integer) else seed)
        observation = self._begin(seed, self.np_random)[0]
        if self.render_mode == "human":
            self.render()
        return observation, {}

    def step(self, action: Any) -> tuple[Observations, float, bool, bool, dict[str, Any]]:
        lanes = self._lanes
        if self._numbered and isinstance(action, int | np.integer):
            lanes.actions[0] = action
        else:
            lanes.choose(np.reshape(action, (1, -1)))
        terminated = lanes.step()
        costs = lanes.costs[0].copy()
        if self.render_mode == "human":
            self.render()
        info = {
            "costs": costs,
            "cost": sum(costs.tolist(), 0.0),
            "limits": lanes.limits[0].copy(),
            "delivered": lanes.delivered[0].copy(),
            "acks": lanes.acks()[0],
            "rewards": lanes.rewards_by_user[0].copy(),
        }
        return lanes.observations[0].copy(), float(lanes.rewards[0]), terminated, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """False for actions that are useless in this state on any channel. Subchannels' masks are concatenated."""
        masks: NDArray[np.bool_] = self.masks_for(self._lanes.observations)[0]
        return masks

    def render(self) -> Any:
        return self._lanes.render(0, self.render_mode)


class NomaVectorEnv(Played, VectorEnv[Observations, NDArray[Any], NDArray[Any]]):
    """Many episodes in lockstep. They end together, and the next step ignores its actions and resets them."""

    metadata = VECTOR_METADATA

    def __init__(
        self,
        num_envs: int = 1,
        scenario: ScenarioLike | Scenario = "paper",
        render_mode: str | None = None,
        actions: str = "discrete",
    ) -> None:
        if num_envs < 1:
            raise ValueError(f"num_envs must be at least 1, but is {num_envs}")
        self.num_envs = int(num_envs)
        Played.__init__(self, scenario, self.num_envs, render_mode, actions)
        self.single_observation_space = self._lanes.observation_space()
        self.single_action_space = self._lanes.action_space()
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(
        self, *, seed: int | Sequence[int] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        """The episodes share one random stream, so a list of seeds is mixed into one."""
        if options and not np.all(options.get("reset_mask", True)):
            raise ValueError("the episodes run in step, so they can only be reset together")
        if isinstance(seed, Sequence | np.ndarray):
            given = [int(own) for own in seed if own is not None]
            seed = int(np.random.SeedSequence(given).generate_state(1, np.uint64)[0]) if given else None
        seed = int(seed) if isinstance(seed, np.integer) else seed
        super().reset(seed=seed)
        return self._begin(seed, self.np_random), {}

    def step(
        self, actions: NDArray[Any]
    ) -> tuple[Observations, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        lanes, count = self._lanes, self.num_envs
        if lanes.begun and not lanes.running:
            self.reset()
        else:
            self._play(actions)
        if self.render_mode == "human":
            lanes.render(0, "human")
        info = {
            "costs": lanes.costs.copy(),
            "cost": lanes.costs.dot(lanes.each_user),
            "limits": lanes.limits.copy(),
            "delivered": lanes.delivered.copy(),
            "acks": lanes.acks(),
            "rewards": lanes.rewards_by_user.copy(),
        }
        info |= {f"_{key}": lanes.each_lane.copy() for key in info}
        terminated = np.zeros(count, bool) if lanes.running else lanes.each_lane.copy()
        return lanes.observations.copy(), lanes.rewards.copy(), terminated, np.zeros(count, bool), info

    def _play(self, actions: NDArray[Any]) -> None:
        self._lanes.choose(actions)
        self._lanes.step()

    def action_masks(self) -> NDArray[np.bool_]:
        """`NomaEnv.action_masks` with one row for each episode."""
        return self.masks_for(self._lanes.observations)

    def render(self) -> Any:
        if self.render_mode in (None, "human"):
            return None
        return tuple(self._lanes.render(lane, self.render_mode) for lane in range(self.num_envs))
