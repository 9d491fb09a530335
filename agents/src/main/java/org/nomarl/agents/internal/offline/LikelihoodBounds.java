package org.nomarl.agents.internal.offline;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.ChainRule;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.planning.internal.pass.Sensitivity;

/**
 * Profile-likelihood bounds (Wilks, 1938) on the score of an even mixture of policies, each judged on its own counts. A
 * bound is the most extreme score over all error probabilities that the counts do not reject. It bounds the whole
 * policy, so errors in different actions partly cancel, where a bound per action would add them up.
 */
final class LikelihoodBounds implements Bounds.OfMix {
    private static final int MOST_ASCENTS = 60;
    private static final double SETTLED = 1e-5;

    private static final int HALVINGS = 50;
    /** A continuity correction, in misses. On a single count it brings the bound close to Clopper–Pearson's. */
    private static final double CONTINUITY = 2.0 / 3;

    private record Part(int sample, double weight, ForwardPass pass) {}

    /** One signal's count in one sample. On an uplink it is conditional on the earlier reliable signals' outcomes. */
    private record Count(int action, double tries, double misses) {
        double rate() {
            return tries == 0 ? 1 : misses / tries;
        }
    }

    private final Problem problem;
    private final int samples;
    private final List<Part> parts = new ArrayList<>();
    private final List<Count> counts = new ArrayList<>();
    private final LongIntHashMap countOfKey = new LongIntHashMap();

    /** Returns bounds that cache each policy's forward pass, since its reachable states are costly to find. */
    static Bounds over(List<AckCounts> samples) {
        Map<Policy, ForwardPass> passes = new HashMap<>();
        return policies -> new LikelihoodBounds(policies, samples, passes);
    }

    private LikelihoodBounds(List<Mixture> policies, List<AckCounts> heard, Map<Policy, ForwardPass> passes) {
        problem = policies.get(0).problem();
        samples = heard.size();
        AckModel everyOutcome = AckModel.of(problem, (signal, earlier, before) -> 0.5);
        for (int sample = 0; sample < samples; sample++) {
            for (Mixture.Component component : policies.get(sample).components()) {
                Part part = new Part(
                        sample,
                        component.weight() / samples,
                        passes.computeIfAbsent(
                                component.policy(), policy -> new ForwardPass(policy, ForwardPass.EVERY_STATE)));
                parts.add(part);
                part.pass()
                        .score(
                                everyOutcome,
                                (state, action, probability) ->
                                        addCounts(part.sample(), action, heard.get(part.sample())));
            }
        }
    }

    private void addCounts(int sample, JointAction action, AckCounts heard) {
        for (Signal signal : action.signals()) {
            int earlier = Sensitivity.earlier(problem, signal);
            for (int before = 0; before <= earlier; before++) {
                if ((before & ~earlier) == 0 && countOfKey.putIfAbsent(key(sample, signal, before), counts.size())) {
                    Transmission sent = problem.transmissionOf(signal);
                    double[] seen = heard.byPattern(sent);
                    counts.add(new Count(
                            sent.number(),
                            ChainRule.total(seen, earlier, before),
                            ChainRule.total(seen, earlier | signal.bit(), before)));
                }
            }
        }
    }

    private long key(int sample, Signal signal, int before) {
        return ((long) sample * problem.signalCount() + signal.id()) << SizeLimits.SUPERPOSED_USERS | before;
    }

    @Override
    public int[] actions() {
        return counts.stream().mapToInt(Count::action).distinct().sorted().toArray();
    }

    @Override
    public Score estimate() {
        return score(counts.stream().mapToDouble(Count::rate).toArray());
    }

    @Override
    public double upper(int measure, double risk) {
        return extreme(measure, risk, 1);
    }

    @Override
    public double lower(int measure, double risk) {
        return -extreme(measure, risk, -1);
    }

    private double[] smoothedRates() {
        return counts.stream()
                .mapToDouble(count -> (count.misses() + 1) / (count.tries() + 2))
                .toArray();
    }

