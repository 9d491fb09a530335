package org.nomarl.env;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.UserProcess;

/**
 * One slot's action: at most one transmission for each subchannel, with no user served twice. The other subchannels are
 * idle. An action of one transmission has that transmission's number. Immutable.
 */
public final class JointAction {
    private final List<Transmission> transmissions;
    private final Signal[] sent;
    private final List<Signal> signals;
    private final long served;

    private final List<UserProcess> processes;

    JointAction(List<UserProcess> processes, List<Transmission> transmissions) {
        this.processes = processes;
        this.transmissions = List.copyOf(transmissions);
        long users = 0;
        for (Transmission transmission : transmissions) {
            if ((users & transmission.served()) != 0) {
                throw new InvalidInputException(
                        "user " + (Long.numberOfTrailingZeros(users & transmission.served()) + 1)
                                + " is served twice in one slot");
            }
            users |= transmission.served();
        }
        served = users;
        sent = new Signal[Long.bitCount(users)];
        int next = 0;
        for (Transmission transmission : transmissions) {
            for (int at = 0; at < transmission.signals().size(); at++) {
                sent[next++] = transmission.signals().get(at);
            }
        }
        signals = transmissions.size() == 1 ? transmissions.get(0).signals() : List.of(sent);
    }

    public List<Transmission> transmissions() {
        return transmissions;
    }

    public boolean hasNumber() {
        return transmissions.size() == 1;
    }

    /** The number that {@link Problem#action(int)} takes. Refuses an action without {@link #hasNumber one}. */
    public int number() {
        if (!hasNumber()) {
            throw new InvalidInputException(
                    "an action of " + transmissions.size()
                            + " transmissions has no number; with several subchannels, use the methods that take a JointAction");
        }
        return transmissions.get(0).number();
    }

    public int[] numbers() {
        return transmissions.stream().mapToInt(Transmission::number).toArray();
    }

    /** The signals, by transmission and then in decoding order. */
    public List<Signal> signals() {
        return signals;
    }

    /** The bit mask of the users with a rate above 0. */
    public long served() {
        return served;
    }

    /** The packets delivered to throughput users; bit {@code u} of {@code acks} is user {@code u}'s ACK. */
    public int reward(long acks) {
        int packets = 0;
        for (Signal signal : sent) {
            packets += (int) (acks >>> signal.user() & 1) * signal.reward();
        }
        return packets;
    }

    /** Those packets, each times its user's weight. */
    public double weightedReward(long acks) {
        double reward = 0;
        for (Signal signal : sent) {
            reward += (acks >>> signal.user() & 1) * signal.weightedReward();
        }
        return reward;
    }

    /** Moves the processes' states, which without traffic are the backlogs, in place for the acknowledged signals. */
    public void deliver(long acks, int[] backlog) {
        for (Signal signal : sent) {
            if (signal.isReliable() && signal.isAcknowledged(acks)) {
                backlog[signal.payload()] =
                        processes.get(signal.payload()).afterDelivery(backlog[signal.payload()], signal.rate());
            }
        }
    }

    /** The slot's cost under a limit, excluding any cost at the deadline. */
    public double cost(Limit limit, long acks) {
        double cost = limit.ofSlot();
        for (Signal signal : sent) {
            cost += limit.ofSignal(signal, signal.isAcknowledged(acks));
        }
        return Math.max(0, cost);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof JointAction action) || action.transmissions.size() != transmissions.size()) {
            return false;
        }
        for (int at = 0; at < transmissions.size(); at++) {
            if (transmissions.get(at).number() != action.transmissions.get(at).number()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int at = 0; at < transmissions.size(); at++) {
            hash = hash * 1_000_003 + transmissions.get(at).number();
        }
        return hash;
    }
}
