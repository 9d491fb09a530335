package org.nomarl.agents.internal.torch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.UnaryOperator;
import org.nomarl.env.internal.documents.Binary;

/** Adam (Kingma and Ba, 2015). DJL's optimiser keeps its moments private, and an exact resume needs them. */
final class Adam {
    private static final float MEAN_DECAY = 0.9f;
    private static final float SQUARE_DECAY = 0.995f;
    private static final float EPSILON = 1e-10f;
    /** Keeps the moments of unused weights from decaying into denormal numbers, which are very slow. */
    private static final float FLOOR = 1e-24f;

    private float[] means;
    private float[] squares;
    private long steps;

    Adam(int parameterCount) {
        means = new float[parameterCount];
        squares = new float[parameterCount];
    }

    void step(float[] parameters, float[] gradient, double learningRate) {
        steps++;
        float rate = (float) (learningRate
                * Math.sqrt(1 - StrictMath.pow(SQUARE_DECAY, (double) steps))
                / (1 - StrictMath.pow(MEAN_DECAY, (double) steps)));
        float[] mean = means;
        float[] square = squares;
        for (int at = 0; at < parameters.length; at++) {
            mean[at] = MEAN_DECAY * mean[at] + (1 - MEAN_DECAY) * gradient[at] + FLOOR;
        }
        for (int at = 0; at < parameters.length; at++) {
            square[at] = SQUARE_DECAY * square[at] + (1 - SQUARE_DECAY) * gradient[at] * gradient[at] + FLOOR;
        }
        for (int at = 0; at < parameters.length; at++) {
            parameters[at] -= rate * mean[at] / ((float) Math.sqrt(square[at]) + EPSILON);
        }
    }

    void save(DataOutput out, UnaryOperator<float[]> layout) throws IOException {
        out.writeLong(steps);
        Binary.write(out, layout.apply(means));
        Binary.write(out, layout.apply(squares));
    }

    void restore(DataInput in, UnaryOperator<float[]> layout) throws IOException {
        steps = in.readLong();
        means = layout.apply(Binary.readFloats(in));
        squares = layout.apply(Binary.readFloats(in));
    }
}
