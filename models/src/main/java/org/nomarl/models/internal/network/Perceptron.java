package org.nomarl.models.internal.network;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;

/** A built-in network in plain Java, so that a saved policy can be played without loading PyTorch. */
final class Perceptron implements FrozenNetwork {
    private final Architecture architecture;
    private final int[] widths;

    /** Weights as {@code [layer][input][output]}, with the biases as a last row. The JIT vectorises rows. */
    private final float[][][] weights;

    Perceptron(Architecture architecture, int inputs, int outputs, float[] parameters) {
        this.architecture = architecture;
        widths = architecture.widths(inputs, outputs);
        if (parameters.length != parameterCount()) {
            throw new InvalidInputException("the network does not match the scenario");
        }
        weights = new float[widths.length - 1][][];
        FloatBuffer source = FloatBuffer.wrap(parameters);
        for (int layer = 0; layer < weights.length; layer++) {
            weights[layer] = new float[widths[layer] + 1][widths[layer + 1]];
            Arrays.stream(weights[layer]).forEach(source::get);
        }
    }

    private long parameterCount() {
        return IntStream.range(1, widths.length)
                .mapToLong(layer -> (widths[layer - 1] + 1L) * widths[layer])
                .sum();
    }

    @Override
    public float[] outputs(float[] inputs, int rows) {
        int width = widths[weights.length];
        float[] outputs = new float[rows * width];
        for (int row = 0; row < rows; row++) {
            float[] signal = Arrays.copyOfRange(inputs, row * widths[0], (row + 1) * widths[0]);
            for (int layer = 0; layer < weights.length; layer++) {
                if (layer > 0) {
                    architecture.activation().apply(signal);
                }
                signal = affine(weights[layer], signal);
            }
            System.arraycopy(signal, 0, outputs, row * width, width);
        }
        return outputs;
    }

    private static float[] affine(float[][] layer, float[] inputs) {
        float[] sums = layer[inputs.length].clone();
        int[] active = new int[inputs.length];
        int count = 0;
        for (int input = 0; input < inputs.length; input++) {
            active[count] = input;
            count += inputs[input] != 0 ? 1 : 0;
        }
        int at = 0;
        for (; at + 1 < count; at += 2) {
            addScaled(sums, layer[active[at]], inputs[active[at]], layer[active[at + 1]], inputs[active[at + 1]]);
        }
        if (at < count) {
            addScaled(sums, layer[active[at]], inputs[active[at]]);
        }
        return sums;
    }

    /** Adding two rows at once halves the loads and stores of the sums, and rounds as two passes would. */
    private static void addScaled(float[] sums, float[] row, float factor, float[] nextRow, float nextFactor) {
        for (int output = 0; output < sums.length; output++) {
            sums[output] = sums[output] + factor * row[output] + nextFactor * nextRow[output];
        }
    }

    private static void addScaled(float[] sums, float[] row, float factor) {
        for (int output = 0; output < sums.length; output++) {
            sums[output] += factor * row[output];
        }
    }

    @Override
    public Architecture architecture() {
        return architecture;
    }

    @Override
    public float[] parameters() {
        FloatBuffer parameters = FloatBuffer.allocate((int) parameterCount());
        Arrays.stream(weights).flatMap(Arrays::stream).forEach(parameters::put);
        return parameters.array();
    }
}
