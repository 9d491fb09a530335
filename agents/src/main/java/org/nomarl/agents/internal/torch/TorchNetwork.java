package org.nomarl.agents.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.LambdaBlock;
import ai.djl.nn.Parameter;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.ParameterStore;
import ai.djl.training.initializer.Initializer;
import java.lang.ref.WeakReference;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.InvalidInputException;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.network.Architecture;

/**
 * A DJL block on the PyTorch engine, with its parameters as one flat array.
 *
 * <p>DJL allows one gradient collector per JVM, but PyTorch's own autograd is per thread. Calling that directly lets
 * trainings run in parallel.
 */
public final class TorchNetwork implements AutoCloseable {
    /** A scalar to minimise, from the outputs of a batch. */
    public interface Loss {
        NDArray of(NDArray outputs, Tensors tensors);
    }

    private static final int MOST_ATTEMPTS = 4;

    private final boolean isOwn;
    private final NDManager manager = Torch.newManager();
    private final Tensors tensors = new Tensors(manager);
    private final ParameterStore store = new ParameterStore(manager, false);
    private final NDArray one = manager.ones(new Shape());
    private final int inputs;
    private final int outputs;
    private final Block block;
    private final List<Parameter> parameters;
    private final List<FloatBuffer> values;
    private final Map<Integer, FloatBuffer> gradients = new TreeMap<>();
    private final int[] offsets;

    public TorchNetwork(Architecture architecture, int inputs, int outputs) {
        this.inputs = inputs;
        this.outputs = outputs;
        NetworkFactory own = architecture.own();
        isOwn = own != null;
        block = own == null ? perceptron(architecture, outputs) : own.create(inputs, outputs);
        block.setInitializer(Initializer.ZEROS, Parameter.Type.WEIGHT);
        block.initialize(manager, DataType.FLOAT32, new Shape(1, inputs));
        parameters = block.getParameters().values();
        values = parameters.stream()
                .map(parameter -> Tensors.view(parameter.getArray()))
                .toList();
        offsets = new int[values.size() + 1];
        for (int at = 0; at < values.size(); at++) {
            offsets[at + 1] = offsets[at] + values.get(at).capacity();
        }
        int given = outputs(new float[2 * inputs], 2).length;
        if (given != 2 * outputs || parameters.isEmpty()) {
            manager.close();
            throw new InvalidInputException("the network must have parameters and turn " + inputs + " inputs into "
                    + outputs + " outputs, but has " + parameterCount() + " and gives " + given / 2);
        }
    }

    private static Block perceptron(Architecture architecture, int outputs) {
        SequentialBlock block = new SequentialBlock();
        for (int width : architecture.hidden()) {
            block.add(Linear.builder().setUnits(width).build());
            block.add(
                    switch (architecture.activation()) {
                        case RELU -> Activation.reluBlock();
                        case TANH -> Activation.tanhBlock();
                        case SILU -> LambdaBlock.singleton(signal -> signal.mul(Activation.sigmoid(signal)));
                    });
        }
        return block.add(Linear.builder().setUnits(outputs).build());
    }

    int parameterCount() {
        return offsets[parameters.size()];
    }

    /** Returns the offset of the last layer's parameters, or the parameter count if that layer is not linear. */
    int outputLayerStart() {
        for (int at = parameters.size() - 1; at >= 0; at--) {
            if (parameters.get(at).getType() == Parameter.Type.WEIGHT) {
                return shape(at).dimension() == 2 && shape(at).get(0) == outputs ? offsets[at] : parameterCount();
            }
        }
        return parameterCount();
    }

    private Shape shape(int parameter) {
        return parameters.get(parameter).getArray().getShape();
    }

    /** Draws He-uniform weights (He et al., 2015) from the given stream, because the engine's generator is global. */
    float[] initialParameters(UniformRandomProvider random, double outputScale) {
        float[] drawn = toStored(parameters());
        for (int at = 0; at < parameters.size(); at++) {
            double scale = offsets[at] < outputLayerStart() ? 1 : outputScale;
            if (parameters.get(at).getType() == Parameter.Type.WEIGHT && scale > 0) {
                double bound =
                        scale * Math.sqrt(6.0 * shape(at).get(0) / shape(at).size());
                for (int entry = offsets[at]; entry < offsets[at + 1]; entry++) {
                    drawn[entry] = (float) random.nextDouble(-bound, bound);
                }
            }
        }
        return fromStored(drawn);
    }

