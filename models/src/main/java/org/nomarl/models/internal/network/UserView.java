package org.nomarl.models.internal.network;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.choice.Parts;
import org.nomarl.models.internal.choice.StepwiseParts;
import org.nomarl.models.internal.choice.UserOutputs;

/**
 * Applies one shared network to each user. A row holds the user's identity, backlog or age, slack, queue, history and features, the
 * slots left, and the <em>load</em>: all users' total backlog, quantised.
 */
public final class UserView implements ActorView {
    private static final int LOAD_LEVELS = 12;
    private static final int SLACK_LEVELS = 8;

    private final Problem problem;
    private final History history;
    private final boolean slack;
    private final double[][] knots;
    private final StepwiseParts parts;
    private final UserOutputs layout;
    private final int users;
    private final int mostPackets;
    private final int mostStates;
    private final int[][] detailRanges;
    private final int detailLevels;
    private final int allPackets;
    private final int loadLevels;
    private final int[][] featuresOf;
    private final int size;

    /** If {@code slack}, rows include the slack, and the load omits payloads that can no longer be delivered. */
    public UserView(Problem problem, History history, boolean slack, double[][] knots) {
        this.problem = problem;
        this.history = history;
        this.slack = slack;
        this.knots = knots;
        parts = new StepwiseParts(problem);
        layout = new UserOutputs(parts);
        users = problem.users().size();
        mostPackets = problem.processes().stream()
                .mapToInt(UserProcess::packets)
                .max()
                .orElse(0);
        mostStates =
                problem.processes().stream().mapToInt(UserProcess::states).max().orElse(1);
        detailRanges = problem.processes().stream().map(Codes::detailRanges).toArray(int[][]::new);
        detailLevels =
                Arrays.stream(detailRanges).mapToInt(Codes::detailLevels).max().orElse(0);
        allPackets = Arrays.stream(problem.payloads()).sum();
        // With one payload the load is its backlog, which throughput users should see at the same resolution.
        loadLevels = Math.min(allPackets, Math.max(LOAD_LEVELS, Codes.levels(mostPackets)));
        featuresOf = IntStream.range(0, users)
                .mapToObj(user -> IntStream.range(0, knots.length)
                        .filter(feature -> problem.features().get(feature).user() == user
                                || problem.features().get(feature).user() == Feature.ANY_USER)
                        .toArray())
                .toArray(int[][]::new);
        size = users
                + detailLevels
                + Codes.levels(problem.slots())
                + Codes.levels(mostPackets)
                + loadLevels
                + (slack ? 1 + SLACK_LEVELS : 0)
                + history.slots() * Codes.TRACES
                + Arrays.stream(featuresOf)
                        .mapToInt(own -> Arrays.stream(own)
                                .map(feature -> Codes.ramps(knots[feature]))
                                .sum())
                        .max()
                        .orElse(0);
    }

    Problem problem() {
        return problem;
    }

    @Override
    public int inputs() {
        return size;
    }

    @Override
    public int rowsPerObservation() {
        return users;
    }

    @Override
    public Parts parts() {
        return parts;
    }

    @Override
    public int outputs() {
        return layout.size();
    }

    @Override
    public int places(PartialAction partial, int[] offered, int[] rowOf, int first, int[] into) {
        return layout.places(partial, offered, rowOf, first, into);
    }

    @Override
    public Rows encode(List<Observation> observations) {
        LongIntHashMap known = new LongIntHashMap();
        Map<DoubleArrayList, Integer> shown = new HashMap<>();
        FloatArrayList inputs = new FloatArrayList();
        int[] rowOf = new int[observations.size() * users];
        for (int at = 0; at < observations.size(); at++) {
            Observation observation = observations.get(at);
            State state = observation.state();
            int load = load(state);
            for (int user = 0; user < users; user++) {
                int payload = problem.processOfUser(user);
                long key = history.slots() + knots.length == 0
                        ? 0
                        : shown.computeIfAbsent(shownTo(user, observation), unused -> shown.size());
                key = ((key * (problem.slots() + 1) + state.slotsLeft()) * (loadLevels + 1) + load) * users + user;
                key = key * mostStates + (payload < 0 ? 0 : state.processState(payload));
                int place = known.indexOf(key);
                if (known.indexExists(place)) {
                    rowOf[at * users + user] = known.indexGet(place);
                } else {
                    rowOf[at * users + user] = known.size();
                    known.indexInsert(place, key, known.size());
                    inputs.add(row(user, observation, load));
                }
            }
        }
        return new Rows(inputs.toArray(), known.size(), rowOf);
    }

    private int load(State state) {
        long packets = 0;
        for (UserProcess process : problem.reliableProcesses()) {
            packets += !slack || state.isOpen(process) ? process.backlog(state.of(process)) : 0;
        }
        return packets == 0 ? 0 : (int) ((packets * loadLevels - 1) / allPackets + 1);
    }

    private DoubleArrayList shownTo(int user, Observation observation) {
        DoubleArrayList shown = new DoubleArrayList(history.slots() + featuresOf[user].length);
        for (int age = 0; age < history.slots(); age++) {
            shown.add(history.signal(observation.history(), age, user));
        }
        for (int feature : featuresOf[user]) {
            shown.add(observation.state().feature(feature));
        }
        return shown;
    }

    private float[] row(int user, Observation observation, int load) {
        State state = observation.state();
        int payload = problem.processOfUser(user);
        int backlog = payload < 0 ? 0 : state.backlog(payload);
        float[] row = new float[size];
        row[user] = 1;
        int at = Codes.thermometer((float) state.slotsLeft(), problem.slots(), row, users);
        at = Codes.thermometer((float) backlog, mostPackets, row, at);
        at = Codes.thermometer((float) load, loadLevels, row, at);
        if (payload >= 0) {
            UserProcess process = problem.processes().get(payload);
            Codes.details(process.details(state.of(process), state.slotsLeft()), detailRanges[payload], row, at);
        }
        at += detailLevels;
        if (slack) {
            long spare = backlog == 0
                    ? SLACK_LEVELS
                    : problem.processes().get(payload).slack(state.processState(payload), state.slotsLeft());
            row[at] = spare < 0 ? 1 : 0;
            at = Codes.thermometer((float) (SLACK_LEVELS - spare), SLACK_LEVELS, row, at + 1);
        }
        for (int age = 0; age < history.slots(); age++) {
            at = Codes.trace(history.signal(observation.history(), age, user), row, at);
        }
        for (int feature : featuresOf[user]) {
            at = Codes.ramps(state.feature(feature), knots[feature], row, at);
        }
        return row;
    }

    void write(DataOutput out) throws IOException {
        out.writeBoolean(slack);
        Binary.write(out, knots);
    }

    static UserView read(DataInput in, Problem problem, History history) throws IOException {
        return new UserView(problem, history, in.readBoolean(), ObservationEncoder.readKnots(in, problem));
    }
}
