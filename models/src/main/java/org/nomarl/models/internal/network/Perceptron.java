package org.nomarl.models.internal.network;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;

/** A built-in network in plain Java, so that a saved policy can be played without loading PyTorch. */
final class Perceptron implements FrozenNetwork {
    private final Architecture architecture;
    private final int[] widths;

    /** By layer, then input with the biases last: rows of their own are what the JIT can vectorise. */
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
        for (int input = 0; input < inputs.length; input++) {
            if (inputs[input] != 0) {
                addScaled(sums, layer[input], inputs[input]);
            }
        }
        return sums;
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
