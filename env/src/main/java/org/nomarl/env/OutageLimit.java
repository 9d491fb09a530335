package org.nomarl.env;

/** The chance that a reliable user has packets left at the deadline is at most the bound. */
record OutageLimit(Payload payload, double bound) implements Limit {
    static double cost(int backlogAtDeadline) {
        return backlogAtDeadline > 0 ? 1 : 0;
    }

    @Override
    public double atDeadline(State end) {
        return cost(end.backlog(payload.index()));
    }

    @Override
    public boolean dependsOn(State state, Signal signal) {
        return signal.user() == payload.user() && payload.isOpen(state);
    }

    @Override
    public double grade(State end) {
        int left = end.backlog(payload.index());
        return left == 0 || left > payload.packets() ? 1 : (double) left / payload.packets();
    }

    @Override
    public boolean isVoid() {
        return payload.packets() == 0;
    }

    @Override
    public String name() {
        return "user " + columnSuffix() + "'s outage";
    }

    @Override
    public String columnSuffix() {
        return Integer.toString(payload.user() + 1);
    }
}
