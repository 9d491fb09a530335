package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.nomarl.env.Checks;
import org.nomarl.env.Feature;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Transmission;
import org.nomarl.env.Zones;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;

/** Many episodes of one scenario stepped together, with nothing allocated per step. A lane is one of them. */
public final class EnvironmentBatch {
    private final Problem problem;
    private final int lanes;
    private final int subchannels;
    private final List<UserProcess> processes;
    private final LinkLanes[] links;
    private final int[] placedUsers;
    private final int[] zonedUsers;
    private final List<RestorableUniformRandomProvider> streams;
    private final Placer placer;
    private final LaneDecoder decoder;
    private final double[][] gains;

    /** Each process's state, and below its packets delivered in this slot, both as {@code [process][lane]}. */
    private final int[][] backlog;

    private final int[][] delivered;
    /** {@code [process][lane]}, the states in which the latest slot was played. Kept only with queues or ages. */
    private final int[][] previous;

    private final int[] packets;
    private final long[] acks;

    /** The transmission numbers of the latest slot, as {@code [subchannel][lane]}. */
    private final int[][] played;

    private int slotsLeft;

    public EnvironmentBatch(Scenario scenario, int lanes, long seed) {
        this(scenario, new Receiver(scenario), lanes, seed);
    }

    EnvironmentBatch(Scenario scenario, Receiver receiver, int lanes, long seed) {
        Checks.positive("lanes", lanes);
        this.lanes = lanes;
        problem = scenario.problem();
        subchannels = problem.subchannels();
        processes = problem.processes();
        int users = problem.users().size();
        UniformRandomProvider random = Seeds.stream(seed);
        streams = List.of(
                (RestorableUniformRandomProvider) random,
                (RestorableUniformRandomProvider) Seeds.stream(seed, 2),
                (RestorableUniformRandomProvider) Seeds.stream(seed, 3));
        links = IntStream.range(0, users)
                .mapToObj(user -> new LinkLanes(scenario, user, lanes, random))
                .toArray(LinkLanes[]::new);
        placedUsers = IntStream.range(0, users)
                .filter(user -> scenario.links().get(user).siting().varies())
                .toArray();
        zonedUsers = problem.features().stream()
                .filter(feature -> feature.name().startsWith(Zones.FEATURE))
                .mapToInt(Feature::user)
                .toArray();
        placer = new Placer(scenario, random);
        gains = new double[users][];
        backlog = new int[processes.size()][lanes];
        delivered = new int[processes.size()][lanes];
        previous = new int[problem.evolving().isEmpty() ? 0 : processes.size()][lanes];
        packets = new int[lanes];
        acks = new long[lanes];
        played = new int[subchannels][lanes];
        int[][] counters = new int[users][];
        Arrays.fill(counters, packets);
        problem.processes().forEach(process -> counters[process.user()] = delivered[process.index()]);
        // Decoding has its own stream: its number of draws depends on the action, and must not shift the fading.
        decoder = new LaneDecoder(scenario, receiver, gains, counters, acks, streams.get(1));
    }

