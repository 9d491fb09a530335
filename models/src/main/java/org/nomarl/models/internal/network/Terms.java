package org.nomarl.models.internal.network;

/**
 * An action value under a {@link FactoredHead}: {@code known} plus each part's value times its share.
 *
 * @param stateShare the weight of part 0, the state's value; 0 for an advantage over delivering nothing
 */
public record Terms(double known, double stateShare, int[] parts, float[] shares) {
    public double value(double[] marginalValues) {
        double value = known + stateShare * marginalValues[0];
        for (int at = 0; at < parts.length; at++) {
            value += shares[at] * marginalValues[parts[at]];
        }
        return value;
    }
}
