package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.Parts;
import org.nomarl.models.internal.choice.StepwiseParts;

/**
 * Encodes a network's inputs: thermometer codes of the slots left, each backlog or age and each queue's details, what {@link Inputs} adds, the
 * history, a piecewise-linear code of each feature, and the partial action.
 */
public final class ObservationEncoder {
    /** Which derived inputs the network gets. */
    public enum Inputs {
        PLAIN,
        /** Each reliable user's slack, whether that is negative, and the slack of all together. */
        SLACK,
        /** Slack, and a payload that can no longer be delivered in time is encoded as already delivered. */
        RULES
    }

    /** Saved policies store an index into this list, so its order is fixed. */
    private static final List<Inputs> STORED = List.of(Inputs.PLAIN, Inputs.SLACK, Inputs.RULES);

    private static final int SLACK_LEVELS = 16;

    private final Problem problem;
    private final History history;
    private final Inputs inputs;
    private final int[] actions;
    private final Parts parts;
    private final List<UserProcess> processes;
    /** The knots of the piecewise-linear codes, as {@code [feature][knot]}; empty if no feature is read. */
    private final double[][] knots;

    private final int[][] detailRanges;
    private final int slackLevels;
    private final int jointSlackLevels;
    private final int size;

    /** An encoder for a network that chooses in one step among {@code actions}, which must ascend. */
    public ObservationEncoder(Problem problem, History history, int[] actions, Inputs inputs, double[][] knots) {
        this(problem, history, actions, inputs, knots, false);
    }

    /** If {@code stepwise}, the network builds any action by {@link StepwiseParts}. */
    public ObservationEncoder(
            Problem problem, History history, int[] actions, Inputs inputs, double[][] knots, boolean stepwise) {
        parts = stepwise ? new StepwiseParts(problem) : Parts.whole(problem, actions);
        this.problem = problem;
        this.history = history;
        this.actions = actions;
        this.inputs = inputs;
        this.knots = knots;
        processes = inputs == Inputs.RULES ? processesOnOffer() : problem.processes();
        slackLevels = inputs == Inputs.PLAIN ? 0 : Math.max(4, SLACK_LEVELS / Math.max(1, processes.size()));
        jointSlackLevels = inputs != Inputs.PLAIN && processes.size() > 1 ? SLACK_LEVELS : 0;
        detailRanges = processes.stream().map(Codes::detailRanges).toArray(int[][]::new);
        size = parts.inputs()
                + Arrays.stream(detailRanges).mapToInt(Codes::detailLevels).sum()
                + Codes.levels(problem.slots())
                + processes.stream()
                        .mapToInt(process ->
                                Codes.levels(process.packets()) + slackLevels + (inputs == Inputs.SLACK ? 1 : 0))
                        .sum()
                + jointSlackLevels
                + history.slots() * problem.users().size() * Codes.TRACES
                + Arrays.stream(knots).mapToInt(Codes::ramps).sum();
    }

    /** The users' processes, each limited to the highest rate that {@code actions} offers its user. */
    List<UserProcess> processesOnOffer() {
        int[] maxRates = new int[problem.users().size()];
        for (int action : actions) {
            problem.action(action)
                    .signals()
                    .forEach(signal -> maxRates[signal.user()] = Math.max(maxRates[signal.user()], signal.rate()));
        }
        return problem.processes().stream()
                .map(process -> process.withMaxRate(maxRates[process.user()]))
                .toList();
    }

    public Problem problem() {
        return problem;
    }

    History history() {
        return history;
    }

    public int[] actions() {
        return actions;
    }

    public Parts parts() {
        return parts;
    }

    boolean readsFeatures() {
        return knots.length > 0;
    }

    public int size() {
        return size;
    }

    /** The inputs, as {@code [row * size + input]}. */
    public float[] encode(List<Observation> observations) {
        float[] rows = new float[observations.size() * size];
        for (int row = 0; row < observations.size(); row++) {
            State state = observations.get(row).state();
            int at = encodeState(state, rows, row * size);
            encodeFeatures(state, rows, encodeHistory(observations.get(row).history(), rows, at));
            parts.encode(observations.get(row).partial(), rows, (row + 1) * size - parts.inputs());
        }
        return rows;
    }

    private int encodeState(State state, float[] into, int offset) {
        int at = Codes.thermometer(state.slotsLeft(), problem.slots(), into, offset);
        int slotsNeeded = 0;
        for (UserProcess process : processes) {
            int own = inputs == Inputs.RULES && !process.fits(state.of(process), state.slotsLeft())
                    ? 0
                    : state.of(process);
            int backlog = process.backlog(own);
            long slack = process.slack(own, state.slotsLeft());
            if (inputs == Inputs.SLACK) {
                into[at++] = slack < 0 ? 1 : 0;
            }
            at = Codes.thermometer((float) backlog, process.packets(), into, at);
            at = Codes.thermometer(backlog == 0 ? 0 : (float) (slackLevels - slack), slackLevels, into, at);
            at = Codes.details(process.details(own, state.slotsLeft()), detailRanges[process.index()], into, at);
            slotsNeeded += process.slotsNeeded(own);
        }
        return Codes.thermometer(slotsNeeded - state.slotsLeft() + SLACK_LEVELS / 2f, jointSlackLevels, into, at);
    }

    private int encodeHistory(int code, float[] into, int offset) {
        int at = offset;
        for (int age = 0; age < history.slots(); age++) {
            for (int user = 0; user < problem.users().size(); user++) {
                at = Codes.trace(history.signal(code, age, user), into, at);
            }
        }
        return at;
    }

    private void encodeFeatures(State state, float[] into, int offset) {
        int at = offset;
        for (int feature = 0; feature < knots.length; feature++) {
            at = Codes.ramps(state.feature(feature), knots[feature], into, at);
        }
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        out.writeByte(STORED.indexOf(inputs));
        out.writeBoolean(parts instanceof StepwiseParts);
        Binary.write(out, knots);
    }

    static ObservationEncoder read(DataInput in, Problem problem, History history) throws IOException {
        int[] actions = Binary.readActions(in, 0, problem);
        int inputs = in.readUnsignedByte();
        Binary.require(inputs < STORED.size(), "its inputs are unknown");
        boolean stepwise = in.readBoolean();
        return new ObservationEncoder(problem, history, actions, STORED.get(inputs), readKnots(in, problem), stepwise);
    }

    static double[][] readKnots(DataInput in, Problem problem) throws IOException {
        double[][] knots = Binary.readRows(in);
        Binary.require(
                knots.length == 0 || knots.length == problem.features().size(),
                "it reads other features than it lists");
        return knots;
    }
}
