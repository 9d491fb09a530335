package org.nomarl.env;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;

/** The slots left, each reliable user's packets left, and the values of any features shown beside them. Immutable. */
public final class State {
    private static final double[] NO_FEATURES = {};

    private final int slotsLeft;
    private final int[] backlog;
    private final double[] features;

    public State(int slotsLeft, int... backlog) {
        this(backlog.clone(), slotsLeft, NO_FEATURES);
    }

    private State(int[] backlog, int slotsLeft, double[] features) {
        this.features = features;
        this.slotsLeft = slotsLeft;
        this.backlog = backlog;
    }

    static State owning(int slotsLeft, int[] backlog) {
        return new State(backlog, slotsLeft, NO_FEATURES);
    }

    /** The same state with these values, one for each of the problem's {@link Problem#features() features}. */
    public State withFeatures(double... values) {
        return values.length + features.length == 0 ? this : new State(backlog, slotsLeft, values.clone());
    }

    public int featureCount() {
        return features.length;
    }

    public double feature(int feature) {
        return features[feature];
    }

    public double[] features() {
        return features.clone();
    }

    public int slotsLeft() {
        return slotsLeft;
    }

    public int backlog(int limit) {
        return backlog[limit];
    }

    /** The state of one user's process. */
    public int of(UserProcess process) {
        return backlog[process.index()];
    }

    /** Whether packets wait for this user, and can still be delivered in time. */
    public boolean isOpen(UserProcess process) {
        return of(process) > 0 && process.fits(of(process), slotsLeft);
    }

    public int[] backlogs() {
        return backlog.clone();
    }

    /** Each reliable user's outage cost in this state: 1 if the episode is over and it has packets left. */
    public double[] costs() {
        double[] costs = new double[backlog.length];
        for (int limit = 0; slotsLeft == 0 && limit < costs.length; limit++) {
            costs[limit] = Payload.outage(backlog[limit]);
        }
        return costs;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof State state
                && slotsLeft == state.slotsLeft
                && Arrays.equals(backlog, state.backlog)
                && Arrays.equals(features, state.features);
    }

    @Override
    public int hashCode() {
        return (8191 * Arrays.hashCode(features) + Arrays.hashCode(backlog)) * 131 + slotsLeft;
    }

    @Override
    public String toString() {
        return slotsLeft + " slots left and backlog " + Arrays.toString(backlog)
                + (features.length == 0 ? "" : ", showing " + Numbers.brief(features));
    }
}
