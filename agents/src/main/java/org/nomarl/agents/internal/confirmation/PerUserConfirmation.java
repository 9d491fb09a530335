package org.nomarl.agents.internal.confirmation;

import java.util.Optional;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.PerUserLearner;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch;
import org.nomarl.planning.internal.relaxation.PlanConfirmation;

/** Ends a run of a {@link PerUserLearner}: its plans are tuned on replayed episodes, and confirmed on fresh ones. */
public final class PerUserConfirmation {
    /** Replayed episodes cost no steps, only time. */
    private static final double REPLAYED_SLOTS = 6e5;

    private static final long FEWEST_REPLAYED = 4000;

    private PerUserConfirmation() {}

    /** It replays this share of the usual episodes. */
    public static IndexPolicySearch search(
            PerUserLearner learner, IndexPolicyFactory factory, boolean noDropping, long seed, double share) {
        long episodes = Math.max(FEWEST_REPLAYED, (long) (share
                * REPLAYED_SLOTS
                / learner.prices().regions().problem().slots()
                / Math.sqrt(learner.prices().regions().problem().subchannels())));
        return new IndexPolicySearch(
                learner.prices(),
                factory,
                learner.replay(),
                episodes,
                noDropping,
                Seeds.derive(seed, Streams.REPLAY),
                score -> {});
    }

    /** The last two turn episodes that are lacking into a whole run's steps. */
    public static Verdict run(
            PerUserLearner learner,
            Measurer measurer,
            Confirmation.Terms terms,
            Optional<Measured> earlier,
            boolean noDropping,
            long seed,
            double stepsPerEpisode,
            long stepsBefore) {
        PlanConfirmation confirmation = new PlanConfirmation(
                learner.prices(),
                search(learner, learner.factory(), noDropping, seed, 1),
                measurer::measure,
                terms.episodes(),
                terms.risk(),
                Seeds.derive(seed, Streams.MEASUREMENT));
        PlanConfirmation.Confirmed result = confirmation.run();
        Score score = result.estimate().score();
        if (earlier.isPresent()
                && !(result.confirmed()
                        && score.throughput() > earlier.get().mean().throughput())) {
            return Verdict.confirmed(
                    earlier.get().policy(),
                    earlier.get().mean(),
                    earlier.get().bound().costs());
        }
        double[] upper = result.estimate().costIntervals().stream()
                .mapToDouble(ends -> ends[1])
                .toArray();
        return result.confirmed()
                ? Verdict.confirmed(result.plan(), score, upper)
                : new Advice(result.plan().problem(), score, score, result.episodes() / 3)
                        .verdict(
                                result.plan(),
                                score,
                                upper,
                                2.0 * terms.episodes(),
                                terms.risk() / 3,
                                4 * stepsPerEpisode,
                                stepsBefore,
                                true);
    }
}