    /**
     * Climbs to the extreme score by steps in the logarithms of the rates. An outage often takes several misses, and a
     * linear step would leave all but one of the unobserved rates at 0, and so the outage probability too.
     */
    private double extreme(int measure, double risk, int sign) {
        double z = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - risk);
        ToDoubleFunction<Score> value =
                score -> sign * (measure == Sensitivity.THROUGHPUT ? score.objective() : score.costs()[measure]);
        double extreme = value.applyAsDouble(estimate());
        double[] rates = smoothedRates();
        double[] slopes = slopes(rates, measure, sign);
        double[] misses = correctedMisses(slopes);
        double previous = Double.NaN;
        for (int ascent = 0; ascent < MOST_ASCENTS; ascent++) {
            rates = steepestRates(rates, slopes, misses, z * z / 2);
            double reached = value.applyAsDouble(score(rates));
            extreme = Math.max(extreme, reached);
            if (Math.abs(reached - previous) <= SETTLED * Math.abs(reached)) {
                break;
            }
            previous = reached;
            slopes = slopes(rates, measure, sign);
        }
        return extreme;
    }

    private double[] correctedMisses(double[] slopes) {
        double[] misses = counts.stream().mapToDouble(Count::misses).toArray();
        IntStream.range(0, slopes.length)
                .filter(count -> counts.get(count).tries() > 0)
                .boxed()
                .max(Comparator.comparingDouble(
                        count -> Math.abs(slopes[count]) / counts.get(count).tries()))
                .ifPresent(count -> misses[count] = Math.max(
                        0,
                        Math.min(counts.get(count).tries(), misses[count] + CONTINUITY * Math.signum(slopes[count]))));
        return misses;
    }

    /** Adds pseudo-counts in proportion to the slopes, until the log-likelihood has fallen by {@code radius}. */
    private double[] steepestRates(double[] from, double[] slopes, double[] misses, double radius) {
        double[] rates = new double[slopes.length];
        double low = -20;
        double high = 600;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            double scale = Math.exp(middle);
            double loss = 0;
            for (int count = 0; count < rates.length; count++) {
                double tries = counts.get(count).tries();
                double addedMisses = scale * Math.max(0, slopes[count]) * from[count];
                double addedAcks = scale * Math.max(0, -slopes[count]) * (1 - from[count]);
                double total = tries + addedMisses + addedAcks;
                rates[count] = total == 0 ? from[count] : (misses[count] + addedMisses) / total;
                loss += logRatio(misses[count], tries * rates[count])
                        + logRatio(tries - misses[count], tries * (1 - rates[count]));
            }
            if (loss <= radius) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return rates;
    }

    private static double logRatio(double seen, double expected) {
        return seen == 0 ? 0 : seen * Math.log(seen / expected);
    }

    /** Returns a model for each sample. A signal too unlikely to be reached has no count, and always fails. */
    private List<AckModel> models(double[] rates) {
        return IntStream.range(0, samples)
                .mapToObj(sample -> AckModel.of(problem, (signal, earlier, before) -> {
                    int count = countOfKey.getOrDefault(
                            key(sample, signal, before & Sensitivity.earlier(problem, signal)), -1);
                    return count < 0 ? 1 : rates[count];
                }))
                .toList();
    }

    private Score score(double[] rates) {
        List<AckModel> models = models(rates);
        return Score.mix(
                parts.stream()
                        .map(part -> part.pass().score(models.get(part.sample())))
                        .toList(),
                parts.stream().mapToDouble(Part::weight).toArray());
    }

    private double[] slopes(double[] rates, int measure, int sign) {
        List<AckModel> models = models(rates);
        double[] slopes = new double[rates.length];
        for (Part part : parts) {
            Sensitivity.slopes(part.pass(), models.get(part.sample()), measure, (signal, before, slope) -> {
                int count = countOfKey.getOrDefault(key(part.sample(), signal, before), -1);
                if (count >= 0) {
                    slopes[count] += sign * part.weight() * slope;
                }
            });
        }
        return slopes;
    }
}