    /** Begins a new episode in every lane. */
    public void reset() {
        slotsLeft = problem.slots();
        processes.forEach(process -> Arrays.fill(backlog[process.index()], process.start()));
        advance();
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

    /** The random streams' states. An equal batch that is moved to them and reset plays the same episodes. */
    public byte[][] streamPositions() {
        return streams.stream()
                .map(stream -> ((RandomProviderDefaultState) stream.saveState()).getState())
                .toArray(byte[][]::new);
    }

    public void moveStreams(byte[][] positions) {
        IntStream.range(0, positions.length)
                .forEach(at -> streams.get(at).restoreState(new RandomProviderDefaultState(positions[at])));
    }

    /** Plays one slot; {@code actions} is {@code [lane * subchannels + subchannel]}, as {@link Problem#sent}. */
    public void step(int[] actions) {
        if (subchannels == 1) {
            System.arraycopy(actions, 0, played[0], 0, lanes);
        } else {
            decoder.dealOut(actions, played);
        }
        play();
    }

    /** Plays one slot, with one action per lane. */
    public void step(JointAction[] actions) {
        for (int lane = 0; lane < lanes; lane++) {
            List<Transmission> sent = actions[lane].transmissions();
            Objects.checkIndex(Math.max(0, sent.size() - 1), subchannels);
            for (int subchannel = 0; subchannel < subchannels; subchannel++) {
                played[subchannel][lane] =
                        subchannel < sent.size() ? sent.get(subchannel).number() : problem.actionCount();
            }
        }
        play();
    }

    private void play() {
        if (slotsLeft == 0) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }
        Arrays.fill(acks, 0);
        Arrays.fill(packets, 0);
        for (int user = 0; user < links.length; user++) {
            gains[user] = links[user].beginSlot();
        }
        for (int[] transmissions : played) {
            decoder.serve(transmissions);
        }
        for (int at = 0; at < previous.length; at++) {
            System.arraycopy(backlog[at], 0, previous[at], 0, lanes);
        }
        for (int at = 0; at < backlog.length; at++) {
            processes.get(at).deliver(backlog[at], delivered[at]);
            Arrays.fill(delivered[at], 0);
        }
        for (LinkLanes link : links) {
            link.endSlot();
        }
        slotsLeft--;
        advance();
    }

    /** Begins a slot in every queue and age. Arrivals have their own stream, so they do not shift the fading. */
    private void advance() {
        for (int at = 0; at < problem.evolving().size(); at++) {
            UserProcess process = problem.evolving().get(at);
            process.advance(backlog[process.index()], slotsLeft, streams.get(2));
        }
    }

    public int slotsLeft() {
        return slotsLeft;
    }

    /** The packets that wait for a reliable user, by its rank. The status users' ages follow theirs. */
    public int backlog(int lane, int payload) {
        return processes.get(payload).backlog(backlog[payload][lane]);
    }

    /** The state of one user's process. The numbering is internal, and may change. */
    public int stateOf(int lane, UserProcess process) {
        return backlog[process.index()][lane];
    }

    /** The value of one of the problem's {@link Problem#features() features}. */
    public double feature(int lane, int feature) {
        int zoned = feature - placedUsers.length;
        return zoned < 0
                ? links[placedUsers[feature]].meanSnrDb(lane)
                : zoned < zonedUsers.length
                        ? 1 + problem.users().get(zonedUsers[zoned]).zones().of(distanceMeters(lane, zonedUsers[zoned]))
                        : links[zoned - zonedUsers.length].report(lane);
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
        return problem.state(slotsLeft, left).withFeatures(shown);
    }

    /** What a lane sent in the latest slot. */
    public JointAction latestAction(int lane) {
        return subchannels == 1
                ? problem.action(played[0][lane])
                : problem.sent(subchannel -> played[subchannel][lane]);
    }

    /** The outcome of the latest slot in a lane. */
    public Step latestStep(int lane) {
        return latestStep(lane, latestAction(lane));
    }

    Step latestStep(int lane, JointAction action) {
        State next = state(lane);
        if (previous.length == 0) {
            return new Step(
                    next,
                    acks[lane],
                    action.weightedReward(acks[lane]),
                    problem.costs(action, acks[lane], next),
                    slotsLeft == 0,
                    false);
        }
        int[] before = new int[previous.length];
        Arrays.setAll(before, at -> previous[at][lane]);
        State from = problem.state(slotsLeft + 1, before).withFeatures(next.features());
        return new Step(
                next,
                acks[lane],
                problem.reward(from, action, acks[lane]),
                problem.costs(from, action, acks[lane]),
                slotsLeft == 0,
                false);
    }

    /** The bit mask of the users who acknowledged in the latest slot. */
    public long acks(int lane) {
        return acks[lane];
    }

    /** The packets that throughput users got in the latest slot. */
    public int reward(int lane) {
        return packets[lane];
    }
}
