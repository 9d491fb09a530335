package org.nomarl.env.channel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.ActionTable;

/** The successive-cancellation receiver, reduced to one fading threshold per action and decoding position. */
public final class Receiver {
    private final Scenario scenario;
    private final ActionTable actions;
    private final int width;
    private final double[] thresholds;

    public Receiver(Scenario scenario) {
        this.scenario = scenario;
        actions = scenario.problem().actions();
        width = actions.superposedUsers();
        thresholds = new double[actions.size() * width];
        double[] meanSnr = IntStream.range(0, scenario.links().size())
                .mapToDouble(scenario::meanSnr)
                .toArray();
        double[] neededSinr = new double[width];
        for (int action = 0; action < actions.size(); action++) {
            for (int position = 0; position < width; position++) {
                double bits = actions.rate(action, position)
                        * scenario.links().get(actions.user(action, position)).packetBits();
                neededSinr[position] = Math.expm1(Math.log(2) * bits / scenario.slotSeconds() / scenario.bandwidthHz());
            }
            for (int position = 0; position < width; position++) {
                thresholds[action * width + position] =
                        neededSnr(action, neededSinr, 0, position, 0) / meanSnr[actions.user(action, position)];
            }
        }
    }

    /** The least SNR that decodes the signal at {@code own}, for a receiver that has got as far as {@code at}. */
    private double neededSnr(int action, double[] neededSinr, int at, int own, double uncancelled) {
        double interference = uncancelled;
        for (int later = at + 1; later < width; later++) {
            interference += actions.power(action, later);
        }
        double margin = actions.power(action, at) - neededSinr[at] * interference;
        double toDecode =
                actions.rate(action, at) == 0 ? 0 : margin > 0 ? neededSinr[at] / margin : Double.POSITIVE_INFINITY;
        if (at == own) {
            return toDecode;
        }
        double ifCancelled = Math.max(toDecode, neededSnr(action, neededSinr, at + 1, own, uncancelled));
        double ifNot = neededSnr(action, neededSinr, at + 1, own, uncancelled + actions.power(action, at));
        // Cancelling never hurts, so whichever route needs less SNR succeeds at every SNR above it too.
        return Math.min(ifCancelled, ifNot);
    }

    /** The least fading gain at which the user in this position decodes; infinite if it never does. */
    public double threshold(int action, int position) {
        return thresholds[action * width + position];
    }

    /** Who acknowledges, as bits by user, given every user's fading gain. */
    public long acks(int action, double[] gains) {
        long acks = 0;
        for (int position = 0; position < width; position++) {
            int user = actions.user(action, position);
            acks |= (gains[user] >= threshold(action, position) ? 1L : 0L) << user;
        }
        return acks;
    }

    /** Each user's chance of not decoding in any one slot, at {@code action * superposedUsers + position}. */
    public double[] failureProbabilities() {
        double[] failures = new double[thresholds.length];
        // Thresholds repeat across actions, and some laws are slow to evaluate.
        List<Map<Double, Double>> known = Stream.<Map<Double, Double>>generate(HashMap::new)
                .limit(scenario.links().size())
                .toList();
        for (int at = 0; at < failures.length; at++) {
            int user = actions.user(at / width, at % width);
            if (thresholds[at] == Double.POSITIVE_INFINITY) {
                failures[at] = 1;
            } else if (thresholds[at] > 0) {
                failures[at] = known.get(user)
                        .computeIfAbsent(
                                thresholds[at], scenario.links().get(user).fading()::probabilityBelow);
            }
        }
        return failures;
    }
}
