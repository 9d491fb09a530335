package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.solver.Conflict;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Integration;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;

/**
 * The exact solver's solution, with its report and warnings.
 *
 * @param conflict the limits that cannot be met together, if no policy keeps them under the solver's model
 * @param noDropping whether only policies that drop nothing on purpose were allowed, so that this is not the optimum
 */
public record Solving(
        Scenario scenario,
        Solution solution,
        Optional<UpperBound> bound,
        Optional<Conflict> conflict,
        boolean noDropping)
        implements Answer {
    public static Solving of(Scenario scenario, ExactSolver solver, Solution solution, boolean noDropping) {
        boolean limitsAtFault = !solution.feasible()
                && solution.costErrors().length == 0
                && !(noDropping && solver.onItsGrid().feasible());
        return new Solving(
                scenario,
                solution,
                Optimality.of(scenario) == Optimality.UNKNOWN ? UpperBounds.of(scenario) : Optional.empty(),
                limitsAtFault ? Optional.of(solver.conflict()) : Optional.empty(),
                noDropping);
    }

    /** Whether the optimum can be computed in reasonable time, exactly or on a grid. */
    public static boolean isPossible(Scenario scenario) {
        return Optimality.of(scenario) != Optimality.UNKNOWN && ExactSolver.isPractical(scenario);
    }

    /** What is known of the optimum, as JSON spells it. */
    public static String optimality(Scenario scenario) {
        return Optimality.of(scenario).name().toLowerCase(Locale.ROOT);
    }

    /** The scenario with its {@link Verdicts#traded} limits multiplied by {@code factor}, as far as they can be. */
    public static Scenario withLimitsScaled(Scenario scenario, double factor) {
        Problem problem = scenario.problem();
        List<Integer> scaled = Arrays.stream(Verdicts.traded(problem))
                .mapToObj(at -> problem.limits().get(at).user())
                .toList();
        return scenario.withProblem(problem.withUsers((index, user) -> !scaled.contains(index)
                ? user
                : user.status()
                        ? user.withMaxMeanAge(Math.max(1, user.maxMeanAge() * factor))
                        : user.withMaxOutage(Math.min(1, user.maxOutage() * factor))));
    }

    public boolean assumesIndependentFading() {
        return Optimality.of(scenario) == Optimality.UNKNOWN;
    }

    @Override
    public Mixture policy() {
        return solution.policy();
    }

    @Override
    public boolean feasible() {
        return solution.feasible();
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(
                        Stream.of(
                                        "the channel has memory, and its optimum is unknown; this plan and its figures assume independent fading, so score it with 'noma evaluate', or ask for --method priced")
                                .filter(unused -> assumesIndependentFading()),
                        Dropping.warning(scenario.problem(), solution.score()).filter(unused -> feasible()).stream())
                .toList();
    }

    @Override
    public Json json() {
        Problem problem = scenario.problem();
        Json json = new Json()
                .put("feasible", solution.feasible())
                .put("throughput", solution.score().throughput())
                .put("outage", solution.score().outage())
                .put("multipliers", ScoreFigures.byReliableUser(problem, solution.multipliers()))
                .putAll(ScoreFigures.json(problem, Evaluation.of(solution).estimate(), solution.multipliers()));
        if (solution.feasible()) {
            json.put("dualityGap", solution.dualityGap())
                    .put("weights", solution.policy().weights());
        } else {
            json.put("lowestOutage", solution.lowestOutage())
                    .put("provedInfeasible", isProvedInfeasible())
                    .put(
                            "limitsConflict",
                            conflict.filter(found -> found.limits().length > 1).isPresent());
        }
        conflict.ifPresent(found -> json.put(
                "conflict",
                IntStream.range(0, found.limits().length)
                        .mapToObj(at -> ScoreFigures.identity(limit(found, at))
                                .put("limit", limit(found, at).stated())
                                .put("reachable", reachable(found, at))
                                .put("reachableBesideAll", limit(found, at).value(found.besideAll()[at])))
                        .toList()));
        if (solution.throughputError() > 0) {
            json.put("throughputError", solution.throughputError());
        }
        if (solution.costErrors().length > 0) {
            json.put("outageError", Score.of(problem, 0, solution.costErrors()).outage());
        }
        bound.ifPresent(known -> json.putAll(UpperBounds.json(known, problem)));
        return json.putAll(Verdicts.json(solution.integration()))
                .put("optimality", noDropping ? "unknown" : optimality(scenario))
                .put("noDropping", noDropping)
                .put("assumesIndependentFading", assumesIndependentFading());
    }

    /** Only an exact model proves infeasibility. A grid, sampling or assumed i.i.d. fading is an approximation. */
    private boolean isProvedInfeasible() {
        return conflict.isPresent() && Optimality.of(scenario) == Optimality.EXACT;
    }

    private Limit limit(Conflict found, int at) {
        return scenario.problem().limits().get(found.limits()[at]);
    }

    private double reachable(Conflict found, int at) {
        return limit(found, at).value(found.leastCosts()[at]);
    }

    public static String objective(Solution solution, int decimals) {
        return withError(solution.score().objective(), solution.throughputError(), decimals);
    }

    /** A value, with its error where it has one. */
    public static String withError(double value, double error, int decimals) {
        return error == 0
                ? Numbers.fixed(value, decimals)
                : Numbers.fixed(value, 4) + " ± " + Numbers.fixed(Math.max(1e-4, error), 4);
    }

    @Override
    public String text() {
        Problem problem = scenario.problem();
        boolean sampled = solution.integration().method() == Integration.Method.SAMPLED;
        Goal goal = Goal.of(problem);
        Table table = new Table(
                (solution.feasible() ? "" : "safest policy's ") + goal.name(),
                goal.perEpisode(objective(solution, 6))
                        + (solution.throughputError() == 0
                                ? ""
                                : sampled ? " (numerical)" : " (numerical, on a grid)"));
        if (Verdicts.limitsEachOutage(problem) && solution.costErrors().length == 0) {
            table.add("outage", Numbers.brief(solution.score().outage()));
            table.add("limit", Numbers.brief(problem.maxOutages()));
        } else {
            ScoreTable.addLimits(table, problem, Evaluation.of(solution).estimate());
        }
        ScoreTable.addUsage(table, problem, solution.score());
        if (solution.feasible()) {
            if (!Verdicts.isUnlimited(problem)) {
                table.add("multipliers", Numbers.brief(Verdicts.prices(problem, solution.multipliers())));
            }
            table.add("duality gap", Numbers.brief(solution.dualityGap()));
            table.add("mixture weights", Numbers.brief(solution.policy().weights()));
        }
        Verdicts.text(solution.integration()).ifPresent(how -> table.add("uplink's model", how));
        return (solution.feasible() ? "" : infeasibility() + "\n")
                + table.text()
                + note()
                + bound.map(known -> "\n" + UpperBounds.text(known, problem)).orElse("");
    }

    private String note() {
        return !solution.feasible()
                ? ""
                : Goal.of(scenario.problem()).isNothing(solution.score().objective()) && solution.dualityGap() == 0
                        ? "\n\nNo policy can earn anything here, so this is the one whose most used limit is used least."
                        : noDropping
                                ? "\n\nThis is the best policy that was found without dropping. That is a restriction, and the optimum lies above it by the duality gap at most."
                                : "";
    }

    public String infeasibility() {
        return (conflict.isEmpty() || isProvedInfeasible()
                        ? ""
                        : "No policy within the limits was found. What follows holds "
                                + (assumesIndependentFading()
                                        ? "for independent fading"
                                        : "on the solver's numerical model of the channel")
                                + ", so it is an estimate and proves nothing.\n")
                + cause()
                + conflict.map(found -> advice(scenario.problem(), found.limits()))
                        .orElse("");
    }

    /** What would help these limits to be met, where they are on ages or on traffic. Each remedy begins a line. */
    static String advice(Problem problem, int[] unmet) {
        List<Limit> limits =
                Arrays.stream(unmet).mapToObj(problem.limits()::get).toList();
        return (limits.stream()
                                .anyMatch(limit -> limit.kind() == Limit.Kind.OUTAGE
                                        && problem.users().get(limit.user()).traffic() != null)
                        ? "\nWith traffic, an outage is the share of a user's messages that are lost. Raise maxOutage or the deadline, or send fewer or smaller messages."
                        : "")
                + (limits.stream().anyMatch(limit -> limit.kind() == Limit.Kind.AGE)
                        ? "\nAn age grows in every slot without an acknowledged update. Raise maxMeanAge, or let more updates through, with a lower rate, fewer packetBits or more subchannels."
                        : "");
    }

    private String cause() {
        if (conflict.isEmpty() && noDropping) {
            return "No policy was found that keeps the limits without dropping payloads on purpose. Try it without --no-dropping.";
        }
        if (conflict.isEmpty()) {
            return "The limits can be met on the solver's grid, but no plan for that grid keeps them on the true channel. Try --method priced.";
        }
        Conflict found = conflict.orElseThrow();
        String about = solution.throughputError() > 0 ? "about " : "";
        boolean alone = found.limits().length == 1;
        String lowest = " The lowest outage that can be reached"
                + (solution.lowestOutage().length > 1 ? ", for each user served alone," : "") + " is " + about
                + Numbers.brief(solution.lowestOutage()) + ".";
        if (scenario.problem().limitsOnlyOutages()
                && scenario.problem().limits().size() == 1) {
            return "The outage limit cannot be met." + lowest;
        }
        return (alone
                        ? "One limit cannot be met, even alone:"
                        : "Each limit can be met alone, but not all together. These stand in each other's way:")
                + IntStream.range(0, found.limits().length)
                        .mapToObj(at -> "\n  " + limit(found, at).name() + " can reach " + about
                                + Numbers.brief(reachable(found, at))
                                + (alone
                                        ? ""
                                        : " while the " + (found.limits().length > 2 ? "others are" : "other is")
                                                + " kept")
                                + (found.limits().length == scenario.problem().statedLimits().length
                                                || Double.isNaN(found.besideAll()[at])
                                        ? ""
                                        : " (" + Numbers.brief(limit(found, at).value(found.besideAll()[at]))
                                                + " while all other limits are kept)")
                                + ", against " + limit(found, at).statedText())
                        .collect(Collectors.joining())
                + (scenario.problem().limitsOnlyOutages() ? "\n" + lowest.strip() : "");
    }
}
