package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.internal.ShortPacketReceiver;
import org.nomarl.env.internal.Seeds;

/** Many episodes of one scenario stepped together, with nothing allocated per step. A lane is one of them. */
public final class EnvironmentBatch {
    private final Problem problem;
    private final int lanes;
    private final int[] payloads;
    private final LinkLanes[] links;
    private final int[] placedUsers;
    private final Placer placer;
    private final @Nullable ShortPacketReceiver shortPackets;
    private final ContinuousSampler normal;
    private final double[][] thresholds;
    private final int[][] rates;
    private final int[][] backlog;
    private final int[] packets;

    /** By user, what a delivery changes: its backlog, or else the packets that count as the reward. */
    private final int[][] counters;

    private final long[] acks;
    private final int[] played;
    private int slotsLeft;

    public EnvironmentBatch(Scenario scenario, int lanes, long seed) {
        this(scenario, new Receiver(scenario), lanes, seed);
    }

    EnvironmentBatch(Scenario scenario, Receiver receiver, int lanes, long seed) {
        Checks.positive("lanes", lanes);
        this.lanes = lanes;
        problem = scenario.problem();
        payloads = problem.payloads();
        int users = problem.users().size();
        UniformRandomProvider random = Seeds.stream(seed);
        links = IntStream.range(0, users)
                .mapToObj(user -> new LinkLanes(scenario, user, lanes, random))
                .toArray(LinkLanes[]::new);
        placedUsers = IntStream.range(0, users)
                .filter(user -> scenario.links().get(user).siting().varies())
                .toArray();
        placer = new Placer(scenario, random);
        shortPackets = receiver.shortPackets();
        // Decoding takes a number of draws that depends on the action, which must not move the channel's stream.
        normal = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(seed, 2));
        ActionTable actions = problem.actions();
        thresholds = new double[users][actions.size()];
        rates = new int[users][actions.size()];
        Arrays.stream(thresholds).forEach(own -> Arrays.fill(own, Double.POSITIVE_INFINITY));
        for (int action = 0; action < actions.size(); action++) {
            for (int position = 0; position < actions.superposedUsers(); position++) {
                thresholds[actions.user(action, position)][action] = receiver.threshold(action, position);
                rates[actions.user(action, position)][action] = actions.rate(action, position);
            }
        }
        backlog = new int[payloads.length][lanes];
        packets = new int[lanes];
        counters = new int[users][];
        Arrays.fill(counters, packets);
        problem.reliable().forEach(payload -> counters[payload.user()] = backlog[payload.index()]);
        acks = new long[lanes];
        played = new int[lanes];
    }

    /** Begins a new episode in every lane. */
    public void reset() {
        slotsLeft = problem.slots();
        for (int payload = 0; payload < payloads.length; payload++) {
            Arrays.fill(backlog[payload], payloads[payload]);
        }
        for (int lane = 0; placedUsers.length > 0 && lane < lanes; lane++) {
            placer.draw();
            for (int user : placedUsers) {
                links[user].place(lane, placer.meters(user), placer.meanSnrDb(user));
            }
        }
        for (LinkLanes link : links) {
            link.reset();
        }
    }

    /** Plays one slot, with one action per lane. */
    public void step(int[] actions) {
        if (slotsLeft == 0) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }
        System.arraycopy(actions, 0, played, 0, lanes);
        Arrays.fill(acks, 0);
        Arrays.fill(packets, 0);
        for (int user = 0; user < links.length; user++) {
            double[] gains = links[user].beginSlot();
            if (shortPackets != null) {
                decodeByChance(shortPackets, user, actions, gains);
            }
            serve(
                    user,
                    actions,
                    gains,
                    counters[user],
                    problem.users().get(user).reliable() ? -1 : 1);
            links[user].endSlot();
        }
        slotsLeft--;
    }

    private void decodeByChance(ShortPacketReceiver receiver, int user, int[] actions, double[] gains) {
        ActionTable table = problem.actions();
        for (int lane = 0; lane < lanes; lane++) {
            for (int position = 0; position < table.superposedUsers(); position++) {
                if (table.user(actions[lane], position) == user
                        && receiver.decodes(actions[lane], position, gains[lane] * links[user].typicalSnr(), normal)) {
                    acks[lane] |= 1L << user;
                }
            }
        }
    }

    private void serve(int user, int[] actions, double[] gains, int[] counter, int direction) {
        double[] threshold = thresholds[user];
        int[] rate = rates[user];
        boolean byChance = shortPackets != null;
        for (int lane = 0; lane < lanes; lane++) {
            int action = actions[lane];
            // The sign bit stands in for a comparison, as decoding is a branch that cannot be predicted.
            long decoded = byChance
                    ? acks[lane] >>> user & 1
                    : ~Double.doubleToRawLongBits(gains[lane] - threshold[action]) >>> 63;
            acks[lane] |= decoded << user;
            int count = counter[lane] + direction * (int) decoded * rate[action];
            counter[lane] = count & ~(count >> 31);
        }
    }

    public int slotsLeft() {
        return slotsLeft;
    }

    public int backlog(int lane, int payload) {
        return backlog[payload][lane];
    }

    /** The value of one of the problem's {@link Problem#features() features}. */
    public double feature(int lane, int feature) {
        return feature < placedUsers.length
                ? links[placedUsers[feature]].meanSnrDb(lane)
                : links[feature - placedUsers.length].report(lane);
    }

    /** How far the user is in this episode; NaN where its distance is not drawn. */
    public double distanceMeters(int lane, int user) {
        return links[user].meters(lane);
    }

    public State state(int lane) {
        int[] left = new int[backlog.length];
        for (int payload = 0; payload < left.length; payload++) {
            left[payload] = backlog[payload][lane];
        }
        double[] shown = new double[problem.features().size()];
        for (int feature = 0; feature < shown.length; feature++) {
            shown[feature] = feature(lane, feature);
        }
        return new State(slotsLeft, left).withFeatures(shown);
    }

    /** What the latest slot brought in a lane. */
    public Step latestStep(int lane) {
        State next = state(lane);
        return new Step(
                next,
                acks[lane],
                packets[lane],
                problem.costs(problem.action(played[lane]), acks[lane], next),
                slotsLeft == 0,
                false);
    }

    /** The latest slot's acknowledgements, as bits by user. */
    public long acks(int lane) {
        return acks[lane];
    }

    /** The packets that throughput users got in the latest slot. */
    public int reward(int lane) {
        return packets[lane];
    }
}