    float[] parameters() {
        float[] flat = new float[parameterCount()];
        copyParameters(flat);
        return flat;
    }

    void copyParameters(float[] into) {
        for (int at = 0; at < values.size(); at++) {
            values.get(at).get(0, into, offsets[at], offsets[at + 1] - offsets[at]);
        }
    }

    void load(float[] flat) {
        for (int at = 0; at < values.size(); at++) {
            values.get(at).put(0, flat, offsets[at], offsets[at + 1] - offsets[at]);
        }
    }

    /** Transposes each weight matrix from DJL's {@code [output][input]} to the files' {@code [input][output]}. */
    float[] toStored(float[] flat) {
        return transposed(flat, 0);
    }

    float[] fromStored(float[] stored) {
        if (stored.length != parameterCount()) {
            throw new InvalidInputException("the network has " + parameterCount() + " parameters, but " + stored.length
                    + " were saved; build it as it was built for training");
        }
        return transposed(stored, 1);
    }

    private float[] transposed(float[] flat, int rowAxis) {
        float[] result = flat.clone();
        for (int at = 0; at < parameters.size(); at++) {
            if (shape(at).dimension() == 2) {
                int rows = (int) shape(at).get(rowAxis);
                int columns = (int) shape(at).get(1 - rowAxis);
                for (int entry = 0; entry < rows * columns; entry++) {
                    result[offsets[at] + entry % columns * rows + entry / columns] = flat[offsets[at] + entry];
                }
            }
        }
        return result;
    }

    /** Maps a batch {@code [row * inputs + input]} to its outputs {@code [row * outputs + output]}. */
    public float[] outputs(float[] batch, int rows) {
        NDScope scope = new NDScope();
        try (scope) {
            return Tensors.read(forward(batch, rows, false));
        }
    }

    /** Fills in the loss's gradient by parameter, and returns the loss. */
    float gradient(float[] batch, int rows, Loss loss, float[] gradient) {
        // A user's block may use scalar operands, which DJL lets the garbage collector free while autograd still needs
        // them. So a pass during which the collector ran is repeated.
        for (int attempt = 1; ; attempt++) {
            WeakReference<Object> witness = new WeakReference<>(new Object());
            float value = pass(batch, rows, loss, gradient);
            if (!isOwn || !witness.refersTo(null) || attempt == MOST_ATTEMPTS) {
                return value;
            }
        }
    }

    private float pass(float[] batch, int rows, Loss loss, float[] gradient) {
        float value;
        NDScope scope = new NDScope();
        try (scope) {
            NDArray scalar = loss.of(forward(batch, rows, true), tensors);
            JniUtils.backward((PtNDArray) scalar.reshape(new Shape()), (PtNDArray) one, false, false);
            value = Tensors.view(scalar).get(0);
        } finally {
            JniUtils.setGradMode(false);
        }
        if (gradients.isEmpty()) {
            findGradients();
        }
        gradients.forEach((at, accumulated) -> {
            accumulated.get(0, gradient, offsets[at], accumulated.capacity());
            for (int entry = 0; entry < accumulated.capacity(); entry++) {
                accumulated.put(entry, 0);
            }
        });
        return value;
    }

    /** Keeps views of the gradient tensors, which stay valid because autograd accumulates into them in place. */
    private void findGradients() {
        for (int at = 0; at < parameters.size(); at++) {
            NDArray gradient = parameters.get(at).requiresGradient()
                    ? JniUtils.getGradient((PtNDArray) parameters.get(at).getArray())
                    : null;
            if (gradient != null) {
                gradients.put(at, Tensors.view(gradient));
            }
        }
    }

    private NDArray forward(float[] batch, int rows, boolean training) {
        JniUtils.setGradMode(training);
        tensors.reuse();
        return block.forward(store, new NDList(tensors.of(batch, rows, inputs)), training)
                .head();
    }

    @Override
    public void close() {
        manager.close();
    }
}
