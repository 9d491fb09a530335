package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.solver.ExactScorer;

/**
 * Finds out whether a foreign function draws at random, by asking it about the same observations again. A function cannot be
 * proved deterministic that way, but draws that stay hidden are rarer than about one in the slots that are probed.
 */
final class DrawProbe {
    /** Few lanes make many calls, which a draw for each call needs in order to show. */
    private static final int LANES = 64;

    /** Every observation that the function reaches, however rarely, is asked about this often. */
    private static final int REPEATS = 8;

    /** The test for draws that a call's rows share makes {@code CALLS} calls, each with this many copies of one observation. */
    private static final int COPIES = 256;

    private static final int CALLS = 2000;
    private static final double SIGNIFICANCE = 1e-6;

    private final ForeignPolicy policy;
    private @Nullable State varying;

    private DrawProbe(ForeignPolicy policy) {
        this.policy = policy;
    }

    /** The policy, marked with the draws that it shows over this many episodes. They are not those of any score. */
    static ForeignPolicy classified(Scenario scenario, ForeignPolicy policy, long episodes) {
        DrawProbe probe = new DrawProbe(policy);
        Episodes played =
                new Episodes(new NomaEnvironment(scenario), History.none(), LANES, Seeds.derive(0, 0, 0, 0, 9));
        for (long left = episodes; left > 0 && probe.varying == null; left -= LANES) {
            played.play(Math.min(LANES, left), (states, histories) -> probe.ask(states, 2));
        }
        Mixture repeating =
                Mixture.of(scenario.problem(), (JointPolicy) (states, histories) -> probe.ask(states, REPEATS));
        if (probe.varying == null && ExactScorer.applies(scenario, repeating)) {
            new ExactScorer(scenario).visitActions(repeating, (state, action, probability) -> {});
        }
        State found = probe.varying;
        return found == null
                ? policy
                : policy.drawing(probe.sharesDraws(found) ? Draws.FOR_EACH_CALL : Draws.FOR_EACH_ROW);
    }

    private JointAction[] ask(State[] states, int times) {
        JointAction[] first = policy.inOneCall(states);
        for (int time = 1; time < times && varying == null; time++) {
            int differing = Arrays.mismatch(first, policy.inOneCall(states));
            varying = differing < 0 ? null : states[differing];
        }
        return first;
    }

    /** With independent rows, those of a call that stray from the usual action are binomial. A shared draw spreads them far more. */
    private boolean sharesDraws(State state) {
        State[] copies = Collections.nCopies(COPIES, state).toArray(State[]::new);
        List<Map<JointAction, Long>> calls = Stream.generate(() -> Arrays.stream(policy.inOneCall(copies))
                        .collect(Collectors.groupingBy(action -> action, Collectors.counting())))
                .limit(CALLS)
                .toList();
        JointAction usual = Collections.max(calls.get(0).entrySet(), Map.Entry.comparingByValue())
                .getKey();
        LongSummaryStatistics strays = calls.stream()
                .mapToLong(call -> COPIES - call.getOrDefault(usual, 0L))
                .summaryStatistics();
        BinomialDistribution independent = new BinomialDistribution(null, COPIES, strays.getAverage() / COPIES);
        return strays.getMax() > independent.inverseCumulativeProbability(1 - SIGNIFICANCE / CALLS)
                || strays.getMin() < independent.inverseCumulativeProbability(SIGNIFICANCE / CALLS);
    }
}
