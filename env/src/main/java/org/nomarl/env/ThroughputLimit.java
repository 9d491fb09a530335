package org.nomarl.env;

import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Numbers;

/** Bounds a user's mean throughput from below. The cost is the fraction of {@code most} packets not delivered. */
record ThroughputLimit(int user, double stated, int slots, double most) implements Limit {
    static ThroughputLimit of(int user, User demands, int slots) {
        double carried = (double) demands.maxRate() * slots;
        // A limit above what the slots can carry must stay infeasible, yet have a bound above 0.
        return new ThroughputLimit(
                user,
                demands.minThroughput(),
                slots,
                carried >= demands.minThroughput() ? carried : 2 * demands.minThroughput());
    }

    @Override
    public Kind kind() {
        return Kind.THROUGHPUT;
    }

    @Override
    public double bound() {
        return 1 - stated / most;
    }

    @Override
    public double valuePerCost() {
        return -most;
    }

    @Override
    public double value(double cost) {
        return most * (1 - cost);
    }

    @Override
    public double use(double cost) {
        return stated / value(cost);
    }

    @Override
    public double ofSlot() {
        return 1.0 / slots;
    }

    @Override
    public double ofSignal(Signal signal, boolean acknowledged) {
        return acknowledged && signal.user() == user ? -signal.rate() / most : 0;
    }

    @Override
    public String name() {
        return "user " + (user + 1) + "'s throughput";
    }

    @Override
    public String column() {
        return "throughput_" + (user + 1);
    }

    @Override
    public CostProfile profile() {
        return CostProfile.linear(-1 / most, 0);
    }

    @Override
    public String statedText() {
        return "at least " + Numbers.exact(stated) + " packets";
    }

    @Override
    public String briefName() {
        return (user + 1) + "'s packets";
    }
}
