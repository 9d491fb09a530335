package org.nomarl.env;

import java.util.ArrayList;
import java.util.List;

/** What one subchannel carries in a slot: a row of the {@link ActionTable}, as a list of signals. Immutable. */
public final class Transmission {
    private final int number;
    private final Signal[] sent;
    private final List<Signal> signals;
    private final long users;
    private final long served;
    private final int patternCount;

    Transmission(Problem problem, int number) {
        ActionTable table = problem.actions();
        int width = table.superposedUsers();
        List<Signal> found = new ArrayList<>(width);
        long superposed = 0;
        long withPackets = 0;
        for (int position = 0; position < width; position++) {
            int user = table.user(number, position);
            superposed |= 1L << user;
            if (table.rate(number, position) > 0) {
                withPackets |= 1L << user;
                found.add(new Signal(
                        number * width + position,
                        1 << position,
                        user,
                        problem.processOfUser(user),
                        table.rate(number, position),
                        table.power(number, position),
                        problem.users().get(user).weight()));
            }
        }
        this.number = number;
        sent = found.toArray(new Signal[0]);
        signals = List.of(sent);
        users = superposed;
        served = withPackets;
        patternCount = 1 << width;
    }

    public int number() {
        return number;
    }

    /** The signals in decoding order. */
    public List<Signal> signals() {
        return signals;
    }

    /** The bit mask of the superposed users, including those at rate 0. */
    public long users() {
        return users;
    }

    /** The bit mask of the users with a rate above 0. */
    public long served() {
        return served;
    }

    /** The length of an array that is indexed by {@link #pattern pattern}. */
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

    /** The inverse of {@link #pattern}: the bit mask of the users who acknowledged. */
    public long acks(int pattern) {
        long acks = 0;
        for (Signal signal : sent) {
            acks |= (pattern & signal.bit()) == 0 ? 0 : 1L << signal.user();
        }
        return acks;
    }
}
