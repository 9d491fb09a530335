package org.nomarl.agents.internal.torch;

import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.OwnNetworks;

/** Found by {@link OwnNetworks#provided}. */
public final class TorchBlocks implements OwnNetworks {
    @Override
    public FrozenNetwork freeze(Architecture architecture, int inputs, int outputs, float[] parameters) {
        return new FrozenBlock(architecture, inputs, outputs, parameters);
    }
}
