package org.nomarl.env.channel;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.channel.internal.ShortPacketReceiver;
import org.nomarl.env.channel.internal.ShownFeatures;
import org.nomarl.env.channel.internal.Transmissions;
import org.nomarl.env.internal.Decibels;

/** The successive-cancellation receiver, reduced to one threshold per action and decoding position. Short packets have none: theirs is that of an ideal code, around which decoding is a matter of chance. */
public final class Receiver {
    private final Scenario scenario;
    private final ActionTable actions;
    private final int width;
    private final double[] thresholds;
    private final double[] neededSnrs;
    private final @Nullable ShortPacketReceiver shortPackets;

    public Receiver(Scenario scenario) {
        this.scenario = scenario;
        actions = scenario.problem().actions();
        width = actions.superposedUsers();
        thresholds = new double[actions.size() * width];
        neededSnrs = new double[thresholds.length];
        shortPackets = scenario.reception().shortPackets() ? new ShortPacketReceiver(scenario) : null;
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
                neededSnrs[action * width + position] = neededSnr(action, neededSinr, 0, position, 0);
                thresholds[action * width + position] =
                        neededSnr(action, position) / meanSnr[actions.user(action, position)];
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
        double ifCancelled = Math.max(
                toDecode,
                neededSnr(
                        action,
                        neededSinr,
                        at + 1,
                        own,
                        uncancelled + scenario.reception().residualInterference() * actions.power(action, at)));
        double ifNot = neededSnr(action, neededSinr, at + 1, own, uncancelled + actions.power(action, at));
        // Cancelling never hurts, so whichever route needs less SNR succeeds at every SNR above it too.
        return Math.min(ifCancelled, ifNot);
    }

    /** The least SNR at full power at which the user in this position decodes; infinite if it never does. */
    public double neededSnr(int action, int position) {
        return neededSnrs[action * width + position];
    }

    /** The chance that the user in this position does not decode at this SNR, which is linear and at full power. */
    public double failureProbability(int action, int position, double snr) {
        return shortPackets != null
                ? shortPackets.failure(action, position, snr)
                : snr >= neededSnr(action, position) ? 0 : 1;
    }

    /** The least SNR at which that chance is at most this; infinite if there is none. */
    public double snrFor(int action, int position, double failure) {
        if (shortPackets == null || actions.rate(action, position) == 0) {
            return neededSnr(action, position);
        }
        double low = Decibels.toLinear(ShownFeatures.LOWEST_REPORT_DB);
        double high = Decibels.toLinear(ShownFeatures.HIGHEST_REPORT_DB);
        if (shortPackets.failure(action, position, high) > failure) {
            return Double.POSITIVE_INFINITY;
        }
        while (high > low * (1 + 1e-5)) {
            double middle = Math.sqrt(low * high);
            if (shortPackets.failure(action, position, middle) > failure) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    @Nullable
    ShortPacketReceiver shortPackets() {
        return shortPackets;
    }

    /** The least fading gain at which the user in this position decodes, at its {@link Scenario#meanSnr}; infinite if it never does. */
    public double threshold(int action, int position) {
        return thresholds[action * width + position];
    }

    /** Who acknowledges, as bits by user, given every user's fading gain and by the thresholds alone. */
    public long acks(int action, double[] gains) {
        long acks = 0;
        for (int position = 0; position < width; position++) {
            int user = actions.user(action, position);
            acks |= (gains[user] >= threshold(action, position) ? 1L : 0L) << user;
        }
        return acks;
    }

    /** Each user's chance of not decoding in any one slot at its {@link Scenario#meanSnr}, at {@code action * superposedUsers + position}. */
    public double[] failureProbabilities() {
        double[] failures = new double[thresholds.length];
        for (int user = 0; user < scenario.links().size(); user++) {
            Transmissions own = new Transmissions(scenario, this, user);
            double[][] misses = own.bands(scenario.links().get(user).fading(), scenario.meanSnr(user), new double[0])
                    .misses();
            for (int at = 0; at < failures.length; at++) {
                if (actions.user(at / width, at % width) == user) {
                    failures[at] = misses[own.kind(at / width, at % width)][0];
                }
            }
        }
        return failures;
    }
}
