package org.nomarl.agents.internal.torch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;

/** A network under training, with its optimiser. */
public final class TrainedNetwork implements AutoCloseable {
    /** A loss that computes its own gradient with respect to the network's outputs. */
    public interface Slopes {
        /** Adds the loss's derivative by each output to {@code slopes}, and returns the loss to report. */
        double fill(float[] outputs, float[] slopes);
    }

    /** Below this many rows, plain Java is faster than a call to the engine. */
    public static final int FEW_ROWS = 4;

    private final Architecture architecture;
    private final int inputs;
    private final int outputs;
    private final TorchNetwork network;
    private final Adam optimiser;
    private final float[] parameters;
    private final float[] gradient;
    private long changes;

    /** The last layer's first weights are scaled by {@code outputScale}; at 0, all outputs start at zero. */
    public TrainedNetwork(
            Architecture architecture, int inputs, int outputs, UniformRandomProvider random, double outputScale) {
        this.architecture = architecture;
        this.inputs = inputs;
        this.outputs = outputs;
        network = new TorchNetwork(architecture, inputs, outputs);
        parameters = network.initialParameters(random, outputScale);
        network.load(parameters);
        gradient = new float[parameters.length];
        optimiser = new Adam(parameters.length);
    }

    public float[] outputs(float[] batch, int rows) {
        return network.outputs(batch, rows);
    }

    /** Takes one step of Adam down the loss, and returns the loss before it. */
    public float descend(float[] batch, int rows, double learningRate, TorchNetwork.Loss loss) {
        float value = network.gradient(batch, rows, loss, gradient);
        // A block may change values of its own in a pass, as batch normalisation does.
        network.copyParameters(parameters);
        optimiser.step(parameters, gradient, learningRate);
        load();
        return value;
    }

    /** Takes one step of Adam on a loss computed in Java. A loss beyond the range of a float returns as infinite. */
    public float descendAlong(float[] batch, int rows, double learningRate, Slopes loss) {
        double[] value = new double[1];
        descend(batch, rows, learningRate, (given, tensors) -> {
            float[] current = Tensors.read(given);
            float[] slopes = new float[current.length];
            value[0] = loss.fill(current, slopes);
            return given.flatten().dot(tensors.of(slopes));
        });
        return (float) value[0];
    }

    /** A second network of the same shape, for {@link #copyFrom}. */
    public TrainedNetwork twin() {
        return new TrainedNetwork(architecture, inputs, outputs, Seeds.stream(0), 0);
    }

    public void copyFrom(TrainedNetwork twin) {
        System.arraycopy(twin.parameters, 0, parameters, 0, parameters.length);
        load();
    }

    public void scaleOutputs(float factor) {
        for (int at = network.outputLayerStart(); at < parameters.length; at++) {
            parameters[at] *= factor;
        }
        load();
    }

    public FrozenNetwork freeze() {
        return architecture.freeze(inputs, outputs, network.toStored(parameters));
    }

    /**
     * Returns a snapshot that runs on the engine for this thread until the weights change, which is faster on many
     * rows. The engine rounds differently, so a network to be confirmed or saved must be {@link #freeze frozen}.
     */
    public FrozenNetwork lend() {
        long lentAt = changes;
        Thread owner = Thread.currentThread();
        FrozenNetwork frozen = freeze();
        return new FrozenNetwork() {
            @Override
            public float[] outputs(float[] batch, int rows) {
                return rows >= FEW_ROWS && owner.equals(Thread.currentThread()) && changes == lentAt
                        ? network.outputs(batch, rows)
                        : frozen.outputs(batch, rows);
            }

            @Override
            public Architecture architecture() {
                return architecture;
            }

            @Override
            public float[] parameters() {
                return frozen.parameters();
            }
        };
    }

    private void load() {
        changes++;
        network.load(parameters);
    }

    public void saveWeights(DataOutput out) throws IOException {
        Binary.write(out, network.toStored(parameters));
    }

    public void restoreWeights(DataInput in) throws IOException {
        System.arraycopy(network.fromStored(Binary.readFloats(in)), 0, parameters, 0, parameters.length);
        load();
    }

    public void save(DataOutput out) throws IOException {
        saveWeights(out);
        optimiser.save(out, network::toStored);
    }

    public void restore(DataInput in) throws IOException {
        restoreWeights(in);
        optimiser.restore(in, network::fromStored);
    }

    @Override
    public void close() {
        changes++;
        network.close();
    }

    /** Whether it is a user's own block, which only the engine can run. */
    public boolean isOwn() {
        return architecture.own() != null;
    }
}
