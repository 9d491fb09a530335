package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.History;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.NetworkFactory;

/**
 * The policy of an actor with a {@link UserView}. It takes the most probable choice at each step, or samples it from a
 * stream seeded by the observation. Sampling is then deterministic, yet spreads service among the users.
 */
public final class UserActor implements JointPolicy {
    static final int TAG = 11;

    /** The seed that selects the most probable choices in place of sampling. */
    public static final long GREEDY = 0;

    private static final int MOST_AT_ONCE = 1024;

    private final UserView view;
    private final FrozenNetwork network;
    private final long seed;

    public UserActor(UserView view, FrozenNetwork network, long seed) {
        this.view = view;
        this.network = network;
        this.seed = seed;
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        JointAction[] actions = new JointAction[states.length];
        Softmax softmax = new Softmax(view);
        for (int first = 0; first < states.length; first += MOST_AT_ONCE) {
            List<Observation> batch = IntStream.range(first, Math.min(states.length, first + MOST_AT_ONCE))
                    .mapToObj(at -> new Observation(states[at], histories[at]))
                    .toList();
            ActorView.Rows rows = view.encode(batch);
            float[] outputs = network.outputs(rows.inputs(), rows.count());
            for (int at = 0; at < batch.size(); at++) {
                int observation = at;
                UniformRandomProvider random = new SplitMix64(
                        seed + 31L * states[first + at].hashCode() + ((long) histories[first + at] << 40));
                actions[first + at] = view.parts().build((partial, offered) -> {
                    softmax.fill(outputs, rows.rowOf(), observation, partial, offered);
                    return seed == GREEDY ? softmax.likeliest() : softmax.draw(random);
                });
            }
        }
        return actions;
    }

    void write(DataOutput out) throws IOException {
        out.writeByte(TAG);
        view.write(out);
        network.write(out);
        out.writeLong(seed);
    }

    static UserActor read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        UserView view = UserView.read(in, problem, history);
        return new UserActor(view, FrozenNetwork.read(in, view.inputs(), view.outputs(), own), in.readLong());
    }
}
