package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.internal.Decoder;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.ShortPacketReceiver;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.env.channel.internal.UplinkReceiver;

/**
 * The successive interference cancellation (SIC) receiver, as one threshold per transmission and decoding position.
 * With short packets, thresholds assume a capacity-achieving code. Uplink thresholds ignore interference; only
 * {@link #acks} and {@link #failureProbabilities} account for it.
 */
public final class Receiver {
    private final Scenario scenario;
    private final ActionTable actions;
    private final int width;
    /** Linear fading gains, as {@code [action * width + position]}. */
    private final double[] thresholds;

    private final Decoder decoder;
    private final double[] meanSnr;
    private @Nullable SignalTables tables;
    private final @Nullable UplinkReceiver uplink;

    public Receiver(Scenario scenario) {
        this.scenario = scenario;
        actions = scenario.problem().actions();
        width = actions.superposedUsers();
        decoder = new Decoder(
                scenario.problem(),
                scenario.links().stream().mapToDouble(Link::packetBits).toArray(),
                scenario.slotSeconds(),
                scenario.bandwidthHz(),
                scenario.reception().residualInterference(),
                scenario.reception().shortPackets(),
                scenario.reception().splitsBand());
        uplink = scenario.problem().isUplink() ? new UplinkReceiver(decoder) : null;
        meanSnr = IntStream.range(0, scenario.links().size())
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

    /** The block error rate (BLER) of the user in this position, at this linear full-power SNR. */
    public double failureProbability(int action, int position, double snr) {
        return decoder.failure(action, position, snr);
    }

    /** The least linear SNR at which the BLER is at most {@code failure}; infinite if there is none. */
    public double snrFor(int action, int position, double failure) {
        return decoder.snrFor(action, position, failure);
    }

    synchronized SignalTables tables() {
        if (tables == null) {
            tables = SignalTables.of(scenario.problem(), this);
        }
        return tables;
    }

    @Nullable
    ShortPacketReceiver shortPackets() {
        return decoder.shortPackets();
    }

    /** For noma's own modules. Not API, as its type is internal. */
    public Services services(int user) {
        return new Services(decoder, user);
    }

    /** The access point's receiver; null on a downlink. Not API, as its type is internal. */
    public @Nullable UplinkReceiver uplink() {
        return uplink;
    }

    /** The least fading gain at which this position decodes at its {@link Scenario#meanSnr}; may be infinite. */
    public double threshold(int action, int position) {
        return thresholds[action * width + position];
    }

    /** The bit mask of the users who decode at these fading gains, ignoring short-packet errors. */
    public long acks(int action, double[] gains) {
        if (uplink != null) {
            return uplink.decoded(action, user -> gains[user] * meanSnr[user], null)
                    | (scenario.problem().transmission(action).users()
                            & ~scenario.problem().transmission(action).served());
        }
        long acks = 0;
        for (int position = 0; position < width; position++) {
            int user = actions.user(action, position);
            acks |= (gains[user] >= threshold(action, position) ? 1L : 0L) << user;
        }
        return acks;
    }

    /** The mean BLERs at each user's {@link Scenario#meanSnr}, as {@code [action * superposedUsers + position]}. */
    public double[] failureProbabilities() {
        double[] failures = new double[thresholds.length];
        if (uplink != null) {
            List<SnrLaw> laws = IntStream.range(0, meanSnr.length)
                    .mapToObj(user -> SnrLaw.of(scenario.links().get(user).fading(), meanSnr[user]))
                    .toList();
            UplinkModel model = new UplinkModel(uplink, UplinkModel.Precision.usual(scenario.problem()));
            for (int number = 0; number < actions.size(); number++) {
                Transmission transmission = scenario.problem().transmission(number);
                double[] patterns = model.patterns(transmission, laws::get);
                transmission.signals().forEach(signal -> failures[signal.id()] = signal.missedIn(patterns));
            }
            return failures;
        }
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
