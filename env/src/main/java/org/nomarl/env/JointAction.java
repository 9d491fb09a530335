package org.nomarl.env;

import java.util.ArrayList;
import java.util.List;

/**
 * One slot's action: a set of transmissions, seen as the signals that they send. Rules, laws, passes and learners read
 * an action through this alone; its number is for tables and files. Immutable.
 */
public final class JointAction {
    private final int number;
    private final Signal[] sent;
    private final List<Signal> signals;
    private final long users;
    private final int patternCount;

    /** The transmissions are rows of the problem's {@link ActionTable}, with no user served twice. */
    JointAction(Problem problem, int number, int... transmissions) {
        ActionTable table = problem.actions();
        int width = table.superposedUsers();
        List<Signal> found = new ArrayList<>(width);
        long superposed = 0;
        for (int place = 0; place < transmissions.length * width; place++) {
            int transmission = transmissions[place / width];
            int position = place % width;
            int user = table.user(transmission, position);
            superposed |= 1L << user;
            if (table.rate(transmission, position) > 0) {
                found.add(new Signal(
                        transmission * width + position,
                        1 << place,
                        user,
                        problem.limitOfUser(user),
                        table.rate(transmission, position),
                        table.power(transmission, position)));
            }
        }
        this.number = number;
        sent = found.toArray(new Signal[0]);
        signals = List.of(sent);
        users = superposed;
        patternCount = 1 << (transmissions.length * width);
    }

    /** What {@link Problem#action} takes, and what policies and environments exchange. */
    public int number() {
        return number;
    }

    /** In decoding order. */
    public List<Signal> signals() {
        return signals;
    }

    /** The superposed users as bits, whether or not they are sent packets. */
    public long users() {
        return users;
    }

    /** A bound on the {@link #pattern patterns}, to size arrays by. */
    public int patternCount() {
        return patternCount;
    }

    /** The set of acknowledged signals, by their {@link Signal#bit bits}. */
    public int pattern(long acks) {
        int pattern = 0;
        for (Signal signal : sent) {
            pattern |= (int) (acks >>> signal.user() & 1) * signal.bit();
        }
        return pattern;
    }

    /** The same set as bits by user. */
    public long acks(int pattern) {
        long acks = 0;
        for (Signal signal : sent) {
            acks |= (pattern & signal.bit()) == 0 ? 0 : 1L << signal.user();
        }
        return acks;
    }

    /** The packets that throughput users got. */
    public int reward(long acks) {
        int packets = 0;
        for (Signal signal : sent) {
            packets += (int) (acks >>> signal.user() & 1) * signal.reward();
        }
        return packets;
    }

    /** Applies the backlog rule in place. */
    public void deliver(long acks, int[] backlog) {
        for (Signal signal : sent) {
            if (signal.isReliable() && signal.isAcknowledged(acks)) {
                backlog[signal.payload()] = signal.backlogAfter(backlog[signal.payload()]);
            }
        }
    }

    /** What its signals cost under a limit. */
    public double cost(Limit limit, long acks) {
        double cost = 0;
        for (Signal signal : sent) {
            cost += limit.ofSignal(signal, signal.isAcknowledged(acks));
        }
        return cost;
    }
}
