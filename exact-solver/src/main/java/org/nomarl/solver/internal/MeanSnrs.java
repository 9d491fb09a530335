package org.nomarl.solver.internal;

import java.util.Arrays;

/**
 * The mean SNRs at which one user is planned for, in ascending order.
 *
 * @param cutsDb where one's share of the true mean SNRs ends and the next one's begins
 */
record MeanSnrs(double[] snrDb, double[] weights, double[] cutsDb) {
    int count() {
        return snrDb.length;
    }

    int placeOf(double meanSnrDb) {
        int place = Arrays.binarySearch(cutsDb, meanSnrDb);
        return place < 0 ? -place - 1 : place + 1;
    }
}
