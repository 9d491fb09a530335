package org.nomarl.models.internal.network;

import java.util.ServiceLoader;

/** Runs users' own blocks. That takes PyTorch, which only {@code noma-agents} brings, so that module provides it. */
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
