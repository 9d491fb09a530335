package org.nomarl.models.internal.network;

import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.choice.Parts;

/** How an actor and its critic encode an observation: as one row of inputs, or as one row for each user. */
public interface ActorView {
    /**
     * Encoded observations, with each distinct row stored once.
     *
     * @param rowOf indices of rows in {@code inputs}, as {@code [observation * rowsPerObservation + row]}
     */
    record Rows(float[] inputs, int count, int[] rowOf) {}

    int inputs();

    int rowsPerObservation();

    Rows encode(List<Observation> observations);

    Parts parts();

    /** The number of outputs in each row. */
    int outputs();

    /**
     * Fills {@code into[choice * terms + term]} with the indices of the outputs that sum to each offered choice's
     * logit, and returns {@code terms}. The observation's rows start at {@code rowOf[first]}.
     */
    int places(PartialAction partial, int[] offered, int[] rowOf, int first, int[] into);

    /** A view with one row per observation and one output per choice, after an unused output 0. */
    static ActorView whole(ObservationEncoder encoder) {
        return new ActorView() {
            @Override
            public int inputs() {
                return encoder.size();
            }

            @Override
            public int rowsPerObservation() {
                return 1;
            }

            @Override
            public Rows encode(List<Observation> observations) {
                return new Rows(
                        encoder.encode(observations),
                        observations.size(),
                        IntStream.range(0, observations.size()).toArray());
            }

            @Override
            public Parts parts() {
                return encoder.parts();
            }

            @Override
            public int outputs() {
                return 1 + encoder.parts().choices();
            }

            @Override
            public int places(PartialAction partial, int[] offered, int[] rowOf, int first, int[] into) {
                int start = rowOf[first] * outputs() + 1;
                for (int at = 0; at < offered.length; at++) {
                    into[at] = start + offered[at];
                }
                return 1;
            }
        };
    }
}
