package org.nomarl.models.internal.network;

import java.util.Arrays;
import org.nomarl.env.State;

/** The textbook head: one output per action and, when duelling, a state value with centred advantages. */
final class PerActionHead implements QHead {
    private final int[] actions;
    private final boolean duelling;

    /** The actions are in ascending order. */
    PerActionHead(int[] actions, boolean duelling) {
        this.actions = actions;
        this.duelling = duelling;
    }

    @Override
    public int outputCount() {
        return 1 + actions.length;
    }

    @Override
    public int partCount() {
        return 1 + actions.length;
    }

    @Override
    public int[] parts(int action, long acks) {
        return new int[] {1 + Arrays.binarySearch(actions, action)};
    }

    @Override
    public double knownReward(int action, long acks) {
        return 0;
    }

    @Override
    public void partValues(State state, Valuation valuation, float[] outputs, int offset, double[] values) {
        double sum = 0;
        for (int part = 1; part <= actions.length; part++) {
            values[part] = valuation.scale() * outputs[offset + part];
            sum += values[part];
        }
        values[0] = duelling ? valuation.scale() * outputs[offset] - sum / actions.length : 0;
    }

    @Override
    public void addCoefficients(State state, double[] partWeights, float[] coefficients, int offset) {
        double shared = duelling ? partWeights[0] : 0;
        coefficients[offset] += (float) shared;
        for (int part = 1; part <= actions.length; part++) {
            coefficients[offset + part] += (float) (partWeights[part] - shared / actions.length);
        }
    }
}
