package org.nomarl.agents.internal.confirmation;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** Explains why a run could not confirm its limits, and estimates how many steps would suffice. */
final class Advice {
    private static final double MOST_EPISODES = 1e14;

    /** If few or no outages were seen, the outage probability is assumed to be this fraction of the limit. */
    private static final double UNSEEN_SHARE = 0.1;

    private static final double CLEARLY = 2;
    private static final double NEAR_MISS = 30;

    private final Problem problem;
    private final Score expected;

    /** Takes the safest policy's score as the model predicts it and as measured over {@code episodes} episodes. */
    Advice(Problem problem, Score replayed, Score seen, long episodes) {
        this.problem = problem;
        double[] limits = problem.limitBounds();
        expected = new Score(
                0,
                IntStream.range(0, limits.length)
                        .mapToDouble(limit ->
                                expected(limits[limit], replayed.costs()[limit], seen.costs()[limit], episodes))
                        .toArray());
    }

    /**
     * Guesses the safest policy's true cost. Measurements take precedence, as the model's prior alone can exceed the
     * limit after few steps. A cost within noise of the limit is taken to lie one standard error below it.
     */
    private static double expected(double limit, double replayed, double seen, long episodes) {
        double error = Math.sqrt(limit * (1 - limit) / Math.max(1, episodes));
        if (seen > limit + CLEARLY * error) {
            // A run too short to measure the limit may have missed the safest policy, so a near miss proves nothing.
            return error > limit / 4 && seen < NEAR_MISS * limit ? limit / 2 : seen;
        }
        double likely = error < limit / 4 ? seen : Math.min(replayed, Math.max(seen, UNSEEN_SHARE * limit));
        return Math.min(likely, limit - Math.min(error, limit / 2));
    }

    /** Estimates the episodes, at least {@code least}, that a trial needs to confirm. Empty if no number would do. */
    OptionalDouble episodes(double least, double risk) {
        double needed = Math.max(1, least);
        while (needed < MOST_EPISODES
                && !(expected.worstLimitUse(problem) < 1
                        && new TrialDesign((long) needed, risk, 1).confirms(expected, problem)
                        && Arrays.stream(problem.limitBounds()).allMatch(limit -> limit > 0))) {
            needed *= 1.1;
        }
        return needed < MOST_EPISODES ? OptionalDouble.of(needed) : OptionalDouble.empty();
    }

    String outOfReach(boolean hadChoice) {
        int worst = Verdict.worstLimit(problem, expected.costs());
        Limit limit = problem.limits().get(worst);
        if (limit.profile().perPacket() < 0
                && limit.stated()
                        > (double) problem.slots()
                                * problem.users().get(limit.user()).maxRate()) {
            return "no policy can raise " + limit.name() + " to its minThroughput of " + Numbers.exact(limit.stated())
                    + ", because its rates cannot carry that many packets";
        }
        return limit.bound() == 0
                ? "no number of episodes can confirm a limit of " + Numbers.exact(limit.stated()) + " on "
                        + limit.name()
                : "the safest policy found puts " + limit.name() + " at about "
                        + Numbers.brief(limit.value(expected.costs()[worst]))
                        + " against a limit of " + Numbers.exact(limit.stated())
                        + (hadChoice
                                ? "; more steps help only if they find a safer one, and the limit may be out of reach"
                                : "; it was the only candidate");
    }

    /** Builds the failed verdict. The steps needed are {@code stepsBefore + stepsPerEpisode * episodes needed}. */
    Verdict verdict(
            Mixture policy,
            Score seen,
            double[] bounds,
            double leastEpisodes,
            double risk,
            double stepsPerEpisode,
            long stepsBefore,
            boolean hadChoice) {
        OptionalDouble needed = episodes(leastEpisodes, risk);
        OptionalLong steps = needed.isPresent()
                ? OptionalLong.of(Verdict.roughly(stepsBefore + needed.getAsDouble() * stepsPerEpisode))
                : OptionalLong.empty();
        return new Verdict(
                false,
                policy,
                seen,
                bounds,
                steps,
                steps.isPresent()
                        ? "too few episodes to confirm the limit; roughly " + Numbers.count((double) steps.getAsLong())
                                + " steps would be needed"
                        : outOfReach(hadChoice));
    }
}
