"""A vector environment in the form that Stable-Baselines3 wants, which is far faster than one worker per episode."""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from gymnasium.vector import VectorEnv, VectorWrapper
from numpy.typing import NDArray
from stable_baselines3.common.monitor import Monitor
from stable_baselines3.common.vec_env import VecEnv

from nomarl._wrappers import VectorLagrangianReward, of_step


class NomaVecEnv(VecEnv):
    """Wraps `gymnasium.make_vec("nomarl/Noma-v0", ...)`, with any of nomarl's vector wrappers around it.

    Attributes and methods are looked for through all the wrappers. The episodes share them, except for `multipliers`,
    so changing any other for only some `indices` is refused.
    """

    def __init__(self, envs: VectorEnv[Any, Any, Any]) -> None:
        self.envs = envs
        self._actions: NDArray[Any] = np.zeros(envs.num_envs, np.int64)
        # For "costs" and "limits", the sum over the episodes that have ended, and their number.
        self._ended: dict[str, tuple[Any, int]] = {}
        self._started = time.time()
        self._begin()
        super().__init__(envs.num_envs, envs.single_observation_space, envs.single_action_space)

    def _begin(self) -> None:
        self._returns = np.zeros(self.envs.num_envs)
        self._lengths = np.zeros(self.envs.num_envs, np.int64)
        self._totals: dict[str, Any] = {"costs": 0.0, "limits": 0.0}

    def _take(self, name: str) -> NDArray[np.float64]:
        if name not in self._ended:
            raise ValueError("no episode has ended since the last call")
        total, episodes = self._ended.pop(name)
        return np.asarray(total / episodes, np.float64)

    def take_outages(self) -> NDArray[np.float64]:
        """Each reliable user's outage in the episodes that have ended since the last call."""
        return self._take("costs")

    def take_limits(self) -> NDArray[np.float64]:
        """Each limit's mean value in the episodes that have ended since the last call, for `MultiplierUpdater`."""
        return self._take("limits")

    def reset(self) -> Any:
        observations, _ = self.envs.reset(seed=self._seeds[0], options=self._options[0] or None)
        self._reset_seeds()
        self._reset_options()
        self._begin()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Any, NDArray[np.float32], NDArray[np.bool_], list[dict[str, Any]]]:
        observations, rewards, terminated, truncated, info = self.envs.step(self._actions)
        costs, cost, limits = (of_step(info, key) for key in ("costs", "cost", "limits"))
        self._totals = {"costs": self._totals["costs"] + costs, "limits": self._totals["limits"] + limits}
        self._returns += rewards
        self._lengths += 1
        rows = zip(costs, cost.tolist(), limits, strict=True)
        infos = [{"costs": own_costs, "cost": own_cost, "limits": own} for own_costs, own_cost, own in rows]
        ended = terminated | truncated
        if ended.any():
            last = info.get("final_obs", observations)
            elapsed = round(time.time() - self._started, 6)
            for lane in np.flatnonzero(ended):
                infos[lane]["episode"] = {"r": float(self._returns[lane]), "l": int(self._lengths[lane]), "t": elapsed}
                infos[lane] |= {"terminal_observation": last[lane].copy(), "TimeLimit.truncated": not terminated[lane]}
            self._finish(ended)
            # With same-step autoreset, the observations are those of the next episodes already.
            if "final_obs" not in info:
                observations, _ = self.envs.reset(options=None if ended.all() else {"reset_mask": ended})
        return observations, rewards.astype(np.float32), ended, infos

    def _finish(self, ended: NDArray[np.bool_]) -> None:
        for name, totals in self._totals.items():
            total, episodes = self._ended.get(name, (0.0, 0))
            self._ended[name] = total + totals[ended].sum(axis=0), episodes + int(ended.sum())
            totals[ended] = 0
        self._returns[ended] = self._lengths[ended] = 0

    def close(self) -> None:
        self.envs.close()

    def get_images(self) -> list[Any]:
        return list(self.envs.render() or [None] * self.num_envs)

    def _layers(self) -> Iterator[Any]:
        layer = self.envs
        while isinstance(layer, VectorWrapper):
            yield layer
            layer = layer.env
        yield layer

    def _owner(self, name: str) -> Any:
        """The outermost layer that has the attribute or, if none has it, the outermost layer of all."""
        return next((layer for layer in self._layers() if hasattr(layer, name)), self.envs)

    def _is_all(self, indices: Any) -> bool:
        return {range(self.num_envs)[index] for index in self._get_indices(indices)} == set(range(self.num_envs))

    def _change_some(self, name: str, indices: Any, *args: Any, **kwargs: Any) -> None:
        owner = self._owner(name)
        if not isinstance(owner, VectorLagrangianReward) or name not in ("multipliers", "set_multipliers"):
            raise ValueError(f"the episodes share {name!r}, so it cannot apply to only some indices")
        owner.set_multipliers_of(self._get_indices(indices), *args, **kwargs)

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        value = getattr(self._owner(attr_name), attr_name)
        by_episode = attr_name == "multipliers" and np.ndim(value) == 2
        return [value[index] if by_episode else value for index in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        if attr_name == "multipliers" and not hasattr(self._owner(attr_name), attr_name):
            raise AttributeError("nothing here has multipliers; wrap the environment in VectorLagrangianReward")
        if self._is_all(indices):
            setattr(self._owner(attr_name), attr_name, value)
        else:
            self._change_some(attr_name, indices, value)

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> list[Any]:
        method = getattr(self._owner(method_name), method_name)
        if method_name in ("action_masks", "render"):
            rows = self.get_images() if method_name == "render" else method()
            return [rows[index] for index in self._get_indices(indices)]
        result = None
        if self._is_all(indices):
            result = method(*args, **kwargs)
        else:
            self._change_some(method_name, indices, *args, **kwargs)
        return [result for _ in self._get_indices(indices)]

    def env_is_wrapped(self, wrapper_class: Any, indices: Any = None) -> list[bool]:
        """Also true for `Monitor`, because this class supplies `info["episode"]` as that wrapper does."""
        wrapped = wrapper_class is Monitor or any(isinstance(layer, wrapper_class) for layer in self._layers())
        return [wrapped for _ in self._get_indices(indices)]
