package org.nomarl.planning.internal.relaxation;

/**
 * The undominated transmissions that serve one set of users, called offers, laid out flat.
 *
 * @param services by offer and then user, a place in the row of all users' services
 * @param shares the same way, how much of the next service each has; none on a downlink
 */
public record TransmissionTable(int[] numbers, float[] powers, int[] services, float[] shares) {
    int size() {
        return numbers.length;
    }

    /** The values of its services, less the price of its power. There are so many users. */
    double value(int offer, int users, double[] values, double powerPrice) {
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

    /** Adds so much of an offer to each service's total. */
    void addTo(double[] totals, int offer, int users, double amount) {
        for (int at = offer * users; at < (offer + 1) * users; at++) {
            totals[services[at]] += shares.length == 0 ? amount : amount * (1 - shares[at]);
            if (shares.length > 0) {
                totals[services[at] + 1] += amount * shares[at];
            }
        }
    }
}
