package org.nomarl.agents.internal.modelfree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;

/** The behaviour policy: a softmax over a network's scores for each part of an action. Valid until the next update. */
final class Behaviour {
    /** Reads a choice's logit from the row of outputs that starts at {@code offset}. */
    interface Logits {
        float of(float[] outputs, int offset, int choice);
    }

    /** Receives each part of an action as it is drawn. */
    interface Watcher {
        void drew(int lane, Observation observation, Rollout.Part part);
    }

    /** The available choices and the cumulative sums of their unnormalised probabilities. */
    private record Odds(int[] offered, float[] runningSums) {}

    private static final int MOST_REMEMBERED_SHARES = 4_000_000;
    /** A logit this far below the highest gets probability 0, which saves an exponential. */
    private static final float NEGLIGIBLE = -16;

    private final TrainedNetwork network;
    private final ObservationEncoder encoder;
    private final int choices;
    private final Logits logits;
    private final boolean repeats;
    private final Map<Observation, Odds> known = new HashMap<>();
    private @Nullable FrozenNetwork frozen;

    Behaviour(LearnerInfo info, TrainedNetwork network, ObservationEncoder encoder, Logits logits) {
        this.network = network;
        this.encoder = encoder;
        this.logits = logits;
        choices = encoder.parts().choices();
        repeats = info.problem().isFinite();
    }

    JointAction[] draw(State[] states, int[] histories, UniformRandomProvider random, Watcher watcher) {
        return encoder.parts().buildAll(states.length, (open, partials) -> {
            Observation[] observations = new Observation[open.length];
            Arrays.setAll(observations, at -> new Observation(states[open[at]], histories[open[at]], partials[at]));
            Odds[] odds = odds(observations);
            int[] drawn = new int[open.length];
            for (int at = 0; at < drawn.length; at++) {
                int place = draw(odds[at].runningSums(), random);
                drawn[at] = odds[at].offered()[place];
                watcher.drew(
                        open[at],
                        observations[at],
                        new Rollout.Part(
                                partials[at], odds[at].offered(), place, probability(odds[at].runningSums(), place)));
            }
            return drawn;
        });
    }

    private Odds[] odds(Observation[] observations) {
        if ((long) known.size() * choices > MOST_REMEMBERED_SHARES || !repeats) {
            known.clear();
        }
        List<Observation> fresh = new ArrayList<>();
        List<Odds> unfilled = new ArrayList<>();
        Odds[] odds = new Odds[observations.length];
        Arrays.setAll(
                odds,
                at -> known.computeIfAbsent(observations[at], observation -> {
                    int[] offered = encoder.parts().offered(observation.partial());
                    fresh.add(observation);
                    unfilled.add(new Odds(offered, new float[offered.length]));
                    return unfilled.get(unfilled.size() - 1);
                }));
        float[] outputs = fresh.isEmpty() ? new float[0] : outputs(encoder.encode(fresh), fresh.size());
        for (int row = 0; row < fresh.size(); row++) {
            Odds own = unfilled.get(row);
            for (int at = 0; at < own.offered().length; at++) {
                own.runningSums()[at] = logits.of(outputs, row * (outputs.length / fresh.size()), own.offered()[at]);
            }
            accumulate(own.runningSums());
        }
        return odds;
    }

    private float[] outputs(float[] inputs, int rows) {
        if (rows >= TrainedNetwork.FEW_ROWS || network.isOwn()) {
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

    private static int draw(float[] runningSums, UniformRandomProvider random) {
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

    private static float probability(float[] runningSums, int choice) {
        return (runningSums[choice] - (choice == 0 ? 0 : runningSums[choice - 1]))
                / runningSums[runningSums.length - 1];
    }

    /** Refuses a network with an output per action that would not fit in memory. */
    static void checkOutputs(double outputs, int rows) {
        if (outputs * rows > SizeLimits.NETWORK_OUTPUTS) {
            throw new InvalidInputException("a network with an output per action needs " + Numbers.count(outputs * rows)
                    + " numbers for a batch here, above the limit of " + Numbers.count(SizeLimits.NETWORK_OUTPUTS)
                    + "; lower batchSize, or use model-based dqn");
        }
    }
}
