package org.nomarl.env;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;

/**
 * The slots left, the state of each reliable or status user, and the values of any features shown beside them. A
 * problem with traffic or ages makes its own states, as in {@link Problem#initialState(int[])}. Immutable.
 */
public final class State {
    private static final double[] NO_FEATURES = {};

    private final int slotsLeft;
    private final double[] features;

    /** Each process's state. For a single message, that is the backlog. */
    private final int[] numbers;

    /** The processes that give those numbers their meaning; empty if they are all backlogs. */
    private final List<UserProcess> processes;

    /** A state of a problem whose reliable users have one message each. */
    public State(int slotsLeft, int... backlog) {
        this(List.of(), backlog.clone(), slotsLeft, NO_FEATURES);
    }

    private State(List<UserProcess> processes, int[] numbers, int slotsLeft, double[] features) {
        this.processes = processes;
        this.features = features;
        this.slotsLeft = slotsLeft;
        this.numbers = numbers;
    }

    static State owning(List<UserProcess> processes, int slotsLeft, int[] numbers) {
        return new State(processes, numbers, slotsLeft, NO_FEATURES);
    }

    /** The same state with these values, one for each of the problem's {@link Problem#features() features}. */
    public State withFeatures(double... values) {
        return values.length + features.length == 0 ? this : new State(processes, numbers, slotsLeft, values.clone());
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

    /** The packets in the whole queue of the reliable user of this rank. */
    public int backlog(int rank) {
        return processes.isEmpty() ? numbers[rank] : processes.get(rank).backlog(numbers[rank]);
    }

    /** The slots in which that user's oldest message can still be served, counting this one; 0 if none waits. */
    public int due(int rank) {
        return backlog(rank) == 0
                ? 0
                : processes.isEmpty()
                        ? slotsLeft
                        : processes
                                .get(rank)
                                .waiting(numbers[rank], slotsLeft)
                                .get(0)
                                .due();
    }

    /** Each status user's age of information, in file order. */
    public int[] ages() {
        return Arrays.copyOfRange(numbers, reliableCount(), numbers.length);
    }

    private int reliableCount() {
        return numbers.length
                - (int) processes.stream().filter(StatusAge.class::isInstance).count();
    }

    /** The state of one user's process. */
    public int of(UserProcess process) {
        return numbers[process.index()];
    }

    /** The state of the process of this index. The numbering is internal, and may change. */
    public int processState(int index) {
        return numbers[index];
    }

    /** The state of each process. The numbering is internal, and may change. */
    public int[] processStates() {
        return numbers.clone();
    }

    /** Whether something waits for this user, and a delivery may still help it. */
    public boolean isOpen(UserProcess process) {
        return process.backlog(of(process)) > 0 && process.fits(of(process), slotsLeft);
    }

    /** Each reliable user's {@link #backlog}. */
    public int[] backlogs() {
        return processes.isEmpty()
                ? numbers.clone()
                : IntStream.range(0, reliableCount()).map(this::backlog).toArray();
    }

    /** Each reliable user's cost in this state: 1 if the episode is over and its single message is not complete. */
    public double[] costs() {
        return Arrays.stream(backlogs())
                .mapToDouble(backlog -> slotsLeft == 0 ? Payload.outage(backlog) : 0)
                .toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof State state
                && slotsLeft == state.slotsLeft
                && Arrays.equals(numbers, state.numbers)
                && Arrays.equals(features, state.features);
    }

    @Override
    public int hashCode() {
        return (8191 * Arrays.hashCode(features) + Arrays.hashCode(numbers)) * 131 + slotsLeft;
    }

    @Override
    public String toString() {
        return slotsLeft + " slots left and backlog " + Arrays.toString(backlogs()) + details()
                + (features.length == 0 ? "" : ", showing " + Numbers.brief(features));
    }

    private String details() {
        StringBuilder text = new StringBuilder(ages().length == 0 ? "" : ", ages " + Arrays.toString(ages()));
        for (UserProcess process : processes) {
            int[] values = process.needsDetails() ? process.details(of(process), slotsLeft) : new int[0];
            for (int at = 0; at < values.length; at++) {
                text.append(", ")
                        .append(process.details().get(at).name())
                        .append(' ')
                        .append(values[at]);
            }
        }
        return text.toString();
    }
}
