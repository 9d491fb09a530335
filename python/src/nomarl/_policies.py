"""Solving, scoring and confirming."""

import copy
import json
import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomarl._java import as_seed, interruptible, java_class, python_errors
from nomarl._lanes import Observations
from nomarl._scenario import Scenario, ScenarioLike, absolute
from nomarl._vehicles import PerVehicle

PolicyFunction = Callable[[Observations], ArrayLike]
PathLike = str | os.PathLike[str]


class Confirmation(dict[str, Any]):
    """The fields of `noma train --json`, with the mixture itself. `evaluate` takes it as a policy."""

    def __init__(self, scenario: Scenario, result: Any, seed: int) -> None:
        super().__init__(json.loads(str(result.toJson())))
        self._scenario = scenario
        self._seed = seed
        self.java_policy = result.policy()
        self["weights"] = list(self.java_policy.weights())

    def save(self, path: PathLike) -> None:
        """Writes a saved policy, or a policy table if the name ends in `.csv`."""
        interruptible(lambda: self._scenario.session.save(self.java_policy, absolute(path), self._seed))

    def __deepcopy__(self, memo: dict[int, Any]) -> "Confirmation":
        return _restored(self._scenario, self._seed, copy.deepcopy(dict(self), memo), self.java_policy)

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder, "policy.json"))
            return _restored, (self._scenario, self._seed, dict(self), Path(folder, "policy.json").read_bytes())


def _restored(scenario: Scenario, seed: int, fields: dict[str, Any], policy: Any) -> Confirmation:
    if isinstance(policy, bytes):
        with tempfile.TemporaryDirectory() as folder, python_errors():
            Path(folder, "policy.json").write_bytes(policy)
            policy = java_policy(scenario, Path(folder, "policy.json"))
    result = Confirmation.__new__(Confirmation)
    result.update(fields)
    result._scenario, result._seed, result.java_policy = scenario, seed, policy
    return result


class Stochastic:
    """A policy that states its probabilities, and so has an exact score wherever a deterministic one has.

    `probabilities(observations)` has a row of every action's probability for each observation. With several
    subchannels it has such a row for each of those too; they are drawn independently, and the score is simulated.
    """

    def __init__(self, probabilities: PolicyFunction) -> None:
        self.probabilities = probabilities

    def checked(self, scenario: Scenario, observations: Observations) -> NDArray[np.float64]:
        given = np.array(self.probabilities(observations), dtype=np.float64)
        width, actions = scenario.subchannels, scenario.action_count
        shape = (len(observations), actions) if width == 1 else (len(observations), width, actions + 1)
        if given.shape != shape:
            raise ValueError(f"expected probabilities of the shape {shape}, not {given.shape}")
        totals = given.sum(axis=-1, keepdims=True)
        if not (np.all(given >= 0) and np.all(np.abs(totals - 1) < 1e-3)):
            raise ValueError("probabilities must be at least 0, and each row must sum to 1")
        normalised: NDArray[np.float64] = given / totals
        return normalised


def _stochastic(scenario: Scenario, policy: Stochastic, seed: int) -> Any:
    if scenario.subchannels > 1:
        random = np.random.default_rng([seed % 2**64, 34])

        def draw(observations: Observations) -> ArrayLike:
            sums = policy.checked(scenario, observations).cumsum(axis=-1)
            return np.array((sums[..., :-1] <= random.random((*sums.shape[:-1], 1))).sum(axis=-1))

        return java_policy(scenario, draw)

    def listed(flat: Any) -> Any:
        observations = np.array(flat, dtype=np.float32).reshape(-1, len(scenario.names))
        return jpype.JArray(jpype.JDouble)(policy.checked(scenario, observations).reshape(-1))

    interface = java_class("experiments.internal.bridge.ForeignDistribution").Probabilities
    return scenario.session.stochastic(jpype.JProxy(interface, dict={"of": listed}), as_seed(seed))


def _is_baseline(policy: object) -> bool:
    """Whether it is a baseline's name, and not also a file's."""
    session = java_class("experiments.internal.bridge.Session")
    return isinstance(policy, str) and not os.path.exists(policy) and bool(session.isBaseline(policy))


Component = PolicyFunction | PathLike | Stochastic | PerVehicle
PolicyLike = Component | Confirmation | Sequence[tuple[float, Component]]


def java_policy(scenario: Scenario, policy: PolicyLike, seed: int = 1) -> Any:
    if isinstance(policy, Stochastic):
        return _stochastic(scenario, policy, seed)
    if isinstance(policy, PerVehicle):
        return java_policy(scenario, policy.central(scenario))
    if _is_baseline(policy):
        return scenario.session.baseline(policy, as_seed(seed))
    if isinstance(policy, Confirmation):
        return scenario.session.adopt(policy.java_policy, policy._scenario.session)
    if isinstance(policy, str | os.PathLike):
        return scenario.session.load(absolute(policy))
    if callable(policy):

        def choose(flat: Any) -> Any:
            observations = np.array(flat, dtype=np.float32).reshape(-1, len(scenario.names))
            actions = np.asarray(policy(observations))
            in_box = actions.shape == (len(observations), scenario.box_size) and actions.dtype.kind == "f"
            reading = scenario.nearest if in_box else scenario.numbers
            return jpype.JArray(jpype.JLong)(np.array(reading(actions, len(observations))))

        chooser = java_class("experiments.internal.bridge.ForeignPolicy").Chooser
        return scenario.session.of(jpype.JProxy(chooser, dict={"choose": choose}))
    pairs: list[Any] = list(policy) if isinstance(policy, Sequence) else []
    if pairs and all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        parts = [java_policy(scenario, part, seed + at) for at, (_, part) in enumerate(pairs)]
        return scenario.session.mix(parts, [float(weight) for weight, _ in pairs])
    raise ValueError(
        "a policy is a function of observations, a path, a baseline's name, or a list of (weight, policy) pairs"
    )


