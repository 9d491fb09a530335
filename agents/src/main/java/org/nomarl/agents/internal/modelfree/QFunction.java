package org.nomarl.agents.internal.modelfree;

import java.util.List;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;

/** Maps a network's outputs to Q(s, a), for actions of type {@code A}. */
public interface QFunction<A> {
    ObservationEncoder encoder();

    /** The packets that one unit of output stands for. */
    double scale();

    /** The loss's gradient with respect to an output, per unit of error in this objective. */
    double weight(int objective);

    /** Reads one observation's outputs, which are a row of the batch's. */
    Row<A> row(Observation observation, float[] outputs, int row);

    interface Row<A> {
        /** The action with the highest Lagrangian value. */
        A best();

        List<A> offered();

        double value(A action, int objective);

        /** The value to bootstrap from. An implementation may clip it to the range of possible values. */
        default double ahead(A action, int objective) {
            return value(action, objective);
        }

        /** The magnitude of the terms that make up the value, by which the loss scales down errors in large values. */
        default double size(A action) {
            return Math.abs(value(action, 0));
        }

        /** Backpropagates {@code slope}, the loss's derivative by this value, into the outputs' {@code slopes}. */
        void addGradient(A action, int objective, double slope, float[] slopes);
    }
}
