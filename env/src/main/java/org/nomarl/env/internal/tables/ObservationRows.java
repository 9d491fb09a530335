package org.nomarl.env.internal.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/** A state as NumPy holds it: the slots left, the backlogs, the ages, the features, and then the queues' details. */
public final class ObservationRows {
    private ObservationRows() {}

    public static int width(Problem problem) {
        return columns(problem).size();
    }

    /** Each column's name and range. */
    public static List<Feature> columns(Problem problem) {
        List<Feature> columns = new ArrayList<>(List.of(Feature.continuous("slots_left", 0, problem.slots())));
        problem.processes().forEach(process -> columns.add(Feature.continuous(process.column(), 0, process.packets())));
        columns.addAll(problem.features());
        problem.processes().stream()
                .flatMap(process -> process.details().stream())
                .forEach(detail -> columns.add(Feature.continuous(detail.name(), 0, detail.highest())));
        return columns;
    }

    public static void write(Problem problem, State state, DoubleConsumer row) {
        row.accept(state.slotsLeft());
        for (UserProcess process : problem.processes()) {
            row.accept(process.backlog(state.of(process)));
        }
        for (int feature = 0; feature < state.featureCount(); feature++) {
            row.accept(state.feature(feature));
        }
        for (UserProcess process : problem.evolving()) {
            for (int detail : process.details(state.of(process), state.slotsLeft())) {
                row.accept(detail);
            }
        }
    }

    /** Reads a state; empty if no state of the problem is shown so. The features are not checked. */
    public static Optional<State> read(Problem problem, double[] row) {
        int[] states = new int[problem.processes().size()];
        int firstDetail = 1 + states.length + problem.features().size();
        int next = firstDetail;
        for (UserProcess process : problem.processes()) {
            int[] details = new int[process.details(0, problem.slots()).length];
            for (int at = 0; at < details.length; at++) {
                details[at] = (int) row[next++];
            }
            states[process.index()] = process.stateShownAs((int) row[0], (int) row[1 + process.index()], details);
            if (states[process.index()] < 0) {
                return Optional.empty();
            }
        }
        return Optional.of(problem.state((int) row[0], states)
                .withFeatures(Arrays.copyOfRange(row, 1 + states.length, firstDetail)));
    }
}
