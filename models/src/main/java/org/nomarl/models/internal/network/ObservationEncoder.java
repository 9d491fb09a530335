package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.Parts;
import org.nomarl.models.internal.choice.StepwiseParts;

/**
 * A network's inputs: thermometer codes of the slots left and of each backlog, what {@link Inputs} adds, the history, and
 * a ramp between each two neighbouring knots of every feature, and the parts of the action that are chosen already.
 */
public final class ObservationEncoder {
    /** What is computed from the state for the network.  */
    public enum Inputs {
        PLAIN,
        /** Each reliable user's slack, whether that is negative, and the slack of all together. */
        SLACK,
        /** Slack too, and a payload that can no longer fit is shown as delivered: by the rules, it asks as little. */
        RULES
    }

    /** Saved policies store a place in this list. */
    private static final List<Inputs> STORED = List.of(Inputs.PLAIN, Inputs.SLACK, Inputs.RULES);

    private static final int MOST_LEVELS = 48;
    private static final int SLACK_LEVELS = 16;
    private static final int TRACES = 2 * History.GRADES;

    private final Problem problem;
    private final History history;
    private final Inputs inputs;
    private final int[] actions;
    private final Parts parts;
    private final List<Payload> payloads;
    private final double[][] knots;
    private final int slackLevels;
    private final int jointSlackLevels;
    private final int size;

    /** The network chooses at once among {@code actions}, which are in ascending order. */
    public ObservationEncoder(Problem problem, History history, int[] actions, Inputs inputs, double[][] knots) {
        this(problem, history, actions, inputs, knots, false);
    }

    /** One that is {@code stepwise} builds any action from its parts. */
    public ObservationEncoder(
            Problem problem, History history, int[] actions, Inputs inputs, double[][] knots, boolean stepwise) {
        parts = stepwise ? new StepwiseParts(problem) : Parts.whole(problem, actions);
        this.problem = problem;
        this.history = history;
        this.actions = actions;
        this.inputs = inputs;
        this.knots = knots;
        payloads = inputs == Inputs.RULES ? payloadsOnOffer() : problem.reliable();
        slackLevels = inputs == Inputs.PLAIN ? 0 : Math.max(4, SLACK_LEVELS / Math.max(1, payloads.size()));
        jointSlackLevels = inputs != Inputs.PLAIN && payloads.size() > 1 ? SLACK_LEVELS : 0;
        size = parts.inputs()
                + levels(problem.slots())
                + payloads.stream()
                        .mapToInt(payload -> levels(payload.packets()) + slackLevels + (inputs == Inputs.SLACK ? 1 : 0))
                        .sum()
                + jointSlackLevels
                + history.slots() * problem.users().size() * TRACES
                + Arrays.stream(knots)
                        .mapToInt(own -> Math.max(0, own.length - 1))
                        .sum();
    }

    /** The payloads with the highest rates among the actions. */
    List<Payload> payloadsOnOffer() {
        int[] maxRates = new int[problem.users().size()];
        for (int action : actions) {
            problem.action(action)
                    .signals()
                    .forEach(signal -> maxRates[signal.user()] = Math.max(maxRates[signal.user()], signal.rate()));
        }
        return problem.reliable().stream()
                .map(payload -> payload.withMaxRate(maxRates[payload.user()]))
                .toList();
    }

    private static int levels(int largest) {
        return Math.min(largest, MOST_LEVELS);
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

    /** Row after row. */
    public float[] encode(List<Observation> observations) {
        float[] rows = new float[observations.size() * size];
        for (int row = 0; row < observations.size(); row++) {
            State state = observations.get(row).state();
            int at = encodeState(state, rows, row * size);
            encodeFeatures(state, rows, encodeHistory(observations.get(row).history(), rows, at));
            parts.encode(observations.get(row).draft(), rows, (row + 1) * size - parts.inputs());
        }
        return rows;
    }

    private int encodeState(State state, float[] into, int offset) {
        int at = thermometer(state.slotsLeft(), problem.slots(), into, offset);
        int slotsNeeded = 0;
        for (Payload payload : payloads) {
            int backlog = inputs == Inputs.RULES && !payload.isOpen(state) ? 0 : state.backlog(payload.index());
            if (inputs == Inputs.SLACK) {
                into[at++] = payload.fits(backlog, state.slotsLeft()) ? 0 : 1;
            }
            at = thermometer((float) backlog, payload.packets(), into, at);
            at = thermometer(
                    backlog == 0 ? 0 : (float) (slackLevels - payload.slack(backlog, state.slotsLeft())),
                    slackLevels,
                    into,
                    at);
            slotsNeeded += payload.slotsNeeded(backlog);
        }
        return thermometer(slotsNeeded - state.slotsLeft() + SLACK_LEVELS / 2f, jointSlackLevels, into, at);
    }

    private int encodeHistory(int code, float[] into, int offset) {
        int at = offset;
        for (int age = 0; age < history.slots(); age++) {
            for (int user = 0; user < problem.users().size(); user++, at += TRACES) {
                int trace = history.signal(code, age, user);
                if (trace > 0) {
                    into[at + trace - 1] = 1;
                }
            }
        }
        return at;
    }

    private void encodeFeatures(State state, float[] into, int offset) {
        int at = offset;
        for (int feature = 0; feature < knots.length; feature++) {
            double[] own = knots[feature];
            double value = state.feature(feature);
            for (int knot = 1; knot < own.length; knot++) {
                double height = value >= own[knot]
                        ? 1
                        : value <= own[knot - 1] ? 0 : (value - own[knot - 1]) / (own[knot] - own[knot - 1]);
                // Each ramp is 0 on the side of the middle knot, which keeps usual inputs small.
                into[at++] = (float) (2 * knot < own.length ? 1 - height : height);
            }
        }
    }

    private static int thermometer(float value, int largest, float[] into, int at) {
        int levels = levels(largest);
        float height = levels == largest ? value : value * levels / largest;
        for (int level = 0; level < levels && level < height; level++) {
            into[at + level] = Math.min(1, height - level);
        }
        return at + levels;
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
