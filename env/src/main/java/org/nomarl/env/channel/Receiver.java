package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.channel.internal.Decoder;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.ShortPacketReceiver;

/** The successive-cancellation receiver, reduced to one threshold per action and decoding position. Short packets have none: theirs is that of an ideal code, around which decoding is a matter of chance. */
public final class Receiver {
    private final Scenario scenario;
    private final ActionTable actions;
    private final int width;
    private final double[] thresholds;
    private final Decoder decoder;

    public Receiver(Scenario scenario) {
        this.scenario = scenario;
        actions = scenario.problem().actions();
        width = actions.superposedUsers();
        decoder = new Decoder(
                actions,
                scenario.links().stream().mapToDouble(Link::packetBits).toArray(),
                scenario.slotSeconds(),
                scenario.bandwidthHz(),
                scenario.reception().residualInterference(),
                scenario.reception().shortPackets());
        double[] meanSnr = IntStream.range(0, scenario.links().size())
                .mapToDouble(scenario::meanSnr)
                .toArray();
        thresholds = new double[actions.size() * width];
        Arrays.setAll(
                thresholds, at -> neededSnr(at / width, at % width) / meanSnr[actions.user(at / width, at % width)]);
    }

    /** The least SNR at full power at which the user in this position decodes; infinite if it never does. */
    public double neededSnr(int action, int position) {
        return decoder.neededSnr(action, position);
    }

    /** The chance that the user in this position does not decode at this SNR, which is linear and at full power. */
    public double failureProbability(int action, int position, double snr) {
        return decoder.failure(action, position, snr);
    }

    /** The least SNR at which that chance is at most this; infinite if there is none. */
    public double snrFor(int action, int position, double failure) {
        return decoder.snrFor(action, position, failure);
    }

    @Nullable
    ShortPacketReceiver shortPackets() {
        return decoder.shortPackets();
    }

    /** For noma's own modules. Not API, as its type is internal. */
    public Services services(int user) {
        return new Services(decoder, user);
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
            Services own = services(user);
            double[][] misses = own.bands(scenario.links().get(user).fading(), scenario.meanSnr(user), new double[0])
                    .misses();
            for (int at = 0; at < failures.length; at++) {
                if (actions.user(at / width, at % width) == user) {
                    failures[at] = misses[own.of(at)][0];
                }
            }
        }
        return failures;
    }
}
