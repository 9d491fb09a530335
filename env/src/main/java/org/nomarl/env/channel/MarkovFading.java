package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Numbers;

/** A finite-state Markov channel with one gain per state. Each episode starts from the stationary distribution. */
final class MarkovFading implements Fading, GainLaw.Markov {
    private static final int MOST_STATES = 256;

    /** Users round transition probabilities, as in three times 0.3333. */
    private static final double ROW_ROUNDING = 2e-4;

    /** A sampler that also tells the state of its latest gain. */
    final class Walk implements Sampler {
        private final UniformRandomProvider random;
        private int state;

        private Walk(UniformRandomProvider random) {
            this.random = random;
        }

        @Override
        public void reset() {
            state = draw(stationary);
        }

        @Override
        public double nextGain() {
            state = draw(transitions[state]);
            return gains[state];
        }

        public int state() {
            return state;
        }

        private int draw(double[] probabilities) {
            double left = random.nextDouble();
            int drawn = 0;
            for (int next = 0; next < probabilities.length && left >= 0; next++) {
                drawn = probabilities[next] > 0 ? next : drawn;
                left -= probabilities[next];
            }
            return drawn;
        }
    }

    private final double[] gainsDb;
    private final double[][] transitions;
    private final double[] stationary;
    private final double[] gains;

    MarkovFading(double[] gainsDb, double[][] transitions) {
        Checks.count("gainsDb", gainsDb.length, MOST_STATES);
        Arrays.stream(gainsDb).forEach(gain -> Checks.range("gainsDb", gain, -200, 200));
        if (transitions.length != gainsDb.length) {
            throw new InvalidInputException(
                    "transitions",
                    "has " + transitions.length + " rows, but needs one for each of the " + gainsDb.length
                            + " states in gainsDb");
        }
        this.gainsDb = gainsDb.clone();
        this.transitions = IntStream.range(0, gainsDb.length)
                .mapToObj(row -> checkedRow(transitions, row))
                .toArray(double[][]::new);
        stationary = stationary(this.transitions);
        double[] linear = Arrays.stream(gainsDb).map(Decibels::toLinear).toArray();
        double mean = org.apache.commons.math3.util.MathArrays.linearCombination(stationary, linear);
        gains = Arrays.stream(linear).map(gain -> gain / mean).toArray();
    }

    private static double[] checkedRow(double[][] transitions, int row) {
        double[] probabilities = transitions[row];
        double sum = Arrays.stream(probabilities).sum();
        if (probabilities.length != transitions.length) {
            throw new InvalidInputException(
                    "transitions",
                    "row " + (row + 1) + " has " + probabilities.length + " entries, but there are "
                            + transitions.length + " states");
        }
        if (!Arrays.stream(probabilities).allMatch(probability -> probability >= 0)) {
            throw new InvalidInputException("transitions", "row " + (row + 1) + " has an entry below 0");
        }
        if (Math.abs(sum - 1) > ROW_ROUNDING) {
            throw new InvalidInputException(
                    "transitions", "row " + (row + 1) + " sums to " + Numbers.brief(sum) + ", not 1");
        }
        return Arrays.stream(probabilities)
                .map(probability -> probability / sum)
                .toArray();
    }

    /** The stationary distribution by Grassmann, Taksar and Heyman (1985), which keeps rare states precise. */
    private static double[] stationary(double[][] transitions) {
        int[] closed = closedClass(transitions);
        double[][] reduced = Arrays.stream(closed)
                .mapToObj(from -> Arrays.stream(closed)
                        .mapToDouble(to -> transitions[from][to])
                        .toArray())
                .toArray(double[][]::new);
        for (int last = closed.length - 1; last > 0; last--) {
            double leaving = Arrays.stream(reduced[last], 0, last).sum();
            for (int from = 0; from < last; from++) {
                reduced[from][last] /= leaving;
                for (int to = 0; to < last; to++) {
                    reduced[from][to] += reduced[from][last] * reduced[last][to];
                }
            }
        }
        double[] weights = new double[transitions.length];
        weights[closed[0]] = 1;
        for (int to = 1; to < closed.length; to++) {
            for (int from = 0; from < to; from++) {
                weights[closed[to]] += weights[closed[from]] * reduced[from][to];
            }
        }
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    /** The states that every state can reach. The stationary distribution is unique exactly if there are any. */
    private static int[] closedClass(double[][] transitions) {
        int size = transitions.length;
        BitSet[] reaches = new BitSet[size];
        for (int from = 0; from < size; from++) {
            reaches[from] = new BitSet();
            for (int to = 0; to < size; to++) {
                reaches[from].set(to, from == to || transitions[from][to] > 0);
            }
        }
        for (int via = 0; via < size; via++) {
            for (BitSet reached : reaches) {
                if (reached.get(via)) {
                    reached.or(reaches[via]);
                }
            }
        }
        int[] closed = IntStream.range(0, size)
                .filter(to -> Arrays.stream(reaches).allMatch(reached -> reached.get(to)))
                .toArray();
        if (closed.length == 0) {
            throw new InvalidInputException(
                    "transitions",
                    "has no single stationary distribution, because some groups of states never lead to each other");
        }
        return closed;
    }

    @Override
    public double[] gains() {
        return gains.clone();
    }

    @Override
    public double[] probabilities() {
        return stationary.clone();
    }

    @Override
    public double[] transitionsFrom(int state) {
        return transitions[state].clone();
    }

    @Override
    public double probabilityBelow(double threshold) {
        return Math.min(
                1,
                IntStream.range(0, gains.length)
                        .filter(state -> gains[state] < threshold)
                        .mapToDouble(state -> stationary[state])
                        .sum());
    }

    @Override
    public boolean hasMemory() {
        return true;
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return new Walk(random);
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of(
                "model",
                "markov",
                "gainsDb",
                gainsDb.clone(),
                "transitions",
                Arrays.stream(transitions).map(double[]::clone).toList());
    }
}
