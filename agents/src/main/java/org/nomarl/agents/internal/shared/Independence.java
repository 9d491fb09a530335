package org.nomarl.agents.internal.shared;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.choice.UserContexts;

/**
 * Tests whether users acknowledge independently of each other. Joint misses are compared with what each user's own misses
 * explain, within strata of one action and its users' situations, by the Cochran–Mantel–Haenszel test.
 */
public final class Independence {
    private static final int MOST_STRATA = 200_000;
    private static final double CLEAR_STANDARD_ERRORS = 4.5;

    /** A few joint misses can be many standard errors where misses are rare. */
    private static final double CLEAR_MISSES = 3;

    /** Over strata: joint misses beyond those expected, the variance of that, and what a correlation of 1 would give. */
    private static final class Excess {
        double misses;
        double variance;
        double most;

        void add(double[] counts, int first, int second) {
            double tries = StatUtils.sum(counts);
            double ofFirst = PatternCounts.missed(counts, first);
            double ofSecond = PatternCounts.missed(counts, second);
            double spread = ofFirst * (tries - ofFirst) * ofSecond * (tries - ofSecond) / (tries * tries);
            misses += PatternCounts.missed(counts, first | second) - ofFirst * ofSecond / tries;
            variance += spread / Math.max(1, tries - 1);
            most += Math.sqrt(spread);
        }

        boolean isClear(double leastCorrelation) {
            return Math.abs(misses)
                    > Math.max(CLEAR_STANDARD_ERRORS * Math.sqrt(variance) + CLEAR_MISSES, leastCorrelation * most);
        }
    }

    private final Problem problem;
    private final PatternCounts strata = new PatternCounts();

    public Independence(Problem problem) {
        this.problem = problem;
    }

    public void add(UserContexts contexts, State state, int history, JointAction action, long acks) {
        if (action.signals().size() < 2) {
            return;
        }
        long situations = 0;
        for (Signal signal : action.signals()) {
            situations = situations * 0x9E3779B1L + contexts.situation(state, history, signal.user());
        }
        long key = (situations & 0xFF_FFFF_FFFFL) * problem.actionCount() + action.number();
        if (strata.size() < MOST_STRATA || strata.has(key)) {
            strata.add(key, action, acks, 1);
        }
    }

    /** Whether some pair of users, or all pairs together, are clearly correlated by more than this. */
    public boolean isRefuted(double leastCorrelation) {
        Map<Long, Excess> byPair = new HashMap<>();
        Excess all = new Excess();
        for (long key : strata.keys()) {
            List<Signal> signals =
                    problem.action((int) (key % problem.actionCount())).signals();
            for (int first = 0; first < signals.size(); first++) {
                for (Signal second : signals.subList(0, first)) {
                    all.add(strata.get(key), signals.get(first).bit(), second.bit());
                    byPair.computeIfAbsent(
                                    1L << signals.get(first).user() | 1L << second.user(), unused -> new Excess())
                            .add(strata.get(key), signals.get(first).bit(), second.bit());
                }
            }
        }
        return all.isClear(leastCorrelation)
                || byPair.values().stream().anyMatch(pair -> pair.isClear(leastCorrelation));
    }

    void save(DataOutput out) throws IOException {
        strata.save(out);
    }

    void restore(DataInput in) throws IOException {
        strata.restore(in);
    }
}
