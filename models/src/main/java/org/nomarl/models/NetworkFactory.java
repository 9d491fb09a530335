package org.nomarl.models;

import ai.djl.nn.Block;

/** Builds a network of your own for {@code dqn}, {@code cql} or {@code ppo}. */
@FunctionalInterface
public interface NetworkFactory {
    /**
     * A new, uninitialised block that maps a float32 batch of shape (rows, inputs) to one of shape (rows, outputs). It
     * should end in a {@code Linear} layer, and must be built the same way every time. Its weights are drawn from the
     * run's seed, whatever initialiser it names.
     */
    Block create(int inputs, int outputs);
}
