package org.nomarl.models.internal.network;

import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.choice.Parts;

/** How an actor and its critic see observations: each in one row of inputs, or in a row for each user. */
public interface ActorView {
    /**
     * Observations as inputs, with each distinct row once.
     *
     * @param rowOf the rows of each observation in turn
     */
    record Rows(float[] inputs, int count, int[] rowOf) {}

    int inputs();

    int rowsPerObservation();

    Rows encode(List<Observation> observations);

    Parts parts();

    /** Of each row. */
    int outputs();

    /**
     * Finds the outputs that add up to each offered choice's logit, where an observation's rows start at {@code first}.
     * Returns how many there are to a choice.
     */
    int places(PartialAction partial, int[] offered, int[] rowOf, int first, int[] into);

    /** One row for each observation, and one output for each action after a first that is not used. */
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
