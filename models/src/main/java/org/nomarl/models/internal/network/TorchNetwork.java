package org.nomarl.models.internal.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/**
 * A multilayer perceptron on DJL's PyTorch engine, whose parameters stay in our own array.
 *
 * <p>The backward pass is written out in tensor operations. DJL allows one gradient collector per JVM, so autograd
 * would forbid parallel trainings, and it is slower for networks this small.
 */
public final class TorchNetwork implements AutoCloseable {
    private static final int ALIGNMENT = 64;

    private final NetworkDesign design;
    private final NDManager manager = Torch.newManager();
    private final NDArray[] weights;
    private final NDArray[] biases;
    private final ByteBuffer[] parameterBuffers;
    private final NDArray[] activations;
    private NDManager loaded = manager.newSubManager();
    private NDManager pass = manager.newSubManager();
    private final ByteBuffer inputBuffer;
    private final ByteBuffer slopeBuffer;

    public TorchNetwork(NetworkDesign design, int mostRows) {
        this.design = design;
        int layers = design.layerCount();
        weights = new NDArray[layers];
        biases = new NDArray[layers];
        activations = new NDArray[layers];
        parameterBuffers = new ByteBuffer[2 * layers];
        for (int layer = 0; layer < layers; layer++) {
            parameterBuffers[2 * layer] = allocate(design.width(layer) * design.width(layer + 1));
            parameterBuffers[2 * layer + 1] = allocate(design.width(layer + 1));
        }
        inputBuffer = allocate(mostRows * design.width(0));
        slopeBuffer = allocate(mostRows * design.width(layers));
    }

    /** Matrix kernels round differently at different alignments, which would make runs differ. */
    private static ByteBuffer allocate(int floats) {
        return ByteBuffer.allocateDirect(floats * Float.BYTES + 2 * ALIGNMENT).alignedSlice(ALIGNMENT);
    }

    private static NDArray tensor(
            NDManager owner, ByteBuffer buffer, float[] values, int offset, int rows, int columns) {
        ByteBuffer exact = buffer.slice(0, rows * columns * Float.BYTES).order(ByteOrder.nativeOrder());
        exact.asFloatBuffer().put(values, offset, rows * columns);
        return owner.create(exact, new Shape(rows, columns), DataType.FLOAT32);
    }

    private static void copyOut(NDArray tensor, float[] into, int offset) {
        FloatBuffer values = tensor.toByteBuffer(true).asFloatBuffer();
        values.get(into, offset, values.remaining());
    }

    public void load(float[] parameters) {
        loaded.close();
        loaded = manager.newSubManager();
        for (int layer = 0; layer < weights.length; layer++) {
            int inputs = design.width(layer);
            int outputs = design.width(layer + 1);
            int start = design.offset(layer);
            weights[layer] = tensor(loaded, parameterBuffers[2 * layer], parameters, start, inputs, outputs);
            biases[layer] =
                    tensor(loaded, parameterBuffers[2 * layer + 1], parameters, start + inputs * outputs, 1, outputs);
        }
    }

    /** Computes the outputs of a batch, and remembers what {@link #backward} needs. */
    public void forward(float[] inputs, int rows, float[] outputs) {
        pass.close();
        pass = manager.newSubManager();
        NDArray signal = tensor(pass, inputBuffer, inputs, 0, rows, design.width(0));
        for (int layer = 0; layer < weights.length; layer++) {
            activations[layer] = layer == 0 ? signal : ai.djl.nn.Activation.relu(signal);
            signal = activations[layer].matMul(weights[layer]).addi(biases[layer]);
        }
        copyOut(signal, outputs, 0);
    }

    /** Turns the loss's slopes by output, for the latest batch, into its gradient by parameter. */
    public void backward(float[] outputSlopes, int rows, float[] gradient) {
        NDArray slopes = tensor(pass, slopeBuffer, outputSlopes, 0, rows, design.width(weights.length));
        for (int layer = weights.length - 1; layer >= 0; layer--) {
            int start = design.offset(layer);
            copyOut(activations[layer].transpose().matMul(slopes), gradient, start);
            copyOut(slopes.sum(new int[] {0}), gradient, start + design.width(layer) * design.width(layer + 1));
            if (layer > 0) {
                // The transpose belongs to the weights' manager, so it is closed here and not left to pile up.
                try (NDArray transposed = weights[layer].transpose()) {
                    slopes = slopes.matMul(transposed).muli(activations[layer].sign());
                }
            }
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}
