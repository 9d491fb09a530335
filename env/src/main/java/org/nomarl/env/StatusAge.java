package org.nomarl.env;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.UserProcess;

/**
 * The process of a status user, whose state is its age of information (Kaul, Yates and Gruteser, 2012). A delivery
 * sets the state to 0, and each slot then adds 1. The cost is the sum of the ages, over the largest possible sum.
 */
record StatusAge(int index, int user, int slots, int maxRate, double weight) implements UserProcess {
    @Override
    public int packets() {
        return slots;
    }

    @Override
    public int states() {
        return slots + 1;
    }

    @Override
    public int start() {
        return 0;
    }

    @Override
    public int afterDelivery(int age, int packets) {
        return packets > 0 ? 0 : age;
    }

    @Override
    public int advance(int after, int slotsLeft, int arrived) {
        return Math.min(slots, after + 1);
    }

    /** Charges the next slot's age. The last slot has no next one, and charges the first slot's age of 1 instead. */
    @Override
    public double cost(int after, int slotsLeft) {
        return observedCost(slotsLeft == 1 ? 1 : after + 1, after, slotsLeft);
    }

    @Override
    public double observedCost(int age, int after, int slotsLeft) {
        return age / (slots * valuePerCost());
    }

    @Override
    public double reward(int age, int after) {
        return -weight * age / slots;
    }

    /** The mean age of a user who is never served. */
    @Override
    public double valuePerCost() {
        return (slots + 1) / 2.0;
    }

    @Override
    public double penalty() {
        return weight * valuePerCost();
    }

    @Override
    public int backlog(int age) {
        return age;
    }

    @Override
    public String column() {
        return "age_" + (user + 1);
    }

    /** An update has no deadline, so it never runs out of slack. */
    @Override
    public long slack(int age, int slotsLeft) {
        return Integer.MAX_VALUE;
    }

    @Override
    public int slotsNeeded(int age) {
        return Math.min(1, age);
    }

    @Override
    public int highestLive(int slotsLeft) {
        return Math.min(slots, slots - slotsLeft + 1);
    }

    /** Draws the age's logarithm evenly, since good policies keep ages small. */
    @Override
    public int anyState(int slotsLeft, int episodeSlots, UniformRandomProvider random) {
        return (int) Math.pow(highestLive(slotsLeft) + 1, random.nextDouble());
    }

    @Override
    public int stateShownAs(int slotsLeft, int age, int[] details) {
        return age >= 1 && age <= slots ? age : -1;
    }
}
