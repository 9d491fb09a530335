"""A user's own learner or policy as a method of a comparison or a study."""

import sys
import threading
import traceback
import uuid
from collections.abc import Callable, Mapping
from typing import Any

import jpype
import numpy as np
from numpy.typing import NDArray

from nomarl._env import NomaVectorEnv
from nomarl._java import java_class, python_errors
from nomarl._policies import java_policy
from nomarl._scenario import Scenario

Learn = Callable[[NomaVectorEnv, int, int], Any]

USUAL_ENVS, CURVE_POINTS = 64, 120
KEYS = ("label", "method", "policy", "settings", "version", "num_envs", "actions")


class CountingEnv(NomaVectorEnv):
    """Counts the slots that a learner plays, stops it at its budget, and keeps a learning curve of its episodes."""

    def __init__(self, scenario: Scenario, own: "OwnMethod", seed: int, steps: int) -> None:
        super().__init__(own.num_envs, scenario, actions=own.actions)
        self.np_random = np.random.default_rng(seed % 2**64)
        self.budget, self.steps_played, self.overspent = steps, 0, False
        self.curve: list[list[float]] = []
        self._own, self._seed = own, seed
        self._episode = np.zeros_like(self._lanes.outcomes)
        self._totals = np.zeros(1 + len(scenario.limits))
        self._episodes = 0

    @property
    def steps_left(self) -> int:
        return self.budget - self.steps_played

    def __reduce__(self) -> Any:
        raise TypeError("a method's environment counts its steps, so it cannot be copied")

    def _begin(self, seed: int | None, random: np.random.Generator) -> NDArray[np.float32]:
        self._episode.fill(0)
        return super()._begin(seed, random)

    def _play(self, actions: NDArray[Any]) -> None:
        if self._own.stopped.is_set():
            raise KeyboardInterrupt
        if self.num_envs > self.steps_left:
            self.overspent = True
            raise RuntimeError(
                f"the learner has played its {self.budget:,} steps, {self.num_envs} in each call of step"
            )
        super()._play(actions)
        self.steps_played += self.num_envs
        self._episode += self._lanes.outcomes
        if not self._lanes.running:
            rewards, _, _, limits, _ = self._lanes.parts(self._episode)
            self._totals += [rewards.sum(), *limits.sum(axis=0)]
            self._episodes += self.num_envs
            if self.steps_played * CURVE_POINTS >= (len(self.curve) + 1) * self.budget:
                self.end_point()

    def end_point(self) -> None:
        if self._episodes:
            self.curve.append([self.steps_played, *(self._totals / self._episodes)])
            self._totals.fill(0)
            self._episodes = 0


class OwnMethod:
    """An entry of `methods` whose `method` is a function, or whose `policy` is not a file."""

    def __init__(self, entry: Mapping[str, Any], stopped: threading.Event, progress: bool) -> None:
        if unknown := [key for key in entry if key not in KEYS]:
            raise ValueError(f"a method has no key {unknown[0]!r}; its keys are {', '.join(KEYS)}")
        if ("method" in entry) == ("policy" in entry):
            raise ValueError("give a method or a policy, not both")
        self._learn: Learn | None = entry.get("method")
        self._policy = entry.get("policy")
        self.label = entry.get("label", getattr(self._learn, "__name__", None))
        if not isinstance(self.label, str):
            raise ValueError("a method or policy of your own needs a label")
        self.num_envs, self.actions = entry.get("num_envs", USUAL_ENVS), entry.get("actions", "discrete")
        self.stopped, self._progress = stopped, progress
        # A function can change in ways that its text does not show, so only the user can say that it has not.
        version = str(entry["version"]) if "version" in entry else uuid.uuid4().hex
        method = java_class("experiments.internal.bridge.ForeignMethod")
        with python_errors():
            code = jpype.JProxy(method.Code, dict={"learn": self._run})
            self.java = method(self.label, self._learn is not None, f"{version} {self.num_envs} {self.actions}", code)

    def _run(self, session: Any, seed: int, steps: int) -> Any:
        learned = java_class("experiments.internal.bridge.ForeignMethod").Learned
        mixtures = jpype.JArray(java_class("models.Mixture"))
        try:
            scenario = Scenario(session)
            candidates, played, curve = self._candidates(scenario, int(seed), int(steps))
            given = mixtures([java_policy(scenario, one, int(seed) + at) for at, one in enumerate(candidates)])
            return learned(given, played, jpype.JArray(jpype.JDouble, 2)(curve), "")
        except BaseException:
            return learned(mixtures(0), 0, jpype.JArray(jpype.JDouble, 2)([]), traceback.format_exc())

    def _candidates(self, scenario: Scenario, seed: int, steps: int) -> tuple[list[Any], int, list[list[float]]]:
        if self._learn is None:
            return [self._policy], 0, []
        if self._progress:
            print(f"{self.label}: seed {seed}, {steps:,} steps", file=sys.stderr, flush=True)
        envs = CountingEnv(scenario, self, seed, steps)
        returned = self._learn(envs, seed, steps)
        if envs.overspent:
            raise RuntimeError(f"the learner tried to play more than its {steps:,} steps")
        envs.end_point()
        is_list = isinstance(returned, list | tuple) and not any(isinstance(part, tuple) for part in returned)
        if returned is None or (is_list and not returned):
            raise ValueError("a learner must return a policy, or a list of candidates")
        return list(returned) if is_list else [returned], envs.steps_played, envs.curve
