package org.nomarl.env;

import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;

/** Bounds a status user's mean age of information. The limit is infinite for a user who has only a weight. */
record AgeLimit(UserProcess process, double stated) implements Limit {
    @Override
    public Kind kind() {
        return Kind.AGE;
    }

    @Override
    public int user() {
        return process.user();
    }

    @Override
    public double bound() {
        return Math.min(1, stated / valuePerCost());
    }

    @Override
    public double valuePerCost() {
        return process.valuePerCost();
    }

    @Override
    public double ofProcess(int user, State shown) {
        return user == process.user() ? 1 : 0;
    }

    @Override
    public boolean dependsOn(State state, Signal signal) {
        return signal.user() == process.user() && state.slotsLeft() > 1;
    }

    @Override
    public boolean isStated() {
        return stated != Double.POSITIVE_INFINITY;
    }

    @Override
    public CostProfile profile() {
        return CostProfile.AGE;
    }

    @Override
    public String statedText() {
        return "at most " + Numbers.exact(stated) + " slots";
    }

    @Override
    public String briefName() {
        return (user() + 1) + "'s age";
    }

    @Override
    public String name() {
        return "user " + (user() + 1) + "'s mean age";
    }

    @Override
    public String column() {
        return "mean_age_" + (user() + 1);
    }

    /** An episode holds about 1 / cost independent cycles of the age, each with a spread like its mean. */
    @Override
    public double usualVariance(double cost) {
        return cost * cost * cost * (1 - cost);
    }
}
