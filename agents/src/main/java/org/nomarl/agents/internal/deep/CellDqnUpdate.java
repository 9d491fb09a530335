package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.torch.Tensors;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.internal.DistinctObservations;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.network.CellMenus;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.QHead;

/**
 * The update of DQN on relabelled slots that show features. The next features swing a value far more than a delivery
 * does, so a delivery's worth is learned from the difference that it makes under the same next features.
 */
final class CellDqnUpdate {
    private static final double DROPPED_DELIVERIES = 0.1;

    /** A slot from some state: the parts that it delivers, and the rows of what follows with and without them. */
    private record Sample(Transition slot, State state, int[] parts, int delivered, int undelivered) {}

    private final Briefing briefing;
    private final Problem problem;
    private final CellExperience experience;
    private final SharingDqnSettings settings;
    private final PricedNetwork network;
    private final FactoredHead head;
    private final CellMenus menus;
    private final double[] partValues;
    private final double[] partWeights;
    private double squaredError;

    CellDqnUpdate(
            Briefing briefing,
            CellExperience experience,
            SharingDqnSettings settings,
            PricedNetwork network,
            CellMenus menus) {
        this.briefing = briefing;
        this.experience = experience;
        this.settings = settings;
        this.network = network;
        this.menus = menus;
        problem = briefing.problem();
        head = (FactoredHead) network.design().head();
        partValues = new double[head.partCount()];
        partWeights = new double[head.partCount()];
    }

    /** Returns the batch's mean squared error in packets². */
    double learn(List<Transition> batch, UniformRandomProvider random, double learningRate) {
        network.beginUpdate();
        DistinctObservations nexts = new DistinctObservations();
        List<Sample> samples =
                batch.stream().map(slot -> sample(slot, random, nexts)).toList();
        double[] ahead = network.valuesOf(nexts.list(), settings.doubleQ(), this::value);
        List<Observation> observations = samples.stream()
                .map(sample -> new Observation(sample.state(), sample.slot().history()))
                .toList();
        network.online()
                .descend(
                        network.design().encoder().encode(observations),
                        observations.size(),
                        learningRate,
                        (outputs, tensors) -> loss(outputs, tensors, samples, ahead));
        return (float) (squaredError / samples.size());
    }

    /** Half the samples deliver what their own action sent, and half what any action might. */
    private Sample sample(Transition slot, UniformRandomProvider random, DistinctObservations nexts) {
        State state = settings.relabel()
                ? new StateMover(problem, random)
                        .near(slot.state())
                        .withFeatures(slot.state().features())
                : slot.state();
        int action =
                random.nextBoolean() ? slot.action() : briefing.actions()[random.nextInt(briefing.actions().length)];
        ActionTable actions = problem.actions();
        IntArrayList parts = new IntArrayList(actions.superposedUsers());
        long acks = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int user = actions.user(action, position);
            int limit = problem.limitOfUser(user);
            if (limit >= 0
                    && actions.rate(action, position) > 0
                    && (parts.isEmpty() || random.nextDouble() > DROPPED_DELIVERIES)) {
                acks |= 1L << user;
                parts.add(head.part(
                        limit,
                        actions.rate(action, position),
                        experience.band(
                                user,
                                experience.cells().place(state, user),
                                experience.cells().place(slot.next(), user))));
            }
        }
        double[] shown = slot.next().features();
        return new Sample(
                slot,
                state,
                parts.toArray(),
                nexts.add(problem.next(state, action, acks).withFeatures(shown), slot.nextHistory()),
                nexts.add(problem.next(state, action, 0).withFeatures(shown), slot.nextHistory()));
    }

    /** Taking the most that a slot can earn off every future slot changes no choice, and leaves no value above 0. */
    private double value(Observation next, float[] choosing, float[] valuing, int offset) {
        QHead.Valuation valuation = network.valuation();
        int[] cells = menus.cellsOf(next);
        head.partValues(next.state(), valuation, choosing, offset, partValues);
        int best = menus.best(cells, partValues);
        head.partValues(next.state(), valuation, valuing, offset, partValues);
        double unit = briefing.scales().rewardUnit();
        return Math.max(
                valuation.ofGivingUp(next.state()) - unit * next.state().slotsLeft(),
                Math.min(0, menus.value(best, cells, partValues) - unit));
    }

    private NDArray loss(NDArray outputs, Tensors tensors, List<Sample> samples, double[] ahead) {
        float[] current = Tensors.read(outputs);
        double scale = network.valuation().scale();
        WeightedErrors errors = new WeightedErrors(head, current);
        float[] pushes = new float[settings.conservatism() > 0 ? current.length : 0];
        squaredError = 0;
        for (int row = 0; row < samples.size(); row++) {
            Sample sample = samples.get(row);
            int offset = row * head.outputCount();
            head.partValues(sample.state(), network.valuation(), current, offset, partValues);
            Arrays.fill(partWeights, 0);
            double worth = 0;
            for (int part : sample.parts()) {
                partWeights[part] = 1;
                worth += partValues[part];
            }
            double size = Math.abs(partValues[0]) + Math.abs(worth);
            double gainError = worth - (ahead[sample.delivered()] - ahead[sample.undelivered()]);
            errors.add(
                    sample.state(), partWeights, offset, gainError / scale, settings.weight(briefing, gainError, size));
            Arrays.fill(partWeights, 0);
            partWeights[0] = 1;
            double error = partValues[0] + worth - ahead[sample.delivered()];
            errors.add(sample.state(), partWeights, offset, error / scale, settings.weight(briefing, error, size));
            squaredError += error * error;
            if (pushes.length > 0) {
                addConservativePenalty(sample, pushes, offset);
            }
        }
        return errors.halfSumOfSquares(outputs, tensors, pushes);
    }

    /** CQL's log-sum-exp over the actions on offer less the logged one's value, as its tangent at the current values. */
    private void addConservativePenalty(Sample sample, float[] pushes, int offset) {
        int[] cells =
                menus.cellsOf(new Observation(sample.state(), sample.slot().history()));
        int[] offered = menus.offered(cells);
        double highest = menus.value(menus.best(cells, partValues), cells, partValues);
        double[] chances = Arrays.stream(offered)
                .mapToDouble(action -> Math.exp(menus.value(action, cells, partValues) - highest))
                .toArray();
        double total = StatUtils.sum(chances);
        Arrays.fill(partWeights, 0);
        if (Arrays.binarySearch(briefing.actions(), sample.slot().action()) >= 0) {
            menus.addParts(sample.slot().action(), cells, -settings.conservatism(), partWeights);
            for (int at = 0; at < offered.length; at++) {
                menus.addParts(offered[at], cells, settings.conservatism() * chances[at] / total, partWeights);
            }
        }
        head.addCoefficients(sample.state(), partWeights, pushes, offset);
    }
}
