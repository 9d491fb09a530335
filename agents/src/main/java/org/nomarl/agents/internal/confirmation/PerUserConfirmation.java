package org.nomarl.agents.internal.confirmation;

import java.util.Optional;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.PerUserLearner;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.relaxation.GivingUpTrials;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch;

/** Ends a {@link PerUserLearner}'s run: tunes index policies on the counted model, then confirms on fresh episodes. */
public final class PerUserConfirmation {
    /** Slots drawn from the counted model to score a policy on one subchannel. They cost time but no steps. */
    private static final double REPLAYED_SLOTS = 6e5;

    private static final long FEWEST_REPLAYED = 4000;

    private PerUserConfirmation() {}

    /** Prepares the search over index policies, with {@code share} of the usual number of replayed episodes. */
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

    /** Tunes and confirms. The last two arguments only convert missing episodes into the steps to advise. */
    public static Verdict run(
            PerUserLearner learner,
            Measurer measurer,
            StagedTrials.Terms terms,
            Optional<Measured> earlier,
            boolean noDropping,
            long seed,
            double stepsPerEpisode,
            long stepsBefore) {
        Problem problem = learner.prices().regions().problem();
        Certifier.Certificate certificate = terms.certifier(problem, measurer, earlier)
                .certify(new GivingUpTrials(
                        learner.prices(),
                        search(learner, learner.factory(), noDropping, seed, 1),
                        terms.episodes(),
                        terms.risk(),
                        Seeds.derive(seed, Streams.MEASUREMENT)))
                .orElseThrow();
        Trial mixture = certificate.mixture();
        // The advice is for one of three trials, which has a quarter of the episodes.
        return certificate.confirmed()
                ? Verdict.confirmed(mixture)
                : new Advice(problem, mixture.mean(), mixture.mean(), mixture.episodes() / 3)
                        .verdict(
                                mixture.policy(),
                                mixture.mean(),
                                mixture.upper().costs(),
                                2.0 * terms.episodes(),
                                terms.risk() / 3,
                                4 * stepsPerEpisode,
                                stepsBefore,
                                true);
    }
}
