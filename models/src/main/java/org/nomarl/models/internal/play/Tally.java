package org.nomarl.models.internal.play;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Measures;

/** Totals over whole episodes, and the confidence bounds that follow from them. */
public final class Tally {
    private final Problem problem;
    private final Measures measures;

    /** Sums in the layout of {@link Measures}. The sums of squares cover only the reward and the costs. */
    private final double[] sums;

    private final double[] squares;

    /** By reliable user, the messages that were lost without a transmission, over its mean number of messages. */
    private final double[] unserved;

    /** Holds the sum of the squared throughputs, which differs from the reward's only with weights. */
    private final double[] throughputSquares = new double[1];

    private long episodes;

    public Tally(Problem problem) {
        this.problem = problem;
        measures = new Measures(problem);
        sums = new double[measures.size()];
        squares = new double[measures.priced()];
        unserved = new double[problem.limitCount()];
    }

    /** Adds an episode. A cost with a Clopper–Pearson bound must be 0 or 1. */
    public void add(double reward, IntToDoubleFunction costs) {
        episodes++;
        for (int at = 0; at < squares.length; at++) {
            double value = at == 0 ? reward : costs.applyAsDouble(at - 1);
            sums[at] += value;
            squares[at] += value * value;
        }
    }

    /** Adds one slot's delivered packets and power. */
    public void addUsage(JointAction action, long acks) {
        for (int at = 0; at < action.signals().size(); at++) {
            Signal signal = action.signals().get(at);
            measures.addUsage(signal, (double) (acks >>> signal.user() & 1), sums);
        }
    }

    /** Counts a message that was lost without a transmission while it waited. */
    void addUnserved(UserProcess process) {
        unserved[process.index()] += 1 / process.meanMessages();
    }

    /** Adds an episode's packets to all throughput users. */
    public void addThroughput(double packets) {
        throughputSquares[0] += packets * packets;
    }

    public void add(Tally other) {
        throughputSquares[0] += other.throughputSquares[0];
        Arrays.setAll(unserved, at -> unserved[at] + other.unserved[at]);
        episodes += other.episodes;
        Arrays.setAll(sums, at -> sums[at] + other.sums[at]);
        Arrays.setAll(squares, at -> squares[at] + other.squares[at]);
    }

    public long episodes() {
        return episodes;
    }

    /** The sum of a limit's costs; for an outage limit, the number of outages. */
    public double total(int limit) {
        return sums[1 + limit];
    }

    /** The sample means; NaN without episodes. */
    public Score score() {
        return measures.score(Arrays.stream(sums).map(sum -> sum / episodes).toArray())
                .withUnserved(unservedShares());
    }

    private double[] unservedShares() {
        return Arrays.stream(unserved)
                .map(count -> count / Math.max(1, episodes))
                .toArray();
    }

    /** The score with each cost's posterior mean under Jeffreys' prior, so that no estimated cost is 0. */
    public Score posteriorMeanScore() {
        return measures.score(IntStream.range(0, sums.length)
                        .mapToDouble(at -> at > 0 && at < squares.length
                                ? (sums[at] + prior(at - 1)) / (episodes + 1)
                                : sums[at] / Math.max(1, episodes))
                        .toArray())
                .withUnserved(unservedShares());
    }

    /** Half a failure, at the size that failures have under this limit. */
    private double prior(int limit) {
        return 0.5 * problem.limits().get(limit).usualVariance(0.5) / 0.25;
    }

    /** An upper confidence bound, which the true mean cost exceeds with probability at most {@code risk}. */
    public double upperCost(int limit, double risk) {
        return upperBound(limit, total(limit), risk);
    }

    public double lowerCost(int limit, double risk) {
        return 1 - upperBound(limit, episodes - total(limit), risk);
    }

    /** {@link #upperCost} for every limit. A cost that is always 0 needs no margin. */
    public double[] upperCosts(double risk) {
        return IntStream.range(0, problem.limits().size())
                .mapToDouble(at -> problem.limits().get(at).isVoid() ? 0 : upperCost(at, risk))
                .toArray();
    }

    public double[] lowerCosts(double risk) {
        return IntStream.range(0, problem.limits().size())
                .mapToDouble(at -> lowerCost(at, risk))
                .toArray();
    }

    private double upperBound(int limit, double sum, double risk) {
        return problem.limits().get(limit).profile().confidenceBound().upper(sum, variance(1 + limit), episodes, risk);
    }

    /** The sample variance of an episode's cost. */
    public double costVariance(int limit) {
        return variance(1 + limit);
    }

    private double variance(int measure) {
        return Math.max(0, squares[measure] - sums[measure] * sums[measure] / episodes) / (episodes - 1);
    }

    /** Half the width of Student's interval for the objective, with {@code risk} on each side. */
    public double objectiveMargin(double risk) {
        return margin(variance(0), risk);
    }

    private double margin(double variance, double risk) {
        return episodes < 2
                ? Double.POSITIVE_INFINITY
                : new TDistribution(null, (double) Math.min(episodes - 1, 1_000_000))
                                .inverseCumulativeProbability(1 - risk)
                        * Math.sqrt(variance / episodes);
    }

    /** The score with confidence intervals that have the error probability {@code risk} on each side. */
    public Estimate estimate(double risk) {
        return estimate(risk, problem.objective());
    }

    /** As {@link #estimate(double)}, for an environment whose returns have another range than the problem's. */
    public Estimate estimate(double risk, Objective objective) {
        Score score = score();
        Estimate estimate = Estimate.of(
                problem,
                score,
                objective.interval(score.objective(), objectiveMargin(risk)),
                IntStream.range(0, score.costs().length)
                        .mapToObj(limit -> new double[] {lowerCost(limit, risk), upperCost(limit, risk)})
                        .toList());
        double packets = score.throughput();
        double margin = margin(Math.max(0, throughputSquares[0] - episodes * packets * packets) / (episodes - 1), risk);
        return problem.isWeighted()
                ? estimate.withThroughputInterval(new double[] {Math.max(0, packets - margin), packets + margin})
                : estimate;
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(episodes);
        Binary.write(out, new double[][] {sums, squares, unserved, throughputSquares});
    }

    public static Tally read(DataInput in, Problem problem) throws IOException {
        Tally tally = new Tally(problem);
        tally.episodes = in.readLong();
        double[][] rows = Binary.readRows(in);
        System.arraycopy(rows[0], 0, tally.sums, 0, tally.sums.length);
        System.arraycopy(rows[1], 0, tally.squares, 0, tally.squares.length);
        System.arraycopy(rows[2], 0, tally.unserved, 0, tally.unserved.length);
        tally.throughputSquares[0] = rows.length > 3 ? rows[3][0] : 0;
        return tally;
    }
}
