package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;

/** One user's channel in many episodes at once. Gains are relative to the scenario's typical mean SNR for that user. */
final class LinkLanes {
    private final Fading.Sampler[] samplers;
    private final int laneMask;
    private final double typicalSnr;
    private final boolean reported;
    private final boolean numbersStates;
    private final double[] levelCuts;
    private final double[] meters;
    private final double[] meanSnrDb;
    private final double[] factors;

    /** Linear gains as {@code [slot][lane]}: a ring buffer from the reported slot to the one to be played. */
    private final double[][] gains;

    private final int[][] states;
    private int newest;

    LinkLanes(Scenario scenario, int user, int lanes, UniformRandomProvider random) {
        Fading law = scenario.links().get(user).fading();
        // Without memory, one sampler can serve every lane.
        samplers = Stream.generate(() -> law.start(random))
                .limit(law.hasMemory() ? lanes : 1)
                .toArray(Fading.Sampler[]::new);
        laneMask = law.hasMemory() ? -1 : 0;
        typicalSnr = scenario.meanSnr(user);
        Reports reports = scenario.reports();
        reported = reports != null;
        levelCuts = reports == null
                ? new double[0]
                : Arrays.stream(reports.cutsDb())
                        .map(cut -> Decibels.toLinear(cut) / typicalSnr)
                        .toArray();
        numbersStates = reported && levelCuts.length == 0 && law instanceof MarkovFading;
        meters = DoubleStream.generate(() -> Double.NaN).limit(lanes).toArray();
        meanSnrDb = new double[lanes];
        factors = DoubleStream.generate(() -> 1).limit(lanes).toArray();
        gains = new double[reports == null ? 1 : reports.delay() + 1][lanes];
        states = new int[numbersStates ? gains.length : 0][lanes];
    }

    void place(int lane, double distance, double snrDb) {
        meters[lane] = distance;
        meanSnrDb[lane] = snrDb;
        factors[lane] = Decibels.toLinear(snrDb) / typicalSnr;
    }

    /** Restarts the fading. With reports, it starts before the episode so that the first slot has one. */
    void reset() {
        for (Fading.Sampler sampler : samplers) {
            sampler.reset();
        }
        for (int slot = 0; reported && slot < gains.length; slot++) {
            draw();
        }
    }

    /** The gains of the slot about to be played, which hold until {@link #endSlot}. */
    double[] beginSlot() {
        if (!reported) {
            draw();
        }
        return gains[newest];
    }

    void endSlot() {
        if (reported) {
            draw();
        }
    }

    private void draw() {
        newest = oldest();
        double[] drawn = gains[newest];
        for (int lane = 0; lane < drawn.length; lane++) {
            drawn[lane] = samplers[lane & laneMask].nextGain() * factors[lane];
        }
        for (int lane = 0; numbersStates && lane < drawn.length; lane++) {
            states[newest][lane] = ((MarkovFading.Walk) samplers[lane]).state();
        }
    }

    private int oldest() {
        return newest + 1 == gains.length ? 0 : newest + 1;
    }

    double report(int lane) {
        if (numbersStates) {
            return states[oldest()][lane];
        }
        double gain = gains[oldest()][lane];
        if (levelCuts.length == 0) {
            return Math.max(
                    ChannelFeatures.LOWEST_REPORT_DB,
                    Math.min(ChannelFeatures.HIGHEST_REPORT_DB, Decibels.of(gain * typicalSnr)));
        }
        long level = 0;
        for (double cut : levelCuts) {
            level += ~Double.doubleToRawLongBits(gain - cut) >>> 63;
        }
        return (double) level;
    }

    double typicalSnr() {
        return typicalSnr;
    }

    double meters(int lane) {
        return meters[lane];
    }

    double meanSnrDb(int lane) {
        return meanSnrDb[lane];
    }
}
