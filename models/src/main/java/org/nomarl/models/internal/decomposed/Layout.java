package org.nomarl.models.internal.decomposed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.UserContexts;

/** Where a {@link DecomposedQ} keeps each user's entries, and which transmissions it chooses among. Immutable. */
public final class Layout {
    /** The transmissions to one set of users. Each has a signal for every one of them, in the order of the users. */
    record Group(long served, int[] users, List<List<Signal[]>> byRates) {}

    private final Problem problem;
    private final double rewardScale;
    private final UserContexts contexts;
    private final List<Group> groups = new ArrayList<>();
    private final Map<Long, int[]> numbersByUsers = new HashMap<>();

    /** {@code [user][column − 1]}, the user's rates above 0. */
    private final int[][] rates;

    /** {@code [user][kind]}; 0 for a kind that sends nothing. */
    private final int[][] columns;

    private final int silence;

    /**
     * Every feature must belong to one user. The grid cuts the features into that user's contexts.
     *
     * @param rewardScale roughly what the environment pays for a packet of weight 1, so that gates are of the order of 1
     */
    public Layout(Problem problem, FeatureGrid grid, double rewardScale) {
        this.rewardScale = rewardScale;
        this.problem = problem;
        contexts = new UserContexts(problem, grid, History.none(), true);
        rates = problem.users().stream()
                .map(user -> user.rates().stream()
                        .mapToInt(rate -> rate)
                        .filter(rate -> rate > 0)
                        .toArray())
                .toArray(int[][]::new);
        silence = Effect.quietest(problem);
        columns = IntStream.range(0, rates.length)
                .mapToObj(user -> new int[kinds(user)])
                .toArray(int[][]::new);
        Map<Long, Map<List<Integer>, List<Signal[]>>> found = new TreeMap<>();
        Set<List<Number>> seen = new HashSet<>();
        for (int number = 0; number < problem.actionCount(); number++) {
            Transmission sent = problem.transmission(number);
            Signal[] signals = sent.signals().stream()
                    .sorted(Comparator.comparingInt(Signal::user))
                    .toArray(Signal[]::new);
            if (signals.length > 0
                    && Arrays.stream(signals).allMatch(signal -> signal.power() > 0)
                    && (sent.served() == sent.users() || seen.add(signature(signals)))) {
                Arrays.stream(signals)
                        .forEach(signal -> columns[signal.user()][kind(signal)] =
                                1 + Arrays.binarySearch(rates[signal.user()], signal.rate()));
                found.computeIfAbsent(sent.served(), unused -> new LinkedHashMap<>())
                        .computeIfAbsent(
                                Arrays.stream(signals).map(Signal::rate).toList(), unused -> new ArrayList<>())
                        .add(signals);
            }
        }
        found.forEach((served, byRates) -> {
            groups.add(new Group(
                    served, BitSet.valueOf(new long[] {served}).stream().toArray(), List.copyOf(byRates.values())));
            numbersByUsers.put(
                    served,
                    byRates.values().stream()
                            .flatMap(List::stream)
                            .mapToInt(signals ->
                                    problem.transmissionOf(signals[0]).number())
                            .toArray());
        });
    }

    /** What tells apart two transmissions that leave some user silent. Who that user is does not. */
    private List<Number> signature(Signal[] signals) {
        return Arrays.stream(signals)
                .flatMap(signal -> Stream.<Number>of(
                        signal.user(), signal.rate(), signal.power(), problem.isUplink() ? signal.bit() : kind(signal)))
                .toList();
    }

    public Problem problem() {
        return problem;
    }

    public double rewardScale() {
        return rewardScale;
    }

    public UserContexts contexts() {
        return contexts;
    }

    List<Group> groups() {
        return groups;
    }

    int silence() {
        return silence;
    }

    /** A random transmission to these users; -1 if there is none. */
    public int anyTransmission(long users, UniformRandomProvider random) {
        int[] numbers = numbersByUsers.get(users);
        return numbers == null ? -1 : numbers[random.nextInt(numbers.length)];
    }

    /** A random set of users that some transmission serves. */
    public long anyUsers(UniformRandomProvider random) {
        return groups.isEmpty() ? 0 : groups.get(random.nextInt(groups.size())).served();
    }

    /**
     * The signal's kind, from 1 for each user: its rate, power and place in the order, with those of its partners. On
     * an uplink, who the partners are is part of it.
     */
    public int kind(Signal signal) {
        return contexts.service(signal);
    }

    public int kinds(int user) {
        return contexts.serviceCount(user);
    }

    /** Where the signal's gate is, among its user's. */
    public int gate(Signal signal, int context) {
        return context * kinds(signal.user()) + kind(signal);
    }

    /** The column that the signals of this kind have. */
    public int column(int user, int kind) {
        return columns[user][kind];
    }

    int rate(int user, int column) {
        return rates[user][column - 1];
    }

    /** The entries in a row: the value of waiting, and then one for each rate. */
    public int width(int user) {
        return 1 + rates[user].length;
    }

    /** The signal's place in a row. */
    public int column(Signal signal) {
        return column(signal.user(), kind(signal));
    }

    /** A user's rows, one for each slot, state and context. */
    public int rows(UserProcess process) {
        return problem.slots() * process.states() * contexts.count(process.user());
    }

    public int row(UserProcess process, int slotsLeft, int state, int context) {
        return ((slotsLeft - 1) * process.states() + state) * contexts.count(process.user()) + context;
    }

    public int row(UserProcess process, State state) {
        return row(process, state.slotsLeft(), state.of(process), contexts.of(state, process.user()));
    }
}
