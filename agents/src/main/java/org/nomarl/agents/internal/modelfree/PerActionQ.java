package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dhatim.fastexcel.reader.Row;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.play.Slot;

/**
 * A Q-function with one output per choice. An action built in steps is a sequence of decisions, of which only the last
 * earns the reward (Metz et al., 2017).
 */
public record PerActionQ(ObservationEncoder encoder, ActionScores scores) implements QFunction<Integer> {
    public static PerActionQ of(LearnerInfo info, ObservationEncoder encoder, Lagrangian prices, boolean duelling) {
        return new PerActionQ(
                encoder, new ActionScores(encoder.parts().choices(), Objectives.scale(info), prices, duelling));
    }

    /**
     * Samples one step of the slot's action, which must be buildable in steps. An earlier step bootstraps from the next
     * slot half of the time, because a long chain of maxima propagates rewards slowly and accumulates errors.
     */
    public DqnUpdate.Sample<Integer> sample(Slot slot, UniformRandomProvider random, double[] earned) {
        int[] choices = encoder.parts().choicesOf(slot.action());
        int step = choices.length == 1 ? 0 : random.nextInt(choices.length);
        PartialAction partial = PartialAction.EMPTY;
        for (int at = 0; at < step; at++) {
            partial = encoder.parts().after(partial, choices[at]);
        }
        Observation from = new Observation(slot.state(), slot.history(), partial);
        return step + 1 == choices.length || random.nextBoolean()
                ? new DqnUpdate.Sample<>(
                        from, choices[step], earned, new Observation(slot.next(), slot.nextHistory()), null, null)
                : new DqnUpdate.Sample<>(
                        from,
                        choices[step],
                        new double[earned.length],
                        from.with(encoder.parts().after(partial, choices[step])),
                        null,
                        null);
    }

    @Override
    public double scale() {
        return scores.scale();
    }

    @Override
    public double weight(int objective) {
        return Objectives.weight(objective, scores.scale(), scores.prices());
    }

    @Override
    public Row<Integer> row(Observation observation, float[] outputs, int row) {
        int offset = row * scores.outputCount();
        return new Row<>() {
            @Override
            public Integer best() {
                return scores.best(outputs, offset, encoder.parts().offered(observation.partial()));
            }

            @Override
            public List<Integer> offered() {
                return Arrays.stream(encoder.parts().offered(observation.partial()))
                        .boxed()
                        .toList();
            }

            @Override
            public double value(Integer choice, int objective) {
                return scores.of(outputs, offset, choice, objective);
            }

            @Override
            public void addGradient(Integer choice, int objective, double slope, float[] slopes) {
                scores.addGradient(slopes, offset, choice, objective, (float) slope);
            }
        };
    }
}
