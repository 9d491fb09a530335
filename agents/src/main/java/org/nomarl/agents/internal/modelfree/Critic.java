package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.env.Limit;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ActorView;

/**
 * Maps the critic network's outputs to each objective's value. If every user has a row of outputs, a user's limit is
 * read from that user's row, and any other objective from the sum over all rows.
 */
final class Critic {
    private static final int ALL_ROWS = -1;

    private final int each;
    private final double scale;
    private final double share;
    /** By objective, the row of outputs that holds its value, or {@code ALL_ROWS}. */
    private final int[] rows;

    private final int[] columns;
    private final int outputs;

    Critic(LearnerInfo info, Objectives objectives, ActorView view) {
        each = view.rowsPerObservation();
        scale = Objectives.scale(info);
        share = 1 / Math.sqrt(each);
        List<Limit> limits = info.problem().limits();
        rows = IntStream.range(0, objectives.count(info.problem()))
                .map(objective ->
                        objective == 0 || each == 1 || limits.get(objective - 1).user() == Limit.NONE
                                ? ALL_ROWS
                                : limits.get(objective - 1).user())
                .toArray();
        long shared = Arrays.stream(rows).filter(row -> row == ALL_ROWS).count();
        columns = IntStream.range(0, rows.length)
                .map(objective -> (int) ((rows[objective] == ALL_ROWS ? 0 : shared)
                        + Arrays.stream(rows, 0, objective)
                                .filter(row -> row == rows[objective])
                                .count()))
                .toArray();
        outputs = 1 + Arrays.stream(columns).max().orElseThrow();
    }

    int objectives() {
        return rows.length;
    }

    /** The number of network outputs in each row. */
    int outputs() {
        return outputs;
    }

    double value(float[] given, int[] rowOf, int observation, int objective) {
        double sum = 0;
        for (int row = first(objective); row < end(objective); row++) {
            sum += given[rowOf[observation * each + row] * outputs + columns[objective]];
        }
        return ActionScores.meaning(objective, factor(objective) * sum, scale);
    }

    void addGradient(float[] slopes, int[] rowOf, int observation, int objective, double slope) {
        for (int row = first(objective); row < end(objective); row++) {
            slopes[rowOf[observation * each + row] * outputs + columns[objective]] +=
                    (float) (factor(objective) * slope);
        }
    }

    private int first(int objective) {
        return Math.max(0, rows[objective]);
    }

    private int end(int objective) {
        return rows[objective] == ALL_ROWS ? each : rows[objective] + 1;
    }

    private double factor(int objective) {
        return rows[objective] == ALL_ROWS ? share : 1;
    }

    /** Returns the values as {@code [observation][objective]}. */
    double[][] values(float[] given, ActorView.Rows encoded) {
        double[][] values = new double[encoded.rowOf().length / each][objectives()];
        for (int observation = 0; observation < values.length; observation++) {
            for (int objective = 0; objective < objectives(); objective++) {
                values[observation][objective] = value(given, encoded.rowOf(), observation, objective);
            }
        }
        return values;
    }
}
