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
    private static final int FEW_COLUMNS = 48;

    private final NetworkDesign design;
    private final int rows;
    private final NDManager manager = Torch.newManager();
    private final NDArray[] weights;
    private final NDArray[] biases;
    private final NDArray[] transposedWeights;
    private final ByteBuffer[] parameterBuffers;
    private final NDArray[] activations;

    private NDManager pass = manager.newSubManager();
    private final ByteBuffer inputBuffer;
    private final ByteBuffer slopeBuffer;

    public TorchNetwork(NetworkDesign design, int rows) {
        this.design = design;
        this.rows = rows;
        int layers = design.layerCount();
        weights = new NDArray[layers];
        biases = new NDArray[layers];
        transposedWeights = new NDArray[layers];
        activations = new NDArray[layers];
        parameterBuffers = new ByteBuffer[2 * layers];
        for (int layer = 0; layer < layers; layer++) {
            int inputs = design.width(layer);
            int outputs = design.width(layer + 1);
            parameterBuffers[2 * layer] = allocate(inputs * outputs);
            parameterBuffers[2 * layer + 1] = allocate(outputs);
            weights[layer] = view(manager, parameterBuffers[2 * layer], inputs, outputs);
            biases[layer] = view(manager, parameterBuffers[2 * layer + 1], 1, outputs);
            transposedWeights[layer] = weights[layer].transpose();
        }
        inputBuffer = allocate(rows * design.width(0));
        slopeBuffer = allocate(rows * design.width(layers));
    }

    /** Matrix kernels round differently at different alignments, which would make runs differ. */
    private static ByteBuffer allocate(int floats) {
        return ByteBuffer.allocateDirect(floats * Float.BYTES + 2 * ALIGNMENT)
                .alignedSlice(ALIGNMENT)
                .slice(0, floats * Float.BYTES)
                .order(ByteOrder.nativeOrder());
    }

    /** The tensor shares the buffer's memory, so later writes to the buffer show in it. */
    private static NDArray view(NDManager owner, ByteBuffer buffer, int rows, int columns) {
        return owner.create(buffer, new Shape(rows, columns), DataType.FLOAT32);
    }

    /** Results belong to their left operand's manager, so all that follows from a batch is freed with its pass. */
    private NDArray batch(ByteBuffer buffer, float[] values, int columns) {
        buffer.asFloatBuffer().put(values);
        return view(pass, buffer, rows, columns);
    }

    /** A product with few columns is up to three times faster as the transpose of one with few rows. */
    private NDArray product(NDArray left, NDArray right, int columns) {
        if (columns > FEW_COLUMNS) {
            return left.matMul(right);
        }
        NDArray flipped = right.transpose();
        flipped.attach(pass);
        return flipped.matMul(left.transpose()).transpose();
    }

    private static void copyOut(NDArray tensor, float[] into, int offset) {
        FloatBuffer values = tensor.toByteBuffer(true).asFloatBuffer();
        values.get(into, offset, values.remaining());
    }

    public void load(float[] parameters) {
        int start = 0;
        for (ByteBuffer buffer : parameterBuffers) {
            int count = buffer.capacity() / Float.BYTES;
            buffer.asFloatBuffer().put(parameters, start, count);
            start += count;
        }
    }

    /** Computes the outputs of a batch, and remembers what {@link #backward} needs. */
    public void forward(float[] inputs, float[] outputs) {
        pass.close();
        pass = manager.newSubManager();
        NDArray signal = batch(inputBuffer, inputs, design.width(0));
        for (int layer = 0; layer < weights.length; layer++) {
            activations[layer] = layer == 0 ? signal : ai.djl.nn.Activation.relu(signal);
            signal = product(activations[layer], weights[layer], design.width(layer + 1))
                    .addi(biases[layer]);
        }
        copyOut(signal, outputs, 0);
    }

    /** Turns the loss's slopes by output, for the latest batch, into its gradient by parameter. */
    public void backward(float[] outputSlopes, float[] gradient) {
        NDArray slopes = batch(slopeBuffer, outputSlopes, design.width(weights.length));
        for (int layer = weights.length - 1; layer >= 0; layer--) {
            int start = design.offset(layer);
            copyOut(product(activations[layer].transpose(), slopes, design.width(layer + 1)), gradient, start);
            copyOut(slopes.sum(new int[] {0}), gradient, start + design.width(layer) * design.width(layer + 1));
            if (layer > 0) {
                slopes = slopes.matMul(transposedWeights[layer]).muli(activations[layer].sign());
            }
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}
