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
 * A scenario with its power shares in fine steps.
 *
 * @param parts into how many the power is cut
 */
public record FinePower(Scenario scenario, int parts, boolean partial) {
    private static final int[] PARTS = {100, 50, 20, 10};

    /** In transmissions. Each takes far longer with an uplink's law, or in many contexts. */
    private static final double MOST_PLAIN = 200_000;

    private static final double MOST_OTHERWISE = 25_000;
    private static final double WORTH_SAYING = 0.05;

    /** In steps of 0.01 or, where those would be too many, the finest that are not. Empty if none adds a split. */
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

    /** What to put in a scenario for these splits. */
    public String line() {
        return "\"powerSplits\": {\"step\": " + step()
                + (partial && !scenario.problem().isUplink() ? ", \"partial\": true}" : "}");
    }

    /** A sentence, where these splits gain much over the listed ones. */
    public Optional<String> advice(Score fine, Score listed) {
        boolean onlyFine = !listed.keepsLimits(scenario.problem());
        return !fine.keepsLimits(scenario.problem())
                        || !(onlyFine || fine.objective() > (1 + WORTH_SAYING) * listed.objective())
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
