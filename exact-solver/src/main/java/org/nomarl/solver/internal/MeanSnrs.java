package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Zones;

/**
 * The grid of one user's mean SNR, whose points, or places, are numbered {@code interval * zones + zone}.
 *
 * @param cutsDb the ascending thresholds between intervals
 */
record MeanSnrs(double[] snrDb, double[] weights, double[] cutsDb) {
    int count() {
        return snrDb.length;
    }

    private int zones() {
        return snrDb.length / (cutsDb.length + 1);
    }

    int placeOf(double meanSnrDb, int zone) {
        int place = Arrays.binarySearch(cutsDb, meanSnrDb);
        return (place < 0 ? -place - 1 : place + 1) * zones() + zone;
    }

    /** The value of {@code feature} at a place: the user's zone, from 1, or its mean SNR in dB. */
    double shown(Feature feature, int place) {
        return feature.name().startsWith(Zones.FEATURE) ? place % zones() + 1 : snrDb[place];
    }

    /** Moves each place to its interval's upper edge, plus two histogram bins to cover the error of binning. */
    MeanSnrs atBestEdges(Feature range) {
        double binDb = (range.highest() - range.lowest()) / Histogram.BINS;
        return new MeanSnrs(
                IntStream.range(0, count())
                        .mapToDouble(place ->
                                place / zones() < cutsDb.length ? cutsDb[place / zones()] + 2 * binDb : range.highest())
                        .toArray(),
                weights,
                cutsDb);
    }
}
