package org.nomarl.models.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;

/** Stores a {@link LastAttempt} as its base policy. */
public final class LastAttemptCodec implements PolicyCodec {
    private static final int TAG = 12;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (!(policy instanceof LastAttempt attempting)) {
            return false;
        }
        out.writeByte(TAG);
        PolicyCodec.encode(out, attempting.problem(), attempting.history(), attempting.base());
        return true;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        if (tag != TAG) {
            return Optional.empty();
        }
        LastAttempt.check(problem);
        return Optional.of(new LastAttempt(problem, history, PolicyCodec.decode(in, problem, history, own)));
    }
}
