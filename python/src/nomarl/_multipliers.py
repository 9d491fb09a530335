"""The rules by which noma's own learners update their Lagrange multipliers."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomarl._java import java_class
from nomarl._scenario import Scenario, ScenarioLike
from nomarl._wrappers import checked_multipliers

RULES = ("dual-ascent", "fixed-step", "pid")
# Ages, packets and joules vary far less between episodes than outages do, so they need only this share of the margin.
STEADY_MARGIN = 0.2


class MultiplierUpdater:
    """Holds one Lagrange multiplier per limit, and updates it so that the outage approaches `aim` times the limit.

    The other limits get a fifth of that margin. `rule` is "dual-ascent" (relative steps that start at
    `step` and then adapt), "fixed-step" (projected subgradient steps of size `step`) or "pid" (a PID controller with
    the proportional, integral and derivative `gains`).
    """

    def __init__(
        self,
        scenario: ScenarioLike,
        rule: str = "dual-ascent",
        multipliers: ArrayLike = 0.0,
        step: float = 0.2,
        gains: tuple[float, float, float] = (0.1, 0.3, 0.05),
        aim: float = 0.9,
    ) -> None:
        self._scenario = facts = Scenario(scenario)
        if rule not in RULES:
            raise ValueError(f"unknown rule {rule!r}; (known: {', '.join(RULES)})")
        if not (step > 0 and aim > 0):
            raise ValueError("step and aim must be above 0")
        self.multipliers = checked_multipliers(multipliers, facts)
        self._rule = rule, float(step), tuple(map(float, gains))
        self._outages = np.array([limit["kind"] == "outage" for limit in facts.limits], bool)
        margins = (1 - aim) * np.where(self._outages, 1, STEADY_MARGIN)
        self._targets = self._costs(facts.stated * (1 - np.sign(facts.per_cost) * margins))
        self._calls: list[list[list[float]]] = []
        self._updaters = [self._updater() for _ in facts.limits]

    def _updater(self) -> Any:
        rule, step, gains = self._rule
        java = java_class("agents.MultiplierUpdater")
        if rule == "pid":
            return java.pid(*gains)
        return java.dualAscent(step) if rule == "dual-ascent" else java.fixedStep(step)

    def _costs(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.maximum(0.0, (values - self._scenario.at_no_cost) / self._scenario.per_cost)

    def _move(self, call: list[list[float]]) -> list[float]:
        each = zip(self._updaters, call, self._scenario.multiplier_units, strict=True)
        return [updater.update(*numbers, unit) for updater, numbers, unit in each]

    def update(self, outages: ArrayLike) -> NDArray[np.float64]:
        """The next multipliers, given each limit's mean (outage, age, packets or joules) under the current ones."""
        measured = np.array(outages, dtype=np.float64).reshape(-1)
        sizes = np.abs(self._scenario.per_cost)
        if len(measured) != len(sizes) or not np.all((measured >= 0) & (measured <= sizes * (1 + 1e-9))):
            if self._scenario.limits_only_outages:
                raise ValueError(f"outages must be {len(sizes)} probabilities, one per reliable user")
            raise ValueError(f"expected {len(sizes)} values, one per limit: an episode's mean of info['limits']")
        self._calls.append(np.column_stack([self.multipliers * sizes, self._costs(measured), self._targets]).tolist())
        self.multipliers = np.array(self._move(self._calls[-1])) / sizes
        return np.array(self.multipliers, np.float64)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_updaters"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._updaters = [self._updater() for _ in self._targets]
        for call in self._calls:
            self._move(call)
