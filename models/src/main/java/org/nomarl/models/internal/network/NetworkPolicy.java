package org.nomarl.models.internal.network;

import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.JointPolicy;

/** The greedy policy of a frozen network. It caches its actions if the problem has few observations. */
public abstract class NetworkPolicy implements JointPolicy {
    private static final int MOST_REMEMBERED = 20_000;
    private static final int MOST_OUTPUTS_AT_ONCE = 1 << 18;

    private final ObservationEncoder encoder;
    private final FrozenNetwork network;
    private final int outputCount;
    private final Map<Observation, JointAction> answers = new ConcurrentHashMap<>();
    private final boolean repeats;
    private final int mostRemembered;

    NetworkPolicy(ObservationEncoder encoder, FrozenNetwork network, int outputCount) {
        Problem problem = encoder.problem();
        this.encoder = encoder;
        this.network = network;
        this.outputCount = outputCount;
        repeats = problem.isFinite();
        mostRemembered = repeats && problem.observationCount() < 100.0 * MOST_REMEMBERED ? MOST_REMEMBERED : 0;
    }

    /** The greedy actions of a batch that is small enough for one evaluation of the network. */
    abstract JointAction[] chooseAll(List<Observation> observations);

    final float[] outputs(List<Observation> observations) {
        return network.outputs(encoder.encode(observations), observations.size());
    }

    /** Writes the tag of the stored form, and then the policy. */
    abstract void write(DataOutput out) throws IOException;

    final ObservationEncoder encoder() {
        return encoder;
    }

    final FrozenNetwork network() {
        return network;
    }

    @Override
    public final JointAction[] choose(State[] states, int[] histories) {
        if (!repeats) {
            Observation[] all = new Observation[states.length];
            Arrays.setAll(all, at -> new Observation(states[at], histories[at]));
            return answer(Arrays.asList(all)).toArray(JointAction[]::new);
        }
        JointAction[] actions = new JointAction[states.length];
        int[] rows = new int[states.length];
        DistinctObservations unknown = new DistinctObservations(0);
        for (int at = 0; at < states.length; at++) {
            Observation observation = new Observation(states[at], histories[at]);
            JointAction known = mostRemembered == 0 ? null : answers.get(observation);
            rows[at] = known == null ? unknown.add(observation) : -1;
            if (known != null) {
                actions[at] = known;
            }
        }
        List<JointAction> chosen = answer(unknown.list());
        Arrays.setAll(actions, at -> rows[at] < 0 ? actions[at] : chosen.get(rows[at]));
        return actions;
    }

    private List<JointAction> answer(List<Observation> observations) {
        List<JointAction> chosen = new ArrayList<>(observations.size());
        int rows = Math.max(1, MOST_OUTPUTS_AT_ONCE / Math.max(outputCount, encoder.size()));
        for (int start = 0; start < observations.size(); start += rows) {
            Collections.addAll(
                    chosen, chooseAll(observations.subList(start, Math.min(observations.size(), start + rows))));
        }
        for (int at = 0; at < chosen.size() && answers.size() < mostRemembered; at++) {
            answers.put(observations.get(at), chosen.get(at));
        }
        return chosen;
    }
}
