package org.nomarl.agents.internal.learner;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.choice.Matching;

/**
 * The scales of an environment's rewards and features, so that no default depends on their units.
 *
 * @param rewardUnit the range of one slot's reward
 * @param samples {@code [feature][rank]}: sampled values of each feature, in ascending order
 */
public record Scales(double rewardUnit, double[][] samples) {
    private static final int MOST_BINS = 1024;
    private static final int MOST_KNOTS = 13;
    /** Knots and cuts span the quantiles within ± this logit, far into the tails, as rare deep fades cause outage. */
    private static final double WIDEST_LOGIT = 6;

    /** Takes the reward unit from the problem: the most that a slot's packets can earn, or else a user's weight. */
    public static Scales ofRules(Problem problem, int[] actions) {
        return new Scales(Math.max(problem.weightScale(), mostPackets(problem, actions)), new double[0][]);
    }

    private static double mostPackets(Problem problem, int[] actions) {
        Matching matching = Matching.cleared(problem.subchannels());
        Arrays.stream(actions)
                .forEach(action -> matching.offer(
                        problem.action(action).served(), problem.action(action).weightedReward(-1L), action));
        return matching.ceiling(Matching.MOST_BRANCHES);
    }

    /** Returns {@code [feature][knot]}: the knots of the piecewise-linear encoding of a network's inputs. */
    public double[][] knots(Problem problem) {
        return IntStream.range(0, samples.length)
                .mapToObj(feature -> {
                    List<Double> levels = problem.features().get(feature).levels();
                    return !levels.isEmpty() && levels.size() <= MOST_KNOTS
                            ? levels.stream().mapToDouble(level -> level).toArray()
                            : quantiles(feature, MOST_KNOTS);
                })
                .toArray(double[][]::new);
    }

    /** Builds a grid that keeps discrete features as they are and cuts continuous ones into about {@code bins}. */
    public FeatureGrid grid(Problem problem, int bins) {
        return new FeatureGrid(IntStream.range(0, samples.length)
                .mapToObj(feature -> problem.features().get(feature).isDiscrete()
                        ? FeatureGrid.cutsBetweenLevels(problem.features().get(feature))
                        : cuts(feature, bins))
                .toList());
    }

    private double[] cuts(int feature, int bins) {
        double[] edges = quantiles(feature, bins + 1);
        return Arrays.copyOfRange(edges, 1, Math.max(1, edges.length - 1));
    }

    /** Picks values evenly spaced in a blend of value and rank, which suits both long tails and bounded ranges. */
    private double[] quantiles(int feature, int count) {
        double[] values = samples[feature];
        int lowest = rank(values, -WIDEST_LOGIT);
        int highest = rank(values, WIDEST_LOGIT);
        double[] places = IntStream.rangeClosed(lowest, highest)
                .mapToDouble(
                        at -> 2 * (values[at] - values[lowest]) / (values[highest] - values[lowest] + Double.MIN_NORMAL)
                                + (double) at / values.length)
                .toArray();
        return IntStream.range(0, count)
                .map(step -> Arrays.binarySearch(
                        places, places[0] + (places[places.length - 1] - places[0]) * step / (count - 1)))
                .mapToDouble(found -> values[Math.min(highest, lowest + (found < 0 ? -found - 1 : found))] + 0.0)
                .distinct()
                .toArray();
    }

    private static int rank(double[] values, double logit) {
        return (int) (values.length / (1 + Math.exp(-logit)));
    }

    public void write(DataOutput out) throws IOException {
        out.writeDouble(rewardUnit);
        Binary.write(out, samples);
    }

    public static Scales read(DataInput in) throws IOException {
        return new Scales(in.readDouble(), Binary.readRows(in));
    }

    public static int readBins(SettingsReader reader) {
        return reader.integer(
                "bins", 0, 0, MOST_BINS, "how many intervals a continuous feature is cut into; 0 to suit the problem");
    }
}
