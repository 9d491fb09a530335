package org.nomarl.env.channel;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.channel.internal.ShortPacketReceiver;
import org.nomarl.env.channel.internal.UplinkReceiver;

/** Decodes one subchannel's transmissions in many episodes at once, and records the deliveries. */
final class LaneDecoder implements IntToDoubleFunction {
    private final SignalTables tables;
    private final int width;
    private final int idle;
    private final double[] meanSnr;
    private final @Nullable ShortPacketReceiver shortPackets;
    private final @Nullable UplinkReceiver uplink;
    private final ContinuousSampler normal;
    private final double[][] gains;
    private final int[][] delivered;
    private final long[] acks;
    private int currentLane;

    /**
     * Shares the batch's arrays: {@code gains} is {@code [user][lane]}, and {@code acks} is {@code [lane]}.
     *
     * @param delivered {@code [user][lane]}, where acknowledged packets are added; throughput users share one row
     */
    LaneDecoder(
            Scenario scenario,
            Receiver receiver,
            double[][] gains,
            int[][] delivered,
            long[] acks,
            UniformRandomProvider random) {
        this.gains = gains;
        this.delivered = delivered;
        this.acks = acks;
        tables = receiver.tables();
        width = scenario.problem().actions().superposedUsers();
        idle = scenario.problem().actionCount();
        meanSnr =
                IntStream.range(0, gains.length).mapToDouble(scenario::meanSnr).toArray();
        shortPackets = receiver.shortPackets();
        uplink = receiver.uplink();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /** Transposes actions to {@code [subchannel][lane]}, idling any that would serve a user twice. */
    void dealOut(int[] actions, int[][] bySubchannel) {
        for (int lane = 0, at = 0; lane < acks.length; lane++) {
            long served = 0;
            for (int[] transmissions : bySubchannel) {
                long wanted = tables.served()[actions[at]];
                boolean free = (wanted & served) == 0;
                transmissions[lane] = free ? actions[at] : idle;
                served |= free ? wanted : 0;
                at++;
            }
        }
    }

    void serve(int[] transmissions) {
        for (int lane = 0; uplink != null && lane < acks.length; lane++) {
            currentLane = lane;
            acks[lane] |= transmissions[lane] == idle ? 0 : uplink.decoded(transmissions[lane], this, normal);
        }
        for (int user = 0; uplink == null && shortPackets != null && user < gains.length; user++) {
            decodeShortPackets(shortPackets, user, transmissions);
        }
        for (int position = 0; position < width; position++) {
            serve(transmissions, tables.users()[position], tables.thresholds()[position], tables.rates()[position]);
        }
    }

    private void decodeShortPackets(ShortPacketReceiver receiver, int user, int[] transmissions) {
        for (int lane = 0; lane < acks.length; lane++) {
            int transmission = transmissions[lane];
            for (int position = 0; position < width; position++) {
                if (tables.users()[position][transmission] == user
                        && tables.rates()[position][transmission] != 0
                        && receiver.decodes(transmission, position, gains[user][lane] * meanSnr[user], normal)) {
                    acks[lane] |= 1L << user;
                }
            }
        }
    }

    /** The user's SNR in the lane that is being decoded. */
    @Override
    public double applyAsDouble(int user) {
        return gains[user][currentLane] * meanSnr[user];
    }

    private void serve(int[] transmissions, byte[] users, double[] thresholds, int[] rates) {
        boolean settled = uplink != null || shortPackets != null;
        for (int lane = 0; lane < acks.length; lane++) {
            int transmission = transmissions[lane];
            int user = users[transmission];
            // The sign bit replaces a comparison, because the processor cannot predict whether a signal decodes.
            long decoded = ~Double.doubleToRawLongBits(gains[user][lane] - thresholds[transmission]) >>> 63;
            if (settled && rates[transmission] != 0) {
                decoded = acks[lane] >>> user & 1;
            }
            acks[lane] |= decoded << user;
            delivered[user][lane] += (int) decoded * rates[transmission];
        }
    }
}
