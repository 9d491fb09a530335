package org.nomarl.env;

/**
 * The packets that a transmission sends to one user. The rate is above 0.
 *
 * @param id {@code transmission * superposedUsers + position}, which numbers all the signals of a problem
 * @param bit its bit in a {@link JointAction#pattern pattern} of acknowledgements
 * @param payload the user's place among a state's backlogs, or -1 for a throughput user
 * @param power its share of the power
 */
public record Signal(int id, int bit, int user, int payload, int rate, double power) {
    public boolean isReliable() {
        return payload >= 0;
    }

    /** Bit {@code u} of {@code acks} is set when user {@code u} acknowledged. */
    public boolean isAcknowledged(long acks) {
        return (acks >>> user & 1) != 0;
    }

    /** The reward for its delivery. */
    public int reward() {
        return isReliable() ? 0 : rate;
    }

    /** The user's packets left after its delivery. */
    public int backlogAfter(int backlog) {
        return Math.max(0, backlog - rate);
    }
}
