package org.nomarl.models.internal.network;

import java.util.List;

/** The activation between a built-in network's layers.  */
public enum Nonlinearity {
    RELU,
    TANH,
    SILU;

    /** Saved policies store an index into this list, so its order is fixed. */
    static final List<Nonlinearity> STORED = List.of(RELU, TANH, SILU);

    void apply(float[] values) {
        for (int at = 0; at < values.length; at++) {
            float value = values[at];
            values[at] = switch (this) {
                case RELU -> Math.max(0, value);
                case TANH -> (float) (1 - 2 / (1 + Math.exp(2 * value)));
                case SILU -> (float) (value / (1 + Math.exp(-value)));
            };
        }
    }
}
