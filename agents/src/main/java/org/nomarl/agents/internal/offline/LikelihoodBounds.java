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
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.MissRates;
import org.nomarl.models.internal.PolicyGraph;

/**
 * Profile-likelihood bounds on the score of an even mix of policies, each judged on its own counts.
 *
 * <p>A bound is the most extreme score over all miss rates that the counts do not reject. It is one bound on the
 * policy, so errors in different actions partly cancel, where a bound per action would add them up.
 */
final class LikelihoodBounds implements Bounds.OfMix {
    private static final int MOST_ASCENTS = 60;
    private static final double SETTLED = 1e-5;

    private static final int HALVINGS = 50;
    /** Adverse slots added where they matter most. On a single count, this makes the bound match Clopper–Pearson's. */
    private static final double CONTINUITY = 2.0 / 3;

    private record Part(int sample, double weight, PolicyGraph graph) {}

    /** One transmission in one sample. */
    private record Cell(int sample, int action, int position, double tries, double misses) {
        double rate() {
            return tries == 0 ? 1 : misses / tries;
        }
    }

    private final Problem problem;
    private final int width;
    private final List<Part> parts = new ArrayList<>();
    private final List<Cell> cells = new ArrayList<>();
    private final LongIntHashMap cellOfKey = new LongIntHashMap();

    /** Graphs are costly, so they are kept from one mix to the next. */
    static Bounds over(List<AckCounts> samples) {
        Map<Policy, PolicyGraph> graphs = new HashMap<>();
        return policies -> new LikelihoodBounds(policies, samples, graphs);
    }

    private LikelihoodBounds(List<Mixture> policies, List<AckCounts> samples, Map<Policy, PolicyGraph> graphs) {
        problem = policies.get(0).problem();
        width = problem.actions().superposedUsers();
        for (int sample = 0; sample < samples.size(); sample++) {
            for (Mixture.Component component : policies.get(sample).components()) {
                Part part = new Part(
                        sample,
                        component.weight() / samples.size(),
                        graphs.computeIfAbsent(
                                component.policy(), policy -> PolicyGraph.ofEveryOutcome(problem, policy)));
                parts.add(part);
                part.graph()
                        .visit((state, action, probability) ->
                                addCells(part.sample(), action, samples.get(part.sample())));
            }
        }
    }

    private void addCells(int sample, int action, AckCounts counts) {
        for (int position = 0; position < width; position++) {
            if (problem.actions().rate(action, position) > 0
                    && cellOfKey.putIfAbsent(key(sample, action, position), cells.size())) {
                cells.add(new Cell(sample, action, position, counts.tries(0, action), counts.misses(action, position)));
            }
        }
    }

    private long key(int sample, int action, int position) {
        return ((long) sample * problem.actions().size() + action) * width + position;
    }

    @Override
    public int[] actions() {
        return cells.stream().mapToInt(Cell::action).distinct().sorted().toArray();
    }

    @Override
    public Score estimate() {
        return score(cells.stream().mapToDouble(Cell::rate).toArray());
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
        return cells.stream()
                .mapToDouble(cell -> (cell.misses() + 1) / (cell.tries() + 2))
                .toArray();
    }

    /**
     * Climbs to the extreme by steps in the logarithms of the rates. An outage often takes several misses, and a step
     * that is linear in the rates would leave all but one of the unseen ones at 0, and the outage with them.
     */
    private double extreme(int measure, double risk, int sign) {
        double errors = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - risk);
        ToDoubleFunction<Score> value =
                score -> sign * (measure == PolicyGraph.THROUGHPUT ? score.throughput() : score.outage()[measure]);
        double extreme = value.applyAsDouble(estimate());
        double[] rates = smoothedRates();
        double[] slopes = slopes(rates, measure, sign);
        double[] misses = correctedMisses(slopes);
        double previous = Double.NaN;
        for (int ascent = 0; ascent < MOST_ASCENTS; ascent++) {
            rates = steepestRates(rates, slopes, misses, errors * errors / 2);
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
        double[] misses = cells.stream().mapToDouble(Cell::misses).toArray();
        IntStream.range(0, slopes.length)
                .filter(cell -> cells.get(cell).tries() > 0)
                .boxed()
                .max(Comparator.comparingDouble(
                        cell -> Math.abs(slopes[cell]) / cells.get(cell).tries()))
                .ifPresent(cell -> misses[cell] = Math.max(
                        0, Math.min(cells.get(cell).tries(), misses[cell] + CONTINUITY * Math.signum(slopes[cell]))));
        return misses;
    }

    /** Adds imagined slots to each count by how much they matter, until {@code radius} of log-likelihood is lost. */
    private double[] steepestRates(double[] from, double[] slopes, double[] misses, double radius) {
        double[] rates = new double[slopes.length];
        double low = -20;
        double high = 600;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            double scale = Math.exp(middle);
            double loss = 0;
            for (int cell = 0; cell < rates.length; cell++) {
                double tries = cells.get(cell).tries();
                double addedMisses = scale * Math.max(0, slopes[cell]) * from[cell];
                double addedAcks = scale * Math.max(0, -slopes[cell]) * (1 - from[cell]);
                double total = tries + addedMisses + addedAcks;
                rates[cell] = total == 0 ? from[cell] : (misses[cell] + addedMisses) / total;
                loss += logRatio(misses[cell], tries * rates[cell])
                        + logRatio(tries - misses[cell], tries * (1 - rates[cell]));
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

    private MissRates missRates(Part part, double[] rates) {
        return (history, action, position) -> rates[cellOfKey.get(key(part.sample(), action, position))];
    }

    private Score score(double[] rates) {
        return Score.mix(
                parts.stream()
                        .map(part -> part.graph().score(missRates(part, rates)))
                        .toList(),
                parts.stream().mapToDouble(Part::weight).toArray());
    }

    private double[] slopes(double[] rates, int measure, int sign) {
        double[] slopes = new double[rates.length];
        for (Part part : parts) {
            part.graph().slopes(missRates(part, rates), measure, (action, position, slope) -> {
                if (problem.actions().rate(action, position) > 0) {
                    slopes[cellOfKey.get(key(part.sample(), action, position))] += sign * part.weight() * slope;
                }
            });
        }
        return slopes;
    }
}
