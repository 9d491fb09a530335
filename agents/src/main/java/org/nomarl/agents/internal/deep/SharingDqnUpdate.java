package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.torch.Tensors;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.DistinctObservations;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.network.ActionMenu;
import org.nomarl.models.internal.network.QHead;

/** The update of DQN on relabelled slots; with a conservative penalty, that of CQL (Kumar et al., 2020). */
final class SharingDqnUpdate {

    private final Briefing briefing;
    private final SharingDqnSettings settings;
    private final PricedNetwork network;
    private final QHead head;
    private final List<ActionMenu> menus;
    private final double[] partValues;
    private final double[] partWeights;
    /** Taking the best slot's packets off every future slot changes no choice, and keeps values small. */
    private final double baseline;

    private double squaredError;

    SharingDqnUpdate(Briefing briefing, SharingDqnSettings settings, PricedNetwork network, List<ActionMenu> menus) {
        this.briefing = briefing;
        this.settings = settings;
        this.network = network;
        this.menus = menus;
        head = network.design().head();
        partValues = new double[head.partCount()];
        partWeights = new double[head.partCount()];
        float[] rewards = menus.get(0).rewards();
        baseline = IntStream.range(0, rewards.length)
                .mapToDouble(entry -> rewards[entry])
                .reduce(0, Math::max);
    }

    /** Learns from one batch, whose even rows are slots as they were played. Returns its mean squared error in packets². */
    double learn(AckedSlot[] batch, double learningRate) {
        network.beginUpdate();
        double[] targets = targets(batch);
        DistinctObservations observations = new DistinctObservations();
        int[] rows = Arrays.stream(batch)
                .mapToInt(slot -> observations.add(slot.state(), slot.history()))
                .toArray();
        network.online()
                .descend(
                        network.design().encoder().encode(observations.list()),
                        observations.list().size(),
                        learningRate,
                        (outputs, tensors) -> loss(outputs, tensors, batch, rows, targets));
        // A loss past single precision has overflowed the optimiser, and must count as diverged.
        return (float) (squaredError / batch.length);
    }

    private double[] targets(AckedSlot[] batch) {
        Problem problem = briefing.problem();
        DistinctObservations nexts = new DistinctObservations();
        int[] rows = Arrays.stream(batch)
                .mapToInt(slot -> nexts.add(
                        problem.next(slot.state(), slot.action(), slot.acks()),
                        briefing.history().next(slot.history(), slot.action(), slot.acks())))
                .toArray();
        double[] ahead = network.valuesOf(nexts.list(), settings.doubleQ(), this::value);
        double[] targets = new double[batch.length];
        Arrays.setAll(targets, at -> problem.reward(batch[at].action(), batch[at].acks()) + ahead[rows[at]]);
        return targets;
    }

    private double value(Observation next, float[] choosing, float[] valuing, int offset) {
        QHead.Valuation valuation = network.valuation();
        double givingUp = valuation.ofGivingUp(next.state());

        ActionMenu menu = menus.get(next.history());
        head.partValues(next.state(), valuation, choosing, offset, partValues);
        int best = menu.best(partValues);
        head.partValues(next.state(), valuation, valuing, offset, partValues);
        double value = menu.value(best, partValues) - baseline;
        // Against the baseline, no future is better than 0 or worse than giving up on every payload. Holding targets to
        // that stops an overestimate from feeding on itself over a long horizon.
        return settings.factored() && briefing.history().slots() == 0 ? Math.max(givingUp, Math.min(0, value)) : value;
    }

    private NDArray loss(NDArray outputs, Tensors tensors, AckedSlot[] batch, int[] rows, double[] targets) {
        float[] current = Tensors.read(outputs);
        double scale = network.valuation().scale();
        WeightedErrors errors = new WeightedErrors(head, current);
        float[] pushes = new float[settings.conservatism() > 0 ? current.length : 0];
        squaredError = 0;
        for (int at = 0; at < batch.length; at++) {
            AckedSlot slot = batch[at];
            int offset = rows[at] * head.outputCount();
            head.partValues(slot.state(), network.valuation(), current, offset, partValues);
            Arrays.fill(partWeights, 0);
            partWeights[0] = 1;
            double error = head.knownReward(slot.action(), slot.acks()) + partValues[0] - targets[at];
            double size = Math.abs(partValues[0]);
            for (int part : head.parts(slot.action(), slot.acks())) {
                partWeights[part]++;
                error += partValues[part];
                size += Math.abs(partValues[part]);
            }
            squaredError += error * error;
            errors.add(slot.state(), partWeights, offset, error / scale, settings.weight(briefing, error, size));
            if (pushes.length > 0 && at % 2 == 0) {
                addConservativePenalty(slot, pushes, offset);
            }
        }
        return errors.halfSumOfSquares(outputs, tensors, pushes);
    }

    /** CQL's log-sum-exp over the actions on offer less the logged one's value, as its tangent at the current values. */
    private void addConservativePenalty(AckedSlot slot, float[] pushes, int offset) {
        ActionMenu menu = menus.get(slot.history());
        double highest = menu.value(menu.best(partValues), partValues);
        double[] chances = new double[menu.size()];
        Arrays.setAll(chances, entry -> Math.exp(menu.value(entry, partValues) - highest));
        double total = StatUtils.sum(chances);
        Arrays.setAll(partWeights, part -> -settings.conservatism() * partWeights[part]);
        for (int entry = 0; entry < chances.length; entry++) {
            menu.addParts(entry, settings.conservatism() * chances[entry] / total, partWeights);
        }
        head.addCoefficients(slot.state(), partWeights, pushes, offset);
    }
}
