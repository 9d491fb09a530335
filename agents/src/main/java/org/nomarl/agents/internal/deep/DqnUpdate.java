package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.models.internal.DistinctObservations;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.TorchNetwork;
import org.nomarl.models.internal.network.TrainedNetwork;

/**
 * The update of DQN (Mnih et al., 2015), double (van Hasselt et al., 2016) and duelling (Wang et al., 2016). Reward and
 * costs have heads of their own, and all follow the next action that is best for the Lagrangian.
 */
record DqnUpdate(
        Briefing briefing,
        DqnSettings settings,
        ObservationEncoder encoder,
        ActionScores scores,
        TrainedNetwork online,
        TorchNetwork target) {
    /** Takes one gradient step, and returns the loss before it. */
    double learn(List<Transition> batch, Round round, double learningRate) {
        float[][] targets = targets(batch, settings.graded().strength(round));
        DistinctObservations observations = new DistinctObservations();
        int[] rows = batch.stream()
                .mapToInt(transition -> observations.add(transition.state(), transition.history()))
                .toArray();
        return online.descend(
                encoder.encode(observations.list()),
                observations.list().size(),
                learningRate,
                (outputs, tensors) -> ValueLoss.of(
                        briefing,
                        round,
                        tensors,
                        signal -> {
                            NDArray ofAction = outputs.take(tensors.indices(
                                    places(rows, signal, at -> 1 + batch.get(at).action())));
                            return settings.duelling()
                                    ? ofAction.add(outputs.take(tensors.indices(places(rows, signal, at -> 0))))
                                    : ofAction;
                        },
                        signal -> targets[signal]));
    }

    private long[] places(int[] rows, int signal, IntUnaryOperator inBlock) {
        long[] places = new long[rows.length];
        Arrays.setAll(
                places,
                at -> (long) rows[at] * scores.outputCount()
                        + (long) signal * scores.blockSize()
                        + inBlock.applyAsInt(at));
        return places;
    }

    /** By signal and transition: what was earned, plus the target network's value of the best next action. */
    private float[][] targets(List<Transition> batch, double grading) {
        DistinctObservations nexts = new DistinctObservations();
        int[] rows = batch.stream()
                .mapToInt(transition ->
                        transition.terminated() ? -1 : nexts.add(transition.next(), transition.nextHistory()))
                .toArray();
        double[][] ahead = valuesOf(nexts.list());
        float[][] targets = new float[1 + briefing.problem().limitCount()][batch.size()];
        for (int at = 0; at < rows.length; at++) {
            for (int signal = 0; signal < targets.length; signal++) {
                double earned = signal == 0
                        ? batch.get(at).reward()
                        : GradedCost.of(briefing.problem(), batch.get(at), signal - 1, grading);
                targets[signal][at] = (float) (earned + (rows[at] < 0 ? 0 : ahead[signal][rows[at]]));
            }
        }
        return targets;
    }

    private double[][] valuesOf(List<Observation> observations) {
        int count = observations.size();
        double[][] values = new double[1 + briefing.problem().limitCount()][count];
        if (count == 0) {
            return values;
        }
        float[] inputs = encoder.encode(observations);
        float[] valuing = target.outputs(inputs, count);
        float[] choosing = settings.doubleQ() ? online.outputs(inputs, count) : valuing;
        for (int row = 0; row < count; row++) {
            int offset = row * scores.outputCount();
            int best = scores.best(choosing, offset);
            for (int signal = 0; signal < values.length; signal++) {
                values[signal][row] = signal == 0
                        ? scores.reward(valuing, offset, best)
                        : scores.cost(valuing, offset, best, signal - 1);
            }
        }
        return values;
    }
}
