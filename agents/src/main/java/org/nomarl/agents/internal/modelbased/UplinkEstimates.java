package org.nomarl.agents.internal.modelbased;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.planning.internal.model.ChainRule;

/**
 * Estimates the probability of each pattern of acknowledgements on an uplink, given a transmission and its users'
 * situations. Each conditional probability of the {@link ChainRule} has its own count, so no independence is assumed.
 */
final class UplinkEstimates {
    /** Caps on the pseudo-counts that are borrowed from all histories together, and from neighbouring contexts. */
    private static final double POOLED_TRIES = 2;

    private static final double BORROWED_TRIES = 8;

    private final AckCounts counts;
    private final UserContexts contexts;
    private final Weighting weighting;
    private final boolean late;
    private final LongObjectHashMap<double[]> known = new LongObjectHashMap<>();

    UplinkEstimates(AckCounts counts, Weighting weighting) {
        this.counts = counts;
        this.weighting = weighting;
        contexts = counts.contexts();
        late = counts.isReportedLate(0);
    }

    boolean isLate() {
        return late;
    }

    /** Returns the probability of each pattern. For late reports, pass the situations after the slot. */
    double[] patterns(Transmission sent, IntUnaryOperator situationOfUser) {
        int situations = contexts.joint(sent.served(), situationOfUser);
        long key = (long) situations * counts.problem().actionCount() + sent.number();
        double[] patterns = known.get(key);
        if (patterns == null) {
            double[] own =
                    counts.hasFeatures() ? counts.jointly(sent, situations, late) : counts.byPattern(situations, sent);
            double[] seen = MathArrays.ebeAdd(own, borrowed(sent, situationOfUser));
            patterns = ChainRule.patterns(
                    sent,
                    (signal, earlier, heard) -> weighting.errorProbability(
                            ChainRule.total(seen, earlier | signal.bit(), heard),
                            ChainRule.total(seen, earlier, heard)));
            known.put(key, patterns);
        }
        return patterns;
    }

    private double[] borrowed(Transmission sent, IntUnaryOperator situationOfUser) {
        double[] nearby = new double[sent.patternCount()];
        int memories = contexts.memories();
        for (Signal signal : counts.hasFeatures() ? sent.signals() : List.<Signal>of()) {
            int situation = situationOfUser.applyAsInt(signal.user());
            for (int context : contexts.neighbours(signal.user(), situation / memories)) {
                int moved = contexts.joint(
                        sent.served(),
                        user -> user == signal.user()
                                ? context * memories + situation % memories
                                : situationOfUser.applyAsInt(user));
                nearby = MathArrays.ebeAdd(nearby, counts.jointly(sent, moved, late));
            }
        }
        double[] pooled = counts.byPattern(sent);
        return MathArrays.ebeAdd(
                MathArrays.scale(
                        Math.min(weighting.borrows() ? 0.25 : 0, BORROWED_TRIES / (StatUtils.sum(nearby) + 1)), nearby),
                MathArrays.scale(memories == 1 ? 0 : POOLED_TRIES / (StatUtils.sum(pooled) + 1), pooled));
    }
}
