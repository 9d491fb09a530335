package org.nomarl.agents.internal.modelbased;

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
 * Tests whether users acknowledge independently: all users on a downlink, and those on different subchannels on an
 * uplink. It is the Cochran–Mantel–Haenszel test (Cochran, 1954; Mantel and Haenszel, 1959) on joint misses, with a
 * stratum for each pair of signals and the situations that they depend on.
 */
public final class Independence {
    private static final int MOST_STRATA = 200_000;

    /** The low bits of a key name its two users. */
    private static final int PAIR_BITS = 12;

    /** Sums over strata: the joint misses above expectation, their variance, and that excess at a correlation of 1. */
    private static final class Excess {
        double misses;
        double variance;
        double most;

        /** Adds a stratum's counts, indexed by acknowledgement: 0 neither, 1 the first, 2 the second, 3 both. */
        void add(double[] counts) {
            double tries = StatUtils.sum(counts);
            double ofFirst = counts[0] + counts[2];
            double ofSecond = counts[0] + counts[1];
            double spread = ofFirst * (tries - ofFirst) * ofSecond * (tries - ofSecond) / (tries * tries);
            misses += counts[0] - ofFirst * ofSecond / tries;
            variance += spread / Math.max(1, tries - 1);
            most += Math.sqrt(spread);
        }

        boolean isClear(ZTest test, double leastCorrelation) {
            return test.isCountOff(misses, variance) && Math.abs(misses) > leastCorrelation * most;
        }
    }

    private final Problem problem;
    private final PatternCounts strata = new PatternCounts();

    public Independence(Problem problem) {
        this.problem = problem;
    }

    /** Pairs each signal only with the next, cyclically, so that the work is linear in the signals. */
    public void add(UserContexts contexts, State state, int history, JointAction action, long acks) {
        List<Signal> signals = action.signals();
        for (int at = 0; at < signals.size() - (signals.size() > 2 ? 0 : 1); at++) {
            Signal first = signals.get(at);
            Signal second = signals.get((at + 1) % signals.size());
            if ((contexts.bearingOn(first) & contexts.bearingOn(second)) == 0) {
                long stratum = (long) first.id() * problem.signalCount() + second.id();
                for (Signal signal : List.of(first, second)) {
                    stratum = stratum * 0x9E3779B1L
                            + contexts.joint(
                                    contexts.bearingOn(signal), user -> contexts.situation(state, history, user));
                }
                long key = stratum << PAIR_BITS
                        | ((long) Math.min(first.user(), second.user()) * Long.SIZE
                                + Math.max(first.user(), second.user()));
                if (strata.size() < MOST_STRATA || strata.has(key)) {
                    strata.writable(key, 4)[
                            (first.isAcknowledged(acks) ? 1 : 0) + (second.isAcknowledged(acks) ? 2 : 0)]++;
                }
            }
        }
    }

    /** Returns whether some pair of users, or all pairs together, clearly exceed the given correlation. */
    public boolean isRefuted(double leastCorrelation) {
        Map<Long, Excess> byPair = new HashMap<>();
        Excess all = new Excess();
        for (long key : strata.keys()) {
            all.add(strata.get(key));
            byPair.computeIfAbsent(key & ((1 << PAIR_BITS) - 1), unused -> new Excess())
                    .add(strata.get(key));
        }
        ZTest ofPairs = ZTest.among(byPair.size());
        return all.isClear(ZTest.SINGLE, leastCorrelation)
                || byPair.values().stream().anyMatch(pair -> pair.isClear(ofPairs, leastCorrelation));
    }

    void save(DataOutput out) throws IOException {
        strata.save(out);
    }

    void restore(DataInput in) throws IOException {
        strata.restore(in);
    }
}
