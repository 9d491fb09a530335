package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.NetworkFactory;

/** A network whose weights no longer change. */
public interface FrozenNetwork {
    /** The outputs of a batch, row after row. */
    float[] outputs(float[] inputs, int rows);

    Architecture architecture();

    /** Each weight matrix by input, as files hold them. */
    float[] parameters();

    default void write(DataOutput out) throws IOException {
        architecture().write(out);
        Binary.write(out, parameters());
    }

    static FrozenNetwork read(DataInput in, int inputs, int outputs, @Nullable NetworkFactory own) throws IOException {
        return Architecture.read(in, own).freeze(inputs, outputs, Binary.readFloats(in));
    }
}
