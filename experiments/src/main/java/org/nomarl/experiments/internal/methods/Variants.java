package org.nomarl.experiments.internal.methods;

import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;

/** The changed or restricted scenarios whose best policies serve as baselines. */
final class Variants {
    private Variants() {}

    static SolverProcedure.Variant withKnownOptimum(Scenario scenario) {
        if (Optimality.of(scenario) == Optimality.UNKNOWN) {
            throw new InvalidInputException("this channel has memory, and its optimum is unknown; use the method "
                    + Method.UPPER_BOUND + ", " + Method.PRICED + " or " + Method.INDEPENDENT_PLAN);
        }
        return SolverProcedure.Variant.of(scenario);
    }

    /** For the policy that treats fading as i.i.d. Throws if fading has memory and the optimum is known anyway. */
    static SolverProcedure.Variant asIfIndependent(Scenario scenario) {
        if (scenario.hasMemory() && Optimality.of(scenario) != Optimality.UNKNOWN) {
            throw new InvalidInputException("the optimum of this scenario is known; use the method " + Method.OPTIMAL
                    + " or " + Method.NO_REPORTS);
        }
        return SolverProcedure.Variant.of(scenario);
    }

    /** The scenario, given better reports if its optimum cannot be computed. The result's optimum is an upper bound. */
    static SolverProcedure.Variant informed(Scenario scenario) {
        return SolverProcedure.Variant.of(
                Solving.isPossible(scenario)
                        ? scenario
                        : ExactSolver.informed(scenario)
                                .orElseThrow(() -> new InvalidInputException(
                                        "this scenario's upper bound is no policy; use the method " + Method.PRICED)));
    }

    /** The first {@code users} users are always decoded in the order of their numbers, or in the reverse. */
    static SolverProcedure.Variant ordered(Scenario scenario, int users, boolean ascending) {
        return new SolverProcedure.Variant(
                scenario,
                ActionFilter.order(IntStream.range(0, users)
                        .mapToObj(user -> ascending ? user : users - 1 - user)
                        .toList()),
                "",
                "");
    }

    static SolverProcedure.Variant oneUserPerSlot(Scenario scenario) {
        return new SolverProcedure.Variant(scenario, ActionFilter.oneUserPerSlot(), "", "");
    }

    static SolverProcedure.Variant splitBand(Scenario scenario) {
        return new SolverProcedure.Variant(
                scenario.withReception(scenario.reception().withSplitBand()),
                ActionFilter.all(),
                "",
                "is a policy for other receivers; put \"access\": \"fdma\" in the scenario, and solve that");
    }

    static SolverProcedure.Variant finePower(Scenario scenario) {
        FinePower fine = FinePower.of(scenario)
                .orElseThrow(() -> new InvalidInputException(
                        "the scenario's splits are fine already, or finer ones would make too many transmissions"));
        return new SolverProcedure.Variant(
                fine.scenario(),
                ActionFilter.all(),
                fine.parts() == 100 ? "" : "step " + fine.step(),
                "is a policy for other actions; put " + fine.line() + " in the scenario, and solve that");
    }
}
