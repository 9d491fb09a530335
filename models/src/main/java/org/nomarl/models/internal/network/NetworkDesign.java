package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.PolicyCodec;

/** The inputs and the head of a Q-network that learns from shared experience. */
public final class NetworkDesign {
    private final Problem problem;
    private final int[] actions;
    private final int[] bands;
    private final boolean factored;
    private final boolean duelling;
    private final ObservationEncoder encoder;
    private final QHead head;

    /** The network chooses among {@code actions}, which are in ascending order. */
    public NetworkDesign(Problem problem, History history, int[] actions, boolean factored, boolean duelling) {
        this(
                problem,
                history,
                actions,
                factored,
                duelling,
                new double[0][],
                IntStream.range(0, problem.limitCount()).map(limit -> 1).toArray());
    }

    /** A factored design that reads features. Each limit's deliveries are valued apart in this many bands of the next cell. */
    public static NetworkDesign withFeatures(
            Problem problem, History history, int[] actions, double[][] knots, int[] bands) {
        return new NetworkDesign(problem, history, actions, true, true, knots, bands);
    }

    private NetworkDesign(
            Problem problem,
            History history,
            int[] actions,
            boolean factored,
            boolean duelling,
            double[][] knots,
            int[] bands) {
        this.bands = bands;
        this.problem = problem;
        this.actions = actions.clone();
        this.factored = factored;
        this.duelling = duelling;
        int[] maxRates = maxRates(problem, actions);
        encoder = new ObservationEncoder(new StateEncoder(problem, history, maxRates, true), knots);
        head = factored
                ? new FactoredHead(problem, knots.length == 0 ? history : History.none(), maxRates, duelling, bands)
                : new PerActionHead(this.actions, duelling);
    }

    private static int[] maxRates(Problem problem, int[] actions) {
        ActionTable table = problem.actions();
        int[] maxRates = new int[problem.limitCount()];
        for (int action : actions) {
            for (int position = 0; position < table.superposedUsers(); position++) {
                int limit = problem.limitOfUser(table.user(action, position));
                if (limit >= 0) {
                    maxRates[limit] = Math.max(maxRates[limit], table.rate(action, position));
                }
            }
        }
        return maxRates;
    }

    Problem problem() {
        return problem;
    }

    public ObservationEncoder encoder() {
        return encoder;
    }

    public QHead head() {
        return head;
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        out.writeBoolean(factored);
        out.writeBoolean(duelling);
    }

    int[] actions() {
        return actions;
    }

    void writeWithFeatures(DataOutput out) throws IOException {
        Binary.write(out, actions);
        encoder.writeKnots(out);
        Binary.write(out, bands);
    }

    static NetworkDesign readWithFeatures(DataInput in, Problem problem, History history) throws IOException {
        int[] actions = PolicyCodec.readActions(in, problem);
        double[][] knots = ObservationEncoder.readKnots(in, problem);
        int[] bands = Binary.readInts(in);
        Binary.require(
                bands.length == problem.limitCount()
                        && Arrays.stream(bands).allMatch(count -> count > 0 && count <= SizeLimits.RATES),
                "the network does not match the scenario");
        return withFeatures(problem, history, actions, knots, bands);
    }
}
