package org.nomarl.planning.internal.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.planning.internal.law.Law;
import org.nomarl.planning.internal.law.Outcomes;

/** The derivatives of a {@link ForwardPass}'s score by each signal's chance of a miss, for independent users and one context. */
public final class Sensitivity {
    /** Selects the throughput, in place of a limit's cost. */
    public static final int THROUGHPUT = -1;

    /** Receives part of the derivative by one signal's chance. */
    public interface Slopes {
        void add(Signal signal, double slope);
    }

    private Sensitivity() {}

    /** The measure is a limit or {@link #THROUGHPUT}. What lies ahead of a signal that is sure, or never heard, is left out. */
    public static void slopes(ForwardPass pass, Law law, int measure, Slopes slopes) {
        Problem problem = law.problem();
        List<double[]> masses = new ArrayList<>();
        pass.run(law, null, masses::add);
        Layer last = pass.layer(problem, 0);
        double[] ahead = new double[last.size()];
        Arrays.setAll(
                ahead,
                node -> measure == THROUGHPUT
                        ? 0
                        : problem.limits().get(measure).atDeadline(last.state(node)));
        for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            Layer layer = pass.layer(problem, slotsLeft);
            double[] own = masses.get(problem.slots() - slotsLeft);
            double[] values = new double[own.length];
            for (int node = 0; node < own.length; node++) {
                if (own[node] > 0) {
                    Layer.Decision decision = layer.decision(node);
                    Outcomes outcomes = law.outcomes(decision.action(), layer.history(node), 0);
                    values[node] = law.means(decision.action(), layer.history(node), 0)[1 + measure]
                            + mean(outcomes, decision, ahead, 0, 0);
                    for (Signal signal : decision.action().signals()) {
                        double later = mean(outcomes, decision, ahead, signal.bit(), 0)
                                - mean(outcomes, decision, ahead, signal.bit(), signal.bit());
                        slopes.add(
                                signal,
                                own[node] * (ofMiss(problem, measure, signal) + (Double.isNaN(later) ? 0 : later)));
                    }
                }
            }
            ahead = values;
        }
    }

    /** What a miss changes within its own slot. */
    private static double ofMiss(Problem problem, int measure, Signal signal) {
        return measure == THROUGHPUT
                ? -signal.reward()
                : problem.limits().get(measure).ofSignal(signal, false)
                        - problem.limits().get(measure).ofSignal(signal, true);
    }

    /** What lies ahead, given that the pattern has these values in these bits; NaN if it cannot. */
    private static double mean(Outcomes outcomes, Layer.Decision decision, double[] ahead, int bits, int values) {
        double sum = 0;
        double chance = 0;
        for (int at = 0; at < outcomes.chances().length; at++) {
            if ((outcomes.patterns()[at] & bits) == values) {
                sum += outcomes.chances()[at] * ahead[decision.targets()[outcomes.patterns()[at]]];
                chance += outcomes.chances()[at];
            }
        }
        return sum / chance;
    }
}
