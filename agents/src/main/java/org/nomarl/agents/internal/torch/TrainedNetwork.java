package org.nomarl.agents.internal.torch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;

/** A network under training, with its optimiser. */
public final class TrainedNetwork implements AutoCloseable {
    private final Architecture architecture;
    private final int inputs;
    private final int outputs;
    private final TorchNetwork network;
    private final Adam optimiser;
    private final float[] parameters;
    private final float[] gradient;

    /** Its outputs start at zero. */
    public TrainedNetwork(Architecture architecture, int inputs, int outputs, UniformRandomProvider random) {
        this(architecture, inputs, outputs, random, 0);
    }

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
        return descend(batch, rows, null, learningRate, loss);
    }

    /** The loss gets only the chosen scores, if there are any. */
    public float descend(
            float[] batch, int rows, @Nullable ChosenScores chosen, double learningRate, TorchNetwork.Loss loss) {
        float value = network.gradient(batch, rows, chosen, loss, gradient);
        // A block may change values of its own in a pass, as batch normalisation does.
        network.copyParameters(parameters);
        optimiser.step(parameters, gradient, learningRate);
        network.load(parameters);
        return value;
    }

    /** A second network of the same shape, for {@link #copyTo}. */
    public TorchNetwork twin() {
        return new TorchNetwork(architecture, inputs, outputs);
    }

    public void copyTo(TorchNetwork twin) {
        twin.load(parameters);
    }

    public void scaleOutputs(float factor) {
        for (int at = network.outputLayerStart(); at < parameters.length; at++) {
            parameters[at] *= factor;
        }
        network.load(parameters);
    }

    public FrozenNetwork freeze() {
        return architecture.freeze(inputs, outputs, network.toStored(parameters));
    }

    public void saveWeights(DataOutput out) throws IOException {
        Binary.write(out, network.toStored(parameters));
    }

    public void restoreWeights(DataInput in) throws IOException {
        System.arraycopy(network.fromStored(Binary.readFloats(in)), 0, parameters, 0, parameters.length);
        network.load(parameters);
    }

    public void saveOptimiser(DataOutput out) throws IOException {
        optimiser.save(out, network::toStored);
    }

    public void restoreOptimiser(DataInput in) throws IOException {
        optimiser.restore(in, network::fromStored);
    }

    public void save(DataOutput out) throws IOException {
        saveWeights(out);
        saveOptimiser(out);
    }

    public void restore(DataInput in) throws IOException {
        restoreWeights(in);
        restoreOptimiser(in);
    }

    @Override
    public void close() {
        network.close();
    }

    /** Whether it is a user's own block, which only the engine can run. */
    public boolean isOwn() {
        return architecture.own() != null;
    }
}
