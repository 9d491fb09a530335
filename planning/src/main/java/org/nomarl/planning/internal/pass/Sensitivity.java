package org.nomarl.planning.internal.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.ChainRule;
import org.nomarl.planning.internal.model.Outcomes;

/** The derivatives of a {@link ForwardPass}'s score by each {@link ChainRule} link, for a model with one context. */
public final class Sensitivity {
    /** The {@code measure} that selects the throughput instead of a limit's cost. */
    public static final int THROUGHPUT = -1;

    /** Receives one term of the derivative by a signal's error probability, given the earlier signals' outcomes. */
    public interface Slopes {
        void add(Signal signal, int heard, double slope);
    }

    private Sensitivity() {}

    /** Differentiates a limit's cost or the throughput, omitting later slots where an error probability is 0 or 1. */
    public static void slopes(ForwardPass pass, AckModel model, int measure, Slopes slopes) {
        Problem problem = model.problem();
        List<double[]> masses = new ArrayList<>();
        pass.run(model, null, masses::add);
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
            ahead = ofAfterstates(pass, model, measure, slotsLeft, ahead);
            double[] values = new double[own.length];
            for (int node = 0; node < own.length; node++) {
                if (own[node] > 0) {
                    Layer.Decision decision = layer.decision(node);
                    Outcomes outcomes = model.outcomes(decision.action(), layer.history(node), 0);
                    values[node] = model.means(decision.action(), layer.history(node), 0)[1 + measure]
                            + mean(outcomes, decision, ahead, 0, 0);
                    for (Signal signal : decision.action().signals()) {
                        Transmission sent = problem.transmissionOf(signal);
                        int earlier = earlier(problem, signal);
                        for (int heard = 0; heard <= earlier; heard++) {
                            if ((heard & ~earlier) == 0) {
                                long users = sent.acks(earlier | signal.bit());
                                double later = mean(outcomes, decision, ahead, users, sent.acks(heard))
                                        - mean(outcomes, decision, ahead, users, sent.acks(heard | signal.bit()));
                                slopes.add(
                                        signal,
                                        heard,
                                        own[node]
                                                * probability(outcomes, sent.acks(earlier), sent.acks(heard))
                                                * (ofMiss(problem, measure, signal)
                                                        + (Double.isNaN(later) ? 0 : later)));
                            }
                        }
                    }
                }
            }
            ahead = values;
        }
    }

    /** The measure's value to go from each afterstate of a slot, given that from each of the next slot's states. */
    private static double[] ofAfterstates(
            ForwardPass pass, AckModel model, int measure, int slotsLeft, double[] ahead) {
        Problem problem = model.problem();
        if (problem.evolving().isEmpty()) {
            return ahead;
        }
        Layer after = pass.afterLayer(problem, slotsLeft);
        double[] values = new double[after.size()];
        for (UserProcess process : problem.evolving()) {
            double perCost = model.measures().perCost(process, new State(0))[1 + measure];
            Arrays.setAll(values, node -> values[node] + perCost * after.cost(node, process));
        }
        for (int node = 0; node < values.length; node++) {
            Layer.Successors successors = after.successors(node, pass.layer(problem, slotsLeft - 1));
            for (int at = 0; at < successors.nodes().size(); at++) {
                int next = successors.nodes().get(at);
                values[node] += next < ahead.length ? successors.probabilities().get(at) * ahead[next] : 0;
            }
        }
        return values;
    }

    /** The bits of the signals on which this one's links are conditioned: none, unless it is reliable on an uplink. */
    public static int earlier(Problem problem, Signal signal) {
        return problem.isUplink() && signal.isReliable() ? ChainRule.before(problem.transmissionOf(signal), signal) : 0;
    }

    /** The immediate change in the measure if the signal fails instead of being decoded. */
    private static double ofMiss(Problem problem, int measure, Signal signal) {
        return measure == THROUGHPUT
                ? -signal.weightedReward()
                : problem.limits().get(measure).ofSignal(signal, false)
                        - problem.limits().get(measure).ofSignal(signal, true);
    }

    /** The expected value to go, given that of {@code users} exactly {@code acks} acknowledged; NaN if impossible. */
    private static double mean(Outcomes outcomes, Layer.Decision decision, double[] ahead, long users, long acks) {
        double sum = 0;
        for (int at = 0; at < outcomes.probabilities().length; at++) {
            sum += (outcomes.acks()[at] & users) == acks
                    ? outcomes.probabilities()[at] * ahead[decision.target(outcomes.acks()[at])]
                    : 0;
        }
        return sum / probability(outcomes, users, acks);
    }

    private static double probability(Outcomes outcomes, long users, long acks) {
        double probability = 0;
        for (int at = 0; at < outcomes.probabilities().length; at++) {
            probability += (outcomes.acks()[at] & users) == acks ? outcomes.probabilities()[at] : 0;
        }
        return probability;
    }
}
