package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;

/**
 * How a network's outputs become action values. The outputs give a value to each <em>part</em>; a slot's outcome is
 * worth its known reward, plus part 0, plus the parts it contains.
 */
public interface QHead {
    int outputCount();

    int partCount();

    /** The parts, other than part 0, that an action with these acknowledgements contains. */
    int[] parts(int action, long acks);

    /** The share of the value that follows from the rules and need not be learned. */
    double knownReward(int action, long acks);

    /** Fills in each part's value, from the outputs that start at {@code offset}. */
    void partValues(State state, Valuation valuation, float[] outputs, int offset, double[] values);

    /** Adds how much each output counts in this weighted sum of parts, leaving out the scale of {@link #partValues}. */
    void addCoefficients(State state, double[] partWeights, float[] coefficients, int offset);

    /**
     * What outputs are worth.
     *
     * @param multipliers the price of each reliable user's outage
     * @param scale the packets that one unit of output stands for
     */
    record Valuation(double[] multipliers, double scale) {
        void write(DataOutput out) throws IOException {
            Binary.write(out, multipliers);
            out.writeDouble(scale);
        }

        static Valuation read(DataInput in, Problem problem) throws IOException {
            Valuation valuation = new Valuation(Binary.readDoubles(in), in.readDouble());
            Binary.require(
                    valuation.multipliers.length == problem.limitCount(), "the network does not match the scenario");
            return valuation;
        }

        /** What is earned from here on if no more packets are delivered. */
        public double ofGivingUp(State state) {
            return new Lagrangian(multipliers).of(0, new State(0, state.backlogs()).costs());
        }
    }
}
