package org.nomarl.agents.internal.modelfree;

import java.util.List;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;

/**
 * How a network's outputs become Q(s, a).
 *
 * @param <A> how it names an action
 */
public interface QFunction<A> {
    ObservationEncoder encoder();

    /** The packets that one unit of output stands for. */
    double scale();

    /** The slope of the loss by an output, per unit of error in this objective. */
    double weight(int objective);

    /** Reads one observation's outputs, which are a row of the batch's. */
    Row<A> row(Observation observation, float[] outputs, int row);

    interface Row<A> {
        /** The action with the highest Lagrangian value. */
        A best();

        List<A> offered();

        double value(A action, int objective);

        /** The value as a target may use it. */
        default double ahead(A action, int objective) {
            return value(action, objective);
        }

        /** How large the numbers are that the value is made of. */
        default double size(A action) {
            return Math.abs(value(action, 0));
        }

        /** Adds the slope times how much each output counts in the value. */
        void addSlope(A action, int objective, double slope, float[] slopes);
    }
}
