package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.Observation;

/**
 * A network's inputs: thermometer codes of the state, the history's signals, and a ramp between each two neighbouring
 * knots of every feature.
 */
public final class ObservationEncoder {
    private final StateEncoder states;
    private final double[][] knots;
    private final int size;

    ObservationEncoder(StateEncoder states, double[][] knots) {
        this.states = states;
        this.knots = knots;
        size = states.size()
                + Arrays.stream(knots)
                        .mapToInt(own -> Math.max(0, own.length - 1))
                        .sum();
    }

    /** For a black box, to which a payload that cannot fit any more is a state like any other. */
    public static ObservationEncoder literal(Problem problem, History history, double[][] knots) {
        int[] maxRates = IntStream.range(0, problem.limitCount())
                .map(limit -> problem.reliableUser(limit).maxRate())
                .toArray();
        return new ObservationEncoder(new StateEncoder(problem, history, maxRates, false), knots);
    }

    public int size() {
        return size;
    }

    public float[] encode(List<Observation> observations) {
        float[] inputs = new float[observations.size() * size];
        for (int row = 0; row < observations.size(); row++) {
            encode(observations.get(row).state(), observations.get(row).history(), inputs, row * size);
        }
        return inputs;
    }

    public void encode(State state, int history, float[] into, int offset) {
        states.encode(state, history, into, offset);
        int at = offset + states.size();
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

    void writeKnots(DataOutput out) throws IOException {
        Binary.write(out, knots);
    }

    static double[][] readKnots(DataInput in, Problem problem) throws IOException {
        double[][] knots = Binary.readRows(in);
        Binary.require(
                knots.length == 0 || knots.length == problem.features().size(),
                "it reads other features than it lists");
        return knots;
    }
}
