package org.nomarl.agents.internal.torch;

import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.OwnNetworks;

/** Runs user-written networks on PyTorch. {@link OwnNetworks#provided} finds this class. */
public final class TorchBlocks implements OwnNetworks {
    @Override
    public FrozenNetwork freeze(Architecture architecture, int inputs, int outputs, float[] parameters) {
        return new FrozenBlock(architecture, inputs, outputs, parameters);
    }
}
