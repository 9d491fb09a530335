package org.nomarl.models.internal.network;

import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Policy;

/** The greedy policy of a frozen network. It remembers its answers, as long as there are few. */
public abstract class NetworkPolicy implements Policy {
    private static final int MOST_REMEMBERED = 20_000;
    private static final int MOST_OUTPUTS_AT_ONCE = 1 << 18;

    private final ObservationEncoder encoder;
    private final FrozenNetwork network;
    private final int outputCount;
    private final Map<Observation, Integer> answers = new ConcurrentHashMap<>();
    private final int mostRemembered;

    NetworkPolicy(ObservationEncoder encoder, FrozenNetwork network, int outputCount) {
        Problem problem = encoder.problem();
        this.encoder = encoder;
        this.network = network;
        this.outputCount = outputCount;
        mostRemembered =
                problem.isFinite() && problem.observationCount() < 100.0 * MOST_REMEMBERED ? MOST_REMEMBERED : 0;
    }

    /** The action for the row of outputs that starts at {@code offset}. */
    abstract int choose(Observation observation, float[] outputs, int offset);

    /** The tag of its stored form, and then that form. */
    abstract void write(DataOutput out) throws IOException;

    final ObservationEncoder encoder() {
        return encoder;
    }

    final FrozenNetwork network() {
        return network;
    }

    @Override
    public final int action(State state, int history) {
        return actions(new State[] {state}, new int[] {history})[0];
    }

    @Override
    public final int[] actions(State[] states, int[] histories) {
        int[] actions = new int[states.length];
        DistinctObservations unknown = new DistinctObservations();
        for (int at = 0; at < states.length; at++) {
            Integer known = mostRemembered == 0 ? null : answers.get(new Observation(states[at], histories[at]));
            actions[at] = known == null ? ~unknown.add(new Observation(states[at], histories[at])) : known;
        }
        int[] chosen = chooseAll(unknown.list());
        Arrays.setAll(actions, at -> actions[at] < 0 ? chosen[~actions[at]] : actions[at]);
        return actions;
    }

    private int[] chooseAll(List<Observation> observations) {
        int[] chosen = new int[observations.size()];
        int rows = Math.max(1, MOST_OUTPUTS_AT_ONCE / outputCount);
        for (int start = 0; start < chosen.length; start += rows) {
            List<Observation> part = observations.subList(start, Math.min(chosen.length, start + rows));
            float[] outputs = network.outputs(encoder.encode(part), part.size());
            for (int row = 0; row < part.size(); row++) {
                chosen[start + row] = choose(part.get(row), outputs, row * outputCount);
                if (answers.size() < mostRemembered) {
                    answers.put(part.get(row), chosen[start + row]);
                }
            }
        }
        return chosen;
    }
}
