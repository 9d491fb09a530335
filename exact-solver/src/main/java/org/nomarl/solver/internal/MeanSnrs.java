package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Zones;

/**
 * The places at which one user is planned for: each interval of its mean SNR in ascending order and, where its zone is shown
 * apart, each zone within that.
 *
 * @param cutsDb where one interval ends and the next begins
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

    /** The value in a place of the user's mean SNR, or of its zone. */
    double shown(Feature feature, int place) {
        return feature.name().startsWith(Zones.FEATURE) ? place % zones() + 1 : snrDb[place];
    }

    /** Each place at the upper edge of its interval. The weights were counted in a histogram, so two of its bins are added. */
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
