package org.nomarl.models.internal.choice;

/**
 * The offers to one set of users, in flat arrays.
 *
 * @param numbers {@code [offer]}, the transmission's number in the problem
 * @param powers {@code [offer]}, as a share of the full power
 * @param services {@code [offer * users + user]}, an index into all users' services
 * @param shares in the same shape, the interpolation weight of the next service; empty on a downlink
 */
public record TransmissionTable(int[] numbers, float[] powers, int[] services, float[] shares) {
    public int size() {
        return numbers.length;
    }

    /** The sum of the values of an offer's services, one for each of {@code users} users, less its power's price. */
    public double value(int offer, int users, double[] values, double powerPrice) {
        // Pairs on a downlink are the usual case, and run several times faster without the loop.
        if (users == 2 && shares.length == 0) {
            return values[services[2 * offer]] + values[services[2 * offer + 1]] - powerPrice * powers[offer];
        }
        double value = -powerPrice * powers[offer];
        for (int at = offer * users; at < (offer + 1) * users; at++) {
            value += shares.length == 0
                    ? values[services[at]]
                    : values[services[at]] + shares[at] * (values[services[at] + 1] - values[services[at]]);
        }
        return value;
    }

    /** Adds {@code amount} to the total of each service that the offer gives. */
    public void addTo(double[] totals, int offer, int users, double amount) {
        for (int at = offer * users; at < (offer + 1) * users; at++) {
            totals[services[at]] += shares.length == 0 ? amount : amount * (1 - shares[at]);
            if (shares.length > 0) {
                totals[services[at] + 1] += amount * shares[at];
            }
        }
    }
}
