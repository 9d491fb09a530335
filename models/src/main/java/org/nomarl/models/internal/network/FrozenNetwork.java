package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.NetworkFactory;

public interface FrozenNetwork {
    /** Maps inputs {@code [row * inputs + input]} to outputs {@code [row * outputs + output]}. */
    float[] outputs(float[] inputs, int rows);

    Architecture architecture();

    /** The parameters as files store them, with each weight matrix as {@code [input][output]}. */
    float[] parameters();

    default void write(DataOutput out) throws IOException {
        architecture().write(out);
        Binary.write(out, parameters());
    }

    static FrozenNetwork read(DataInput in, int inputs, int outputs, @Nullable NetworkFactory own) throws IOException {
        return Architecture.read(in, own).freeze(inputs, outputs, Binary.readFloats(in));
    }
}
