package org.nomarl.agents.internal.dual;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.Problem;
import org.nomarl.models.Score;

/** Detects from the learning curve that a policy is far from optimal, which confirming its limits cannot reveal. */
public final class Collapse {
    private static final double SHORTFALL = 0.8;
    private static final double RUNAWAY = 100;
    private static final int TELLING_ROUNDS = 3;

    private Collapse() {}

    /** Warns only about confirmed runs, since an unconfirmed run already reports its failure. */
    public static Optional<String> warning(Problem problem, RunResult result) {
        if (!result.verdict().confirmed()) {
            return Optional.empty();
        }
        double reached = result.verdict().estimate().objective();
        Optional<Double> seen = result.curve().stream()
                .map(RoundRecord::estimate)
                .filter(estimate -> estimate.keepsLimits(problem))
                .map(Score::objective)
                .sorted(Comparator.reverseOrder())
                .skip(TELLING_ROUNDS - 1)
                .findFirst();
        if (seen.isPresent() && reached < seen.get() - (1 - SHORTFALL) * Math.abs(seen.get())) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "the confirmed policy gets %.2f%s, where earlier rounds seemed to get %.2f within the limits; more --steps should bring it nearer",
                    reached,
                    problem.isWeighted() ? "" : " packets",
                    seen.get()));
        }
        List<RoundRecord> search =
                result.curve().stream().filter(RoundRecord::searching).toList();
        return IntStream.range(0, problem.limits().size())
                .filter(limit -> ranAway(problem, search, limit))
                .mapToObj(
                        limit -> "for most of the search "
                                + problem.limits().get(limit).name()
                                + " was far beyond its limit, and the multiplier ran away, so this policy may be far from the best; try more --steps or another agent")
                .findFirst();
    }

    private static boolean ranAway(Problem problem, List<RoundRecord> search, int limit) {
        double halfLost = (problem.limitBounds()[limit] + 1) / 2;
        return 2
                                * search.stream()
                                        .filter(round -> round.estimate().costs()[limit] > halfLost)
                                        .count()
                        > search.size()
                && search.stream()
                        .anyMatch(round -> round.multipliers()[limit]
                                > RUNAWAY * search.get(0).multipliers()[limit]);
    }
}
