package org.nomarl.models.internal.network;

/**
 * A value as a sum of a {@link FactoredHead}'s parts: what is known, plus each part's worth times its share.
 *
 * @param stateShare that of part 0, the state's own value; 0 for a gain over delivering nothing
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
