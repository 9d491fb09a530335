package org.nomarl.env.internal.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/** A state as NumPy holds it: the slots left, the backlogs, then the features. */
public final class ObservationRows {
    private ObservationRows() {}

    public static int width(Problem problem) {
        return 1 + problem.processes().size() + problem.features().size();
    }

    /** Each column's name and range. */
    public static List<Feature> columns(Problem problem) {
        List<Feature> columns = new ArrayList<>(List.of(Feature.continuous("slots_left", 0, problem.slots())));
        List<String> names = ActionColumns.perPayload("backlog_", problem);
        for (UserProcess process : problem.processes()) {
            columns.add(Feature.continuous(names.get(process.index()), 0, process.packets()));
        }
        columns.addAll(problem.features());
        return columns;
    }

    public static void write(State state, DoubleConsumer row) {
        row.accept(state.slotsLeft());
        for (int backlog : state.backlogs()) {
            row.accept(backlog);
        }
        for (int feature = 0; feature < state.featureCount(); feature++) {
            row.accept(state.feature(feature));
        }
    }

    /** Reads a state without checks, as each caller words its own refusal. */
    public static State read(Problem problem, double[] row) {
        int[] backlogs = new int[problem.processes().size()];
        Arrays.setAll(backlogs, payload -> (int) row[1 + payload]);
        return new State((int) row[0], backlogs).withFeatures(Arrays.copyOfRange(row, 1 + backlogs.length, row.length));
    }
}