def whole(name: str, value: float) -> int:
    """Converts a positive count to an int, so that it may be written like 1e6."""
    if not 0 < value < 2**62 or value != int(value):
        raise ValueError(f"{name} must be a whole number above 0, but is {value}")
    return int(value)


def solve(
    scenario: ScenarioLike,
    method: str | None = None,
    order: str | None = None,
    oma: bool = False,
    out: PathLike | None = None,
    effort: float = 1,
    seed: int = 1,
    no_dropping: bool = False,
) -> dict[str, Any]:
    """The fields of `noma solve --json`. The policy is saved to `out`, as a table if that ends in `.csv`.

    Without a `method` it finds the optimum or, where that is too large, the Lagrangian relaxation's index policy
    ("priced"), to which `effort` and `seed` apply. `no_dropping` allows only policies that drop no payload on purpose.
    """
    loaded = Scenario(scenario)
    file = None if out is None else absolute(out)
    text = interruptible(
        lambda: loaded.session.solve(method, order, bool(oma), bool(no_dropping), file, float(effort), as_seed(seed))
    )
    return loaded.warn(json.loads(str(text)))


def evaluate(
    scenario: ScenarioLike,
    policy: PolicyLike,
    episodes: float | None = None,
    seed: int = 1,
    simulate: bool = False,
    share: bool = True,
) -> dict[str, Any]:
    """The fields of `noma evaluate --json`: exact where observations are finite, else simulated with intervals.

    A function gets a two-dimensional array of observations and returns an action for each row, discrete or
    continuous. It is first called repeatedly on the same rows, and if it proves stochastic, its score is simulated.
    With `share`, the result includes the share of the optimum or of its upper bound, which requires solving.
    """
    loaded = Scenario(scenario)
    count = 0 if episodes is None else whole("episodes", episodes)

    def score() -> Any:
        alone = loaded.session.scoreAlone(policy, count, as_seed(seed), bool(share)) if _is_baseline(policy) else None
        if alone is not None:
            return alone
        return loaded.session.evaluate(java_policy(loaded, policy, seed), count, as_seed(seed), simulate, bool(share))

    return loaded.warn(json.loads(str(interruptible(score))))


def confirm(
    scenario: ScenarioLike,
    policies: Sequence[PolicyLike],
    steps: float = 1_000_000,
    confidence: float = 0.99,
    seed: int = 1,
    bins: int = 0,
    no_dropping: bool = False,
) -> Confirmation:
    """The best mixture of the policies whose limits are confirmed on `steps` simulated slots, or else the safest.

    The result's `feasible` says which. With `bins`, each continuous observation is cut into that many intervals and the
    policies' tables on that grid are confirmed in their place, so that the result can be saved. A stochastic function
    can be confirmed, but neither binned nor saved. `no_dropping` leaves out policies that drop payloads on purpose.

    Each call spends a new risk of 1 - `confidence` of a wrong confirmation, so calling again until one succeeds voids
    the confidence.
    """
    loaded = Scenario(scenario)
    if not isinstance(policies, Sequence) or isinstance(policies, str):
        raise ValueError("policies must be a list")
    budget = whole("steps", steps)

    def run() -> Confirmation:
        given = jpype.JArray(java_class("models.Mixture"))(
            [java_policy(loaded, policy, seed + at) for at, policy in enumerate(policies)]
        )
        result = loaded.session.confirm(given, budget, float(confidence), bool(no_dropping), as_seed(seed), int(bins))
        return Confirmation(loaded, result, as_seed(seed))

    return interruptible(run)


def load_policy(scenario: ScenarioLike, policy: PolicyLike) -> list[tuple[float, PolicyFunction]]:
    """A saved policy's or a baseline's components as (weight, function) pairs. An episode draws one by its weight."""
    loaded = Scenario(scenario)
    asker = java_class("experiments.internal.bridge.ForeignPolicy")
    mixture = interruptible(lambda: loaded.session.fitted(java_policy(loaded, policy)))
    loaded.warn(json.loads(str(loaded.session.describe())))

    def function(component: Any) -> PolicyFunction:
        def act(observations: Observations) -> NDArray[np.int64]:
            rows = loaded.rows(observations)
            with python_errors():
                flat = jpype.JArray(jpype.JFloat)(rows.reshape(-1))
                numbers = np.array(asker.ask(component.policy(), mixture.problem(), flat), dtype=np.int64)
            return numbers.reshape(len(rows), loaded.subchannels) if loaded.subchannels > 1 else numbers

        return act

    return [(float(component.weight()), function(component)) for component in mixture.components()]
