package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.NetworkFactory;

/**
 * What lies between a network's inputs and outputs.
 *
 * @param hidden the widths of the built-in network's hidden layers
 * @param own the user's network, which replaces the built-in one
 */
public record Architecture(
        int[] hidden, Nonlinearity activation, @Nullable NetworkFactory own) {
    public static final int MOST_LAYERS = 8;
    public static final int WIDEST = 2048;

    public Architecture {
        Checks.count("hiddenLayers", hidden.length, MOST_LAYERS);
        Arrays.stream(hidden).forEach(width -> Checks.range("hiddenUnits", width, 1, WIDEST));
    }

    int[] widths(int inputs, int outputs) {
        return IntStream.concat(IntStream.concat(IntStream.of(inputs), Arrays.stream(hidden)), IntStream.of(outputs))
                .toArray();
    }

    /** A snapshot with these parameters, laid out as in {@link FrozenNetwork#parameters}. */
    public FrozenNetwork freeze(int inputs, int outputs, float[] parameters) {
        return own == null
                ? new Perceptron(this, inputs, outputs, parameters)
                : OwnNetworks.provided().freeze(this, inputs, outputs, parameters);
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, hidden);
        out.writeByte(Nonlinearity.STORED.indexOf(activation));
        out.writeBoolean(own != null);
    }

    static Architecture read(DataInput in, @Nullable NetworkFactory offered) throws IOException {
        int[] hidden = Binary.readInts(in);
        int activation = in.readUnsignedByte();
        Binary.require(activation < Nonlinearity.STORED.size(), "its activation is unknown");
        boolean isOwn = in.readBoolean();
        if (isOwn && offered == null) {
            throw new UnsupportedOperationException(
                    "it holds the weights of a user's own network; open it from Java with the same NetworkFactory");
        }
        return new Architecture(hidden, Nonlinearity.STORED.get(activation), isOwn ? offered : null);
    }
}
