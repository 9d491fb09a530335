"""The Lagrangian reward and scaled observations, for single and vector environments."""

from collections.abc import Sequence
from typing import Any, SupportsFloat

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from gymnasium.utils import RecordConstructorArgs
from gymnasium.vector import VectorEnv, VectorObservationWrapper, VectorWrapper
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from nomarl._lanes import Observations
from nomarl._scenario import Scenario

Env = gymnasium.Env[Any, Any]


def scenario_of(env: Any) -> Scenario:
    inner = env.unwrapped
    scenario = inner.get_attr("scenario")[0] if hasattr(inner, "envs") else getattr(inner, "scenario", None)
    if not isinstance(scenario, Scenario):
        raise ValueError("this needs one of nomarl's environments in this process; wrap each worker's own instead")
    return scenario


def of_step(info: dict[str, Any], key: str, absent: Any = 0.0) -> Any:
    """A vector step's `info[key]` for every episode, or `absent` if the step only reset them.

    With same-step autoreset, the episodes that ended have theirs under "final_info". Each array is 0 for the others.
    """
    final = info.get("final_info", {})
    return info.get(key, absent) + final[key] if key in final else info.get(key, absent)


def checked_multipliers(given: ArrayLike, scenario: Scenario) -> NDArray[np.float64]:
    values = np.array(given, dtype=np.float64).reshape(-1)
    limits = len(scenario.limits)
    if len(values) not in (1, limits) or not np.all(np.isfinite(values) & (values >= 0)):
        each = "reliable user" if scenario.limits_only_outages else "limit"
        raise ValueError(f"multipliers must be at least 0: one for all, or one per {each} ({limits})")
    return np.resize(values, limits)


class Priced:
    """A Lagrange multiplier for each limit, in reward per unit of the limit's value. They may change at any time."""

    def __init__(self, scenario: Scenario, multipliers: ArrayLike) -> None:
        self._scenario = scenario
        self.set_multipliers(multipliers)

    @property
    def multipliers(self) -> NDArray[np.float64]:
        return self._multipliers

    @multipliers.setter
    def multipliers(self, values: ArrayLike) -> None:
        self.set_multipliers(values)

    def set_multipliers(self, values: ArrayLike) -> None:
        """The same as assigning to `multipliers`, for `env_method` and `call` to reach through other wrappers."""
        self._multipliers = checked_multipliers(values, self._scenario)

    def price(self, costs: NDArray[np.float64]) -> Any:
        """The Lagrangian term that is added to an episode's return, given the episode's total for each limit."""
        return self.added(costs, True)

    def added(self, limits: NDArray[np.float64], terminated: Any) -> Any:
        """The Lagrangian term that is added to the reward of a slot with this `info["limits"]`."""
        spare = np.multiply.outer(terminated, self._scenario.stated) - limits
        return (spare * np.sign(self._scenario.per_cost) * self._multipliers).sum(axis=-1)


class LagrangianReward(Priced, gymnasium.Wrapper[Any, Any, Any, Any], RecordConstructorArgs):
    """Makes the mean return the Lagrangian: each slot pays for its costs, and the last is credited the limits."""

    def __init__(self, env: Env, multipliers: ArrayLike = 0.0) -> None:
        RecordConstructorArgs.__init__(self, multipliers=multipliers)
        gymnasium.Wrapper.__init__(self, env)
        Priced.__init__(self, scenario_of(env), multipliers)

    def step(self, action: Any) -> tuple[Any, SupportsFloat, bool, bool, dict[str, Any]]:
        observation, reward, terminated, truncated, info = self.env.step(action)
        added = float(self.added(info["limits"], terminated))
        return observation, float(reward) + added, terminated, truncated, info


class VectorLagrangianReward(Priced, VectorWrapper):
    """`LagrangianReward` for a vector environment."""

    def __init__(self, env: VectorEnv[Any, Any, Any], multipliers: ArrayLike = 0.0) -> None:
        VectorWrapper.__init__(self, env)
        Priced.__init__(self, scenario_of(env), multipliers)

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        observations, rewards, terminated, truncated, info = self.env.step(actions)
        return observations, rewards + self.added(of_step(info, "limits"), terminated), terminated, truncated, info

    def set_multipliers_of(self, indices: Sequence[int], values: ArrayLike) -> None:
        """Sets some episodes' multipliers. `multipliers` is then `[episode, limit]`, until it is set for all again."""
        rows = np.array(np.broadcast_to(self._multipliers, (self.num_envs, len(self._scenario.limits))))
        rows[list(indices)] = checked_multipliers(values, self._scenario)
        self._multipliers = rows


class Scaling:
    """Maps each column's usual range to [-1, 1]. Rare values outside that range are not clipped."""

    def __init__(self, scenario: Scenario) -> None:
        ranges = np.stack([scenario.lowest, scenario.highest], axis=1)
        for column, usual in enumerate(scenario.session.usualRanges(), start=1 + len(scenario.users_with_state)):
            ranges[column] = list(usual)
        self._centre = ranges.mean(axis=1)
        self._half = np.where(ranges[:, 1] > ranges[:, 0], ranges[:, 1] - self._centre, np.float32(1))
        self._space = Box(np.minimum(-1, self.scale(scenario.lowest)), np.maximum(1, self.scale(scenario.highest)))

    def scale(self, observations: Observations) -> Observations:
        """Scales an observation or a batch. Call it in the policy function that you give to `evaluate` or `confirm`."""
        return np.asarray((observations - self._centre) / self._half, dtype=np.float32)


class ScaledObservation(Scaling, gymnasium.ObservationWrapper[Any, Any, Any], RecordConstructorArgs):
    """Shows observations on a scale that suits a network."""

    def __init__(self, env: Env) -> None:
        RecordConstructorArgs.__init__(self)
        gymnasium.ObservationWrapper.__init__(self, env)
        Scaling.__init__(self, scenario_of(env))
        self.observation_space = self._space

    def observation(self, observation: Observations) -> Observations:
        return self.scale(observation)


class VectorScaledObservation(Scaling, VectorObservationWrapper):
    """`ScaledObservation` for a vector environment."""

    def __init__(self, env: VectorEnv[Any, Any, Any]) -> None:
        VectorObservationWrapper.__init__(self, env)
        Scaling.__init__(self, scenario_of(env))
        self.single_observation_space = self._space
        self.observation_space = batch_space(self._space, env.num_envs)

    def observations(self, observations: Any) -> Any:
        return self.scale(observations)
