package org.nomarl.agents.internal.blackbox;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.State;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;

/** Draws actions from a softmax over a network's scores. It holds until the network next learns. */
final class Behaviour {
    /** Fills in each choice's logit from the row of outputs that starts at {@code offset}. */
    interface Logits {
        void fill(float[] outputs, int offset, float[] logits);
    }

    /** Below this many rows, plain Java is faster than a call to the engine. */
    private static final int FEW_ROWS = 4;

    private static final int MOST_REMEMBERED_SHARES = 4_000_000;
    /** A logit this far under the best has no chance worth an exponential. */
    private static final float NEGLIGIBLE = -16;

    private final TrainedNetwork network;
    private final ObservationEncoder encoder;
    private final int choices;
    private final Logits logits;
    private final boolean repeats;
    private final Map<Observation, float[]> known = new HashMap<>();
    private @Nullable FrozenNetwork frozen;

    Behaviour(Briefing briefing, TrainedNetwork network, ObservationEncoder encoder, Logits logits) {
        this.network = network;
        this.encoder = encoder;
        this.logits = logits;
        choices = briefing.actions().length;
        repeats = briefing.problem().isFinite();
    }

    /** Per lane, the running sums of the choices' weights. */
    float[][] weights(State[] states, int[] histories) {
        if ((long) known.size() * choices > MOST_REMEMBERED_SHARES || !repeats) {
            known.clear();
        }
        List<Observation> fresh = new ArrayList<>();
        List<float[]> unfilled = new ArrayList<>();
        float[][] weights = new float[states.length][];
        for (int lane = 0; lane < states.length; lane++) {
            weights[lane] = known.computeIfAbsent(new Observation(states[lane], histories[lane]), observation -> {
                fresh.add(observation);
                unfilled.add(new float[choices]);
                return unfilled.get(unfilled.size() - 1);
            });
        }
        if (!fresh.isEmpty()) {
            float[] outputs = outputs(encoder.encode(fresh), fresh.size());
            for (int row = 0; row < fresh.size(); row++) {
                logits.fill(outputs, row * (outputs.length / fresh.size()), unfilled.get(row));
                accumulate(unfilled.get(row));
            }
        }
        return weights;
    }

    private float[] outputs(float[] inputs, int rows) {
        if (rows >= FEW_ROWS || network.isOwn()) {
            return network.outputs(inputs, rows);
        }
        if (frozen == null) {
            frozen = network.freeze();
        }
        return frozen.outputs(inputs, rows);
    }

    private static void accumulate(float[] row) {
        float highest = Float.NEGATIVE_INFINITY;
        for (float logit : row) {
            highest = logit > highest ? logit : highest;
        }
        float sum = 0;
        for (int choice = 0; choice < row.length; choice++) {
            sum += row[choice] - highest < NEGLIGIBLE ? 0 : (float) Math.exp(row[choice] - highest);
            row[choice] = sum;
        }
    }

    static int draw(float[] runningSums, UniformRandomProvider random) {
        float point = random.nextFloat() * runningSums[runningSums.length - 1];
        int low = 0;
        for (int high = runningSums.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (runningSums[middle] > point) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    static float probability(float[] runningSums, int choice) {
        return (runningSums[choice] - (choice == 0 ? 0 : runningSums[choice - 1]))
                / runningSums[runningSums.length - 1];
    }

    /** Refuses a network with an output per action that would not fit in memory. */
    static void checkOutputs(double outputs, int rows) {
        if (outputs * rows > SizeLimits.NETWORK_OUTPUTS) {
            throw new InvalidInputException("a network with an output per action needs " + Numbers.count(outputs * rows)
                    + " numbers for a batch here, above the limit of " + Numbers.count(SizeLimits.NETWORK_OUTPUTS)
                    + "; lower batchSize, or use dqn with shared experience");
        }
    }
}
