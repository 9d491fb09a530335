package org.nomarl.agents.internal.torch;

import java.lang.ref.Cleaner;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;

/** A user's own network with fixed weights. Its tensors are freed once nothing refers to it. */
final class FrozenBlock implements FrozenNetwork {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Architecture architecture;
    private final float[] parameters;
    private final TorchNetwork network;

    FrozenBlock(Architecture architecture, int inputs, int outputs, float[] parameters) {
        this.architecture = architecture;
        this.parameters = parameters.clone();
        network = new TorchNetwork(architecture, inputs, outputs);
        CLEANER.register(this, network::close);
        network.load(network.fromStored(parameters));
    }

    @Override
    public synchronized float[] outputs(float[] inputs, int rows) {
        return network.outputs(inputs, rows);
    }

    @Override
    public Architecture architecture() {
        return architecture;
    }

    @Override
    public float[] parameters() {
        return parameters.clone();
    }
}
