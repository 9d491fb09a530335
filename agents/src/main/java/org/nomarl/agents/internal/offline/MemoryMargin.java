package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.ReplayedEpisodes;
import org.nomarl.agents.internal.modelbased.StickyFading;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;

/**
 * Widens the bounds for channel memory that is too weak for the log to show. A good policy's log estimates its error
 * probabilities so precisely that the margin is thin, and then even weak memory can break the limit.
 */
final class MemoryMargin {
    /** Weaker memory changes too few replayed episodes to measure, so its effect is scaled down from this value. */
    private static final double LEAST_REPLAYED_STAYING = 0.1;

    private static final long REPLAYED_TRANSMISSIONS = 200_000;
    private static final int LANES = 256;

    private MemoryMargin() {}

    /** Returns, by limit, the factor by which plausible memory would raise the cost. It is 1 except for outages. */
    static double[] factors(LogCounts log, Mixture policy) {
        Problem problem = policy.problem();
        double[] plausible = log.findings().plausibleStaying();
        double[] replayed = Arrays.stream(plausible)
                .map(staying -> Math.max(LEAST_REPLAYED_STAYING, staying))
                .toArray();
        boolean matters =
                problem.slots() > 1 && problem.processes().stream().anyMatch(process -> plausible[process.user()] > 0);
        List<Tally> tallies =
                Stream.of(new double[plausible.length], replayed).filter(unused -> matters).toList().parallelStream()
                        .flatMap(staying -> replay(log, policy, staying).stream())
                        .toList();
        return IntStream.range(0, problem.limits().size())
                .mapToDouble(at -> {
                    Limit limit = problem.limits().get(at);
                    if (tallies.isEmpty() || !limit.profile().chargedByProcess()) {
                        return 1;
                    }
                    double one = 1 / problem.deliveriesPerCost(limit);
                    double growth =
                            (tallies.get(1).total(at) + one) / (tallies.get(0).total(at) + one) - 1;
                    return 1 + Math.max(0, growth) * plausible[limit.user()] / replayed[limit.user()];
                })
                .toArray();
    }

    private static Optional<Tally> replay(LogCounts log, Mixture policy, double[] staying) {
        Problem problem = policy.problem();
        return ReplayedEpisodes.of(log.whole(), new StickyFading(log.whole(), staying), Seeds.stream(0, Streams.REPLAY))
                .map(episodes -> new Episodes(episodes, problem, History.none(), LANES)
                        .play(
                                1 + REPLAYED_TRANSMISSIONS / problem.slots() / problem.subchannels(),
                                new MixturePlayer(policy, Seeds.stream(0))));
    }
}
