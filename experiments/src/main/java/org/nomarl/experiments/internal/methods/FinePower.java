package org.nomarl.experiments.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.PowerSplits;
import org.nomarl.models.Score;

/**
 * A scenario with a finer grid of power splits, in steps of {@code 1 / parts} of the full power.
 *
 * @param partial whether a split may leave some of the power unused
 */
public record FinePower(Scenario scenario, int parts, boolean partial) {
    private static final int[] PARTS = {100, 50, 20, 10};

    /** Caps on the number of transmissions. An uplink or observed features make each one far slower to model. */
    private static final double MOST_PLAIN = 200_000;

    private static final double MOST_OTHERWISE = 25_000;
    private static final double NOTABLE_GAIN = 0.05;

    /** The finest grid that stays within the cap on transmissions. Empty if no such grid adds a split. */
    public static Optional<FinePower> of(Scenario scenario) {
        Problem problem = scenario.problem();
        int width = problem.actions().superposedUsers();
        boolean partial = problem.band().limitsEnergy();
        double most = problem.features().isEmpty() && !problem.isUplink() ? MOST_PLAIN : MOST_OTHERWISE;
        return Arrays.stream(PARTS)
                .filter(parts -> Math.pow(parts, width - (partial || problem.isUplink() ? 0 : 1)) <= 10 * MOST_PLAIN)
                .boxed()
                .flatMap(parts -> {
                    List<List<Double>> splits = Stream.concat(
                                    problem.powerSplits().stream(),
                                    PowerSplits.fine(
                                            parts, width, problem.band().direction(), partial)
                                            .stream())
                            .distinct()
                            .toList();
                    return splits.size() == problem.powerSplits().size()
                                    || (double) problem.actionCount()
                                                    / problem.powerSplits().size()
                                                    * splits.size()
                                            > most
                            ? Stream.empty()
                            : Stream.of(new FinePower(
                                    scenario.withProblem(new Problem(
                                            problem.slots(), problem.users(), width, splits, problem.band())),
                                    parts,
                                    partial));
                })
                .findFirst();
    }

    public String step() {
        return Numbers.exact(1.0 / parts);
    }

    /** The line of a scenario file that selects this grid. */
    public String line() {
        return "\"powerSplits\": {\"step\": " + step()
                + (partial && !scenario.problem().isUplink() ? ", \"partial\": true}" : "}");
    }

    /** Advice to use this grid, if it alone keeps the limits or it gains more than {@code NOTABLE_GAIN}. */
    public Optional<String> advice(Score fine, Score listed) {
        boolean onlyFine = !listed.keepsLimits(scenario.problem());
        return !fine.keepsLimits(scenario.problem())
                        || !(onlyFine
                                || fine.objective() - listed.objective() > NOTABLE_GAIN * Math.abs(listed.objective()))
                ? Optional.empty()
                : Optional.of("The optimum is over the listed splits and rates. A finer grid of power shares "
                        + (onlyFine
                                ? "keeps the limits"
                                : listed.objective() > 0
                                        ? "gains " + Numbers.percent(fine.objective() / listed.objective() - 1)
                                        : "gains")
                        + "; to use it, put " + line() + " in the scenario. ");
    }
}
