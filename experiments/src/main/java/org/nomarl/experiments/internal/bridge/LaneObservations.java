package org.nomarl.experiments.internal.bridge;

import java.nio.FloatBuffer;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.tables.ObservationRows;

/** Writes a batch's observations in the layout of {@link ObservationRows}, without building its states. */
final class LaneObservations {
    /** A process's details in one state and slot. Many lanes share a state, so these are worked out once a slot. */
    private record Details(int slotsLeft, int[] values) {}

    private final Problem problem;
    private final int lanes;
    private final int width;
    private final FloatBuffer rows;

    /** The latest details, as {@code [index among the evolving processes][state]}. */
    private final Details[][] known;

    LaneObservations(Problem problem, int lanes, FloatBuffer rows) {
        this.problem = problem;
        this.lanes = lanes;
        this.rows = rows;
        width = ObservationRows.width(problem);
        known = problem.evolving().stream()
                .map(process -> new Details[process.states()])
                .toArray(Details[][]::new);
    }

    void write(EnvironmentBatch batch) {
        int processes = problem.processes().size();
        int features = problem.features().size();
        for (int lane = 0; lane < lanes; lane++) {
            int at = lane * width;
            rows.put(at++, (float) batch.slotsLeft());
            for (int process = 0; process < processes; process++) {
                rows.put(at++, (float) batch.backlog(lane, process));
            }
            for (int feature = 0; feature < features; feature++) {
                rows.put(at++, (float) batch.feature(lane, feature));
            }
            for (int evolving = 0; evolving < known.length; evolving++) {
                for (int detail : details(batch, lane, evolving)) {
                    rows.put(at++, (float) detail);
                }
            }
        }
    }

    private int[] details(EnvironmentBatch batch, int lane, int evolving) {
        UserProcess process = problem.evolving().get(evolving);
        int state = batch.stateOf(lane, process);
        Details details = known[evolving][state];
        if (details == null || details.slotsLeft() != batch.slotsLeft()) {
            details = new Details(batch.slotsLeft(), process.details(state, batch.slotsLeft()));
            known[evolving][state] = details;
        }
        return details.values();
    }
}
