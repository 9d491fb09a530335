package org.nomarl.models.internal.play;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.nomarl.env.JointAction;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Measures;

/** Totals over whole episodes, and the confidence bounds that follow from them. */
public final class Tally {
    private final Problem problem;
    private final Measures measures;

    /** As {@link Measures} lays them out; squares only of the reward and the costs. */
    private final double[] sums;

    private final double[] squares;

    /** By reliable user, the payloads that were lost without a transmission. */
    private final double[] unserved;

    private long episodes;

    public Tally(Problem problem) {
        this.problem = problem;
        measures = new Measures(problem);
        sums = new double[measures.size()];
        squares = new double[measures.priced()];
        unserved = new double[problem.reliable().size()];
    }

    /** Adds an episode. The cost of a limit that counts events must be 0 or 1. */
    public void add(double reward, IntToDoubleFunction costs) {
        episodes++;
        for (int at = 0; at < squares.length; at++) {
            double value = at == 0 ? reward : costs.applyAsDouble(at - 1);
            sums[at] += value;
            squares[at] += value * value;
        }
    }

    /** Adds what a slot of those episodes used. */
    public void addUsage(JointAction action, long acks) {
        for (int at = 0; at < action.signals().size(); at++) {
            Signal signal = action.signals().get(at);
            measures.addUsage(signal, (double) (acks >>> signal.user() & 1), sums);
        }
    }

    /** Adds the payloads that an episode lost unsent. Bit {@code u} of {@code served} is set if user {@code u} was ever served. */
    public void addUnserved(State end, long served) {
        for (Payload payload : problem.reliable()) {
            unserved[payload.index()] +=
                    end.backlog(payload.index()) > 0 && (served >>> payload.user() & 1) == 0 ? 1 : 0;
        }
    }

    public void add(Tally other) {
        Arrays.setAll(unserved, at -> unserved[at] + other.unserved[at]);
        episodes += other.episodes;
        Arrays.setAll(sums, at -> sums[at] + other.sums[at]);
        Arrays.setAll(squares, at -> squares[at] + other.squares[at]);
    }

    public long episodes() {
        return episodes;
    }

    /** The sum of a limit's costs, which for an outage is their number. */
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

    /** The sample means under Jeffreys' prior, by which no run of successes shows that an outage is impossible. */
    public Score cautiousScore() {
        return measures.score(IntStream.range(0, sums.length)
                        .mapToDouble(at -> at > 0 && at < squares.length
                                ? (sums[at] + 0.5) / (episodes + 1)
                                : sums[at] / Math.max(1, episodes))
                        .toArray())
                .withUnserved(unservedShares());
    }

    /** A bound that the true mean cost passes with probability at most {@code risk}. */
    public double upperCost(int limit, double risk) {
        return upperBound(limit, total(limit), risk);
    }

    public double lowerCost(int limit, double risk) {
        return 1 - upperBound(limit, episodes - total(limit), risk);
    }

    /** Clopper and Pearson's bound for events, and otherwise the empirical Bernstein bound. */
    private double upperBound(int limit, double sum, double risk) {
        if (sum >= episodes) {
            return 1;
        }
        return problem.limits().get(limit).countsEvents()
                ? new BetaDistribution(null, sum + 1, episodes - sum, 1e-15).inverseCumulativeProbability(1 - risk)
                : Math.min(1, sum / episodes + bernsteinMargin(variance(1 + limit), episodes, risk));
    }

    /** It holds for any costs between 0 and 1, given their sample variance (Maurer and Pontil, 2009, theorem 4). */
    public static double bernsteinMargin(double variance, long episodes, double risk) {
        double logOdds = Math.log(2 / risk);
        return episodes < 2 ? 1 : Math.sqrt(2 * variance * logOdds / episodes) + 7 * logOdds / (3 * (episodes - 1.0));
    }

    private double variance(int measure) {
        return Math.max(0, squares[measure] - sums[measure] * sums[measure] / episodes) / (episodes - 1);
    }

    /** The score with intervals that have {@code risk} on each side. That of the throughput is Student's, and ends at {@code least}. */
    public Estimate estimate(double risk, double least) {
        Score score = score();
        double margin = episodes < 2
                ? Double.POSITIVE_INFINITY
                : new TDistribution(null, (double) Math.min(episodes - 1, 1_000_000))
                                .inverseCumulativeProbability(1 - risk)
                        * Math.sqrt(variance(0) / episodes);
        return Estimate.of(
                problem,
                score,
                new double[] {Math.max(least, score.throughput() - margin), score.throughput() + margin},
                IntStream.range(0, score.costs().length)
                        .mapToObj(limit -> new double[] {lowerCost(limit, risk), upperCost(limit, risk)})
                        .toList());
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(episodes);
        Binary.write(out, new double[][] {sums, squares, unserved});
    }

    public static Tally read(DataInput in, Problem problem) throws IOException {
        Tally tally = new Tally(problem);
        tally.episodes = in.readLong();
        double[][] rows = Binary.readRows(in);
        System.arraycopy(rows[0], 0, tally.sums, 0, tally.sums.length);
        System.arraycopy(rows[1], 0, tally.squares, 0, tally.squares.length);
        System.arraycopy(rows[2], 0, tally.unserved, 0, tally.unserved.length);
        return tally;
    }
}
