package org.nomarl.agents.internal.deep;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.agents.internal.torch.ChosenScores;
import org.nomarl.agents.internal.torch.TorchNetwork;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.models.internal.DistinctObservations;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ObservationEncoder;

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
        int[] actions = batch.stream().mapToInt(Transition::action).toArray();
        return online.descend(
                encoder.encode(observations.list()),
                observations.list().size(),
                new ChosenScores(scores, rows, actions, settings.duelling()),
                learningRate,
                (taken, tensors) -> ValueLoss.of(
                        briefing, round, tensors, taken.split(targets.length)::get, signal -> targets[signal]));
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
        float[] choosing = settings.doubleQ() ? online.outputs(inputs, count) : target.outputs(inputs, count);
        int[] rows = IntStream.range(0, count).toArray();
        int[] best = Arrays.stream(rows)
                .map(row -> scores.best(choosing, row * scores.outputCount()))
                .toArray();
        float[] valuing = target.outputs(inputs, count, new ChosenScores(scores, rows, best, true));
        for (int signal = 0; signal < values.length; signal++) {
            for (int row = 0; row < count; row++) {
                values[signal][row] = scores.meaning(signal, valuing[signal * count + row]);
            }
        }
        return values;
    }
}
