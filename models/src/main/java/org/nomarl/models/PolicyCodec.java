package org.nomarl.models;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;

/**
 * Stores a form of policy other than a table. Codecs are found by {@link java.util.ServiceLoader}, so each form lives
 * in the module that makes it. Only numbers are stored: nothing in a file can name a class.
 */
public interface PolicyCodec {
    /** Writes a one-byte tag and the policy, or returns false for another form. Tags below 64 are noma's. */
    boolean write(DataOutput out, Policy policy) throws IOException;

    /** Reads a policy; empty for another codec's tag. A custom network's weights need {@code own}. */
    Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException;

    /** Writes any policy: in its own form if a codec knows that, and otherwise as a table. */
    static void encode(DataOutput out, Problem problem, History history, Policy policy) throws IOException {
        for (PolicyCodec codec : TableCodec.ALL) {
            if (codec.write(out, policy)) {
                return;
            }
        }
        encode(out, problem, history, TablePolicy.of(problem, history, policy));
    }

    static Policy decode(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        int tag = in.readByte();
        for (PolicyCodec codec : TableCodec.ALL) {
            Optional<Policy> policy = codec.read(tag, in, problem, history, own);
            if (policy.isPresent()) {
                return policy.get();
            }
        }
        throw new IOException("it is neither a table nor a network");
    }
}
