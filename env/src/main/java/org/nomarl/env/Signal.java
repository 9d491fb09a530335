package org.nomarl.env;

/**
 * The packets that a transmission sends to one user. The rate is above 0.
 *
 *
 * @param id {@code transmission * superposedUsers + position}, which numbers all the signals of a problem
 * @param bit its bit in its transmission's {@link Transmission#pattern pattern} of acknowledgements
 * @param payload the index of the user's process, or -1 for a throughput user
 * @param power its share of the power: the access point's or, on an uplink, its own vehicle's
 * @param weight the user's weight in the objective
 */
public record Signal(int id, int bit, int user, int payload, int rate, double power, double weight) {
    /** A signal to a user of the default weight. */
    public Signal(int id, int bit, int user, int payload, int rate, double power) {
        this(id, bit, user, payload, rate, power, payload < 0 ? 1 : 0);
    }

    /** Whether its delivery changes the state, as one to a reliable or a status user does. */
    public boolean isReliable() {
        return payload >= 0;
    }

    /** Bit {@code u} of {@code acks} is set when user {@code u} acknowledged. */
    public boolean isAcknowledged(long acks) {
        return (acks >>> user & 1) != 0;
    }

    /** The packets that its delivery gives a throughput user. */
    public int reward() {
        return isReliable() ? 0 : rate;
    }

    /** Those packets times the user's weight. */
    public double weightedReward() {
        return weight * reward();
    }

    /** The user's packets left after its delivery. */
    public int backlogAfter(int backlog) {
        return Payload.backlogAfter(backlog, rate);
    }

    /** Sums the probabilities or counts of the patterns in which this signal is not acknowledged. */
    public double missedIn(double[] byPattern) {
        double missed = 0;
        for (int pattern = 0; pattern < byPattern.length; pattern++) {
            missed += (pattern & bit) == 0 ? byPattern[pattern] : 0;
        }
        return missed;
    }
}
