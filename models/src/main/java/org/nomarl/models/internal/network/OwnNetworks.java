package org.nomarl.models.internal.network;

import java.util.ServiceLoader;

/** Runs custom DJL blocks. They need PyTorch, so {@code noma-agents} provides the implementation. */
public interface OwnNetworks {
    FrozenNetwork freeze(Architecture architecture, int inputs, int outputs, float[] parameters);

    static OwnNetworks provided() {
        return ServiceLoader.load(OwnNetworks.class, OwnNetworks.class.getClassLoader())
                .findFirst()
                .orElseThrow(
                        () -> new UnsupportedOperationException(
                                "a user's own network runs on PyTorch; add org.nomarl:noma-agents to the program's dependencies"));
    }
}
