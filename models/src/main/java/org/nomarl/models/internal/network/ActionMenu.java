package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.PolicyCodec;

/**
 * The actions on offer after one history, each described by its mean known reward and by how often it has
 * contained each part. Every entry has the same number of terms, padded with zeros.
 */
public record ActionMenu(int[] actions, float[] rewards, int[] parts, float[] shares) {
    public int size() {
        return actions.length;
    }

    private int terms() {
        return parts.length / actions.length;
    }

    public double value(int entry, double[] partValues) {
        return partValues[0] + advantage(entry, terms(), partValues);
    }

    private double advantage(int entry, int terms, double[] partValues) {
        double value = rewards[entry];
        for (int term = entry * terms; term < (entry + 1) * terms; term++) {
            value += shares[term] * partValues[parts[term]];
        }
        return value;
    }

    /** The first of the entries with the highest value. */
    public int best(double[] partValues) {
        int terms = terms();
        int best = 0;
        double bestValue = Double.NEGATIVE_INFINITY;
        for (int entry = 0; entry < actions.length; entry++) {
            // Two terms is the usual case, and runs several times faster without the inner loop.
            double value = terms == 2
                    ? (double) rewards[entry]
                            + shares[2 * entry] * partValues[parts[2 * entry]]
                            + shares[2 * entry + 1] * partValues[parts[2 * entry + 1]]
                    : advantage(entry, terms, partValues);
            if (value > bestValue) {
                bestValue = value;
                best = entry;
            }
        }
        return best;
    }

    /** Adds how much each part counts in the entry's value, times the weight. */
    public void addParts(int entry, double weight, double[] partWeights) {
        int terms = terms();
        partWeights[0] += weight;
        for (int term = entry * terms; term < (entry + 1) * terms; term++) {
            partWeights[parts[term]] += weight * shares[term];
        }
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, rewards);
        Binary.write(out, parts);
        Binary.write(out, shares);
    }

    static ActionMenu read(DataInput in, Problem problem, int partCount) throws IOException {
        ActionMenu menu = new ActionMenu(
                PolicyCodec.readActions(in, problem),
                Binary.readFloats(in),
                Binary.readInts(in),
                Binary.readFloats(in));

        Binary.require(
                menu.rewards.length == menu.size()
                        && menu.shares.length == menu.parts.length
                        && Arrays.stream(menu.parts).allMatch(part -> part >= 0 && part < partCount),
                "its actions do not match the network");
        return menu;
    }
}
