package org.nomarl.agents.internal.blackbox;

import java.util.List;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Row;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;

/** The papers' Q-function: an output for each action. It names an action by its choice. */
public record PerActionQ(ObservationEncoder encoder, ActionScores scores) implements QFunction<Integer> {
    public static PerActionQ of(Briefing briefing, ObservationEncoder encoder, Lagrangian prices, boolean duelling) {
        return new PerActionQ(
                encoder, new ActionScores(briefing.actions().length, Objectives.scale(briefing), prices, duelling));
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
                return scores.best(outputs, offset);
            }

            @Override
            public List<Integer> offered() {
                return IntStream.range(0, scores.choices()).boxed().toList();
            }

            @Override
            public double value(Integer choice, int objective) {
                return scores.of(outputs, offset, choice, objective);
            }

            @Override
            public void addSlope(Integer choice, int objective, double slope, float[] slopes) {
                scores.addSlope(slopes, offset, choice, objective, (float) slope);
            }
        };
    }
}
