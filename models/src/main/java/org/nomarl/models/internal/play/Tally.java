package org.nomarl.models.internal.play;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.nomarl.models.Score;

/** Totals over whole episodes, and the confidence bounds that follow from them. */
public final class Tally {
    private final long[] failures;
    private long episodes;
    private double packets;
    private double squaredPackets;

    public Tally(int limits) {
        failures = new long[limits];
    }

    /** Adds an episode that earned this reward, and had an outage for these limits. */
    public void add(double episodePackets, IntPredicate failed) {
        episodes++;
        packets += episodePackets;
        squaredPackets += episodePackets * episodePackets;
        for (int limit = 0; limit < failures.length; limit++) {
            failures[limit] += failed.test(limit) ? 1 : 0;
        }
    }

    /** The sample means under Jeffreys' prior, by which no run of successes shows that an outage is impossible. */
    public Score cautiousScore() {
        return new Score(
                episodes == 0 ? 0 : packets / episodes,
                Arrays.stream(failures)
                        .mapToDouble(count -> (count + 0.5) / (episodes + 1))
                        .toArray());
    }

    public void add(Tally other) {
        episodes += other.episodes;
        packets += other.packets;
        squaredPackets += other.squaredPackets;
        Arrays.setAll(failures, limit -> failures[limit] + other.failures[limit]);
    }

    public long episodes() {
        return episodes;
    }

    public long failures(int limit) {
        return failures[limit];
    }

    /** The sample means; NaN without episodes. */
    public Score score() {
        return new Score(
                packets / episodes,
                Arrays.stream(failures)
                        .mapToDouble(count -> (double) count / episodes)
                        .toArray());
    }

    /** The Clopper–Pearson bound, which the true outage passes with probability at most {@code risk}. */
    public double upperOutage(int limit, double risk) {
        return upperBound(failures[limit], risk);
    }

    public double lowerOutage(int limit, double risk) {
        return 1 - upperBound(episodes - failures[limit], risk);
    }

    private double upperBound(long events, double risk) {
        return events == episodes
                ? 1
                : new BetaDistribution(null, events + 1.0, (double) (episodes - events), 1e-15)
                        .inverseCumulativeProbability(1 - risk);
    }

    /** Student's half-width for the mean throughput, with {@code risk} on each side; infinite below two episodes. */
    public double throughputMargin(double risk) {
        if (episodes < 2) {
            return Double.POSITIVE_INFINITY;
        }
        double variance = Math.max(0, squaredPackets - packets * packets / episodes) / (episodes - 1);
        return new TDistribution(null, (double) Math.min(episodes - 1, 1_000_000))
                        .inverseCumulativeProbability(1 - risk)
                * Math.sqrt(variance / episodes);
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(episodes);
        out.writeDouble(packets);
        out.writeDouble(squaredPackets);
        for (long count : failures) {
            out.writeLong(count);
        }
    }

    public static Tally read(DataInput in, int limits) throws IOException {
        Tally tally = new Tally(limits);
        tally.episodes = in.readLong();
        tally.packets = in.readDouble();
        tally.squaredPackets = in.readDouble();
        for (int limit = 0; limit < limits; limit++) {
            tally.failures[limit] = in.readLong();
        }
        return tally;
    }
}
