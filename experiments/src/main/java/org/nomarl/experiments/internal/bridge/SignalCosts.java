package org.nomarl.experiments.internal.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;

/**
 * Adds up what each lane's signals earn, deliver and contribute to the limits, in the arrays of {@link LaneOutcomes}.
 * Flat arrays avoid the cache misses of many small objects.
 */
final class SignalCosts {
    private record Charge(Signal signal, int[] limits, double[] acknowledged, double[] missed) {}

    private final Problem problem;
    private final List<Limit> stated;
    private final double[] rewards;
    private final double[] rewardsByUser;
    private final int[][] packets;
    private final double[] contributions;
    private final int width;
    private final long[] served;

    /** 1 + the index in {@code charges}, as {@code [transmission * width + signal]}; 0 if unset, -1 for no signal. */
    private final int[] places;

    private final Map<List<Number>, Integer> known = new HashMap<>();
    private final List<Charge> charges = new ArrayList<>();

    SignalCosts(
            Problem problem,
            List<Limit> stated,
            double[] rewards,
            double[] rewardsByUser,
            int[][] packets,
            double[] contributions) {
        this.problem = problem;
        this.stated = stated;
        this.rewards = rewards;
        this.rewardsByUser = rewardsByUser;
        this.packets = packets;
        this.contributions = contributions;
        width = problem.actions().superposedUsers();
        served = new long[problem.actionCount()];
        places = new int[served.length * width];
    }

    /** Adds one lane's slot. As in the environment, a transmission to an already served user is skipped. */
    void add(int[] numbers, int lane, long acks) {
        long taken = 0;
        for (int at = lane * problem.subchannels(); at < (lane + 1) * problem.subchannels(); at++) {
            int number = numbers[at];
            if (number < served.length && places[number * width] == 0) {
                list(number);
            }
            if (number < served.length && (served[number] & taken) == 0) {
                taken |= served[number];
                for (int signal = number * width; signal < (number + 1) * width && places[signal] > 0; signal++) {
                    add(charges.get(places[signal] - 1), lane, acks);
                }
            }
        }
    }

    private void add(Charge charge, int lane, long acks) {
        Signal signal = charge.signal();
        int heard = (int) (acks >>> signal.user() & 1);
        if (signal.isReliable()) {
            packets[signal.payload()][lane] = heard * signal.rate();
        } else {
            rewards[lane] += heard * signal.weightedReward();
            rewardsByUser[lane * problem.users().size() + signal.user()] = heard * signal.weightedReward();
        }
        double[] amounts = heard == 0 ? charge.missed() : charge.acknowledged();
        for (int at = 0; at < amounts.length; at++) {
            contributions[lane * stated.size() + charge.limits()[at]] += amounts[at];
        }
    }

    private void list(int number) {
        List<Signal> signals = problem.transmission(number).signals();
        served[number] = problem.transmission(number).served();
        for (int at = 0; at < width; at++) {
            places[number * width + at] = at < signals.size() ? 1 + placeOf(signals.get(at)) : -1;
        }
    }

    private int placeOf(Signal signal) {
        return known.computeIfAbsent(List.of(signal.user(), signal.rate(), signal.power()), unused -> {
            int[] limits = IntStream.range(0, stated.size())
                    .filter(at -> amount(at, signal, true) != 0 || amount(at, signal, false) != 0)
                    .toArray();
            charges.add(new Charge(
                    signal,
                    limits,
                    Arrays.stream(limits)
                            .mapToDouble(at -> amount(at, signal, true))
                            .toArray(),
                    Arrays.stream(limits)
                            .mapToDouble(at -> amount(at, signal, false))
                            .toArray()));
            return charges.size() - 1;
        });
    }

    private double amount(int place, Signal signal, boolean acknowledged) {
        Limit limit = stated.get(place);
        return limit.valuePerCost() * limit.ofSignal(signal, acknowledged);
    }
}
