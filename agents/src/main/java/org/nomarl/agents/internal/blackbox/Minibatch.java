package org.nomarl.agents.internal.blackbox;

import com.carrotsearch.hppc.FloatArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Some slots of a rollout, with each distinct observation encoded once.
 *
 * @param rowOfSlot for each of the slots, its row of the inputs
 */
record Minibatch(int[] slots, int[] rowOfSlot, float[] inputs, int rows) {
    static Minibatch of(Rollout rollout, int[] slots, float[] allInputs, int width) {
        int[] rowOfObservation = new int[rollout.observations().size()];
        Arrays.fill(rowOfObservation, -1);
        int[] rowOfSlot = new int[slots.length];
        FloatArrayList inputs = new FloatArrayList(Math.min(slots.length, rowOfObservation.length) * width);
        for (int at = 0; at < slots.length; at++) {
            int observation = rollout.row(slots[at]);
            if (rowOfObservation[observation] < 0) {
                rowOfObservation[observation] = inputs.size() / width;
                inputs.add(allInputs, observation * width, width);
            }
            rowOfSlot[at] = rowOfObservation[observation];
        }
        return new Minibatch(slots, rowOfSlot, inputs.toArray(), inputs.size() / width);
    }

    float[] perSlot(IntToDoubleFunction value) {
        float[] values = new float[slots.length];
        for (int at = 0; at < values.length; at++) {
            values[at] = (float) value.applyAsDouble(slots[at]);
        }
        return values;
    }

    /** For each slot, where one of its row's outputs stands among all the outputs. */
    long[] places(int outputs, IntUnaryOperator outputOfSlot) {
        long[] places = new long[slots.length];
        Arrays.setAll(places, at -> (long) rowOfSlot[at] * outputs + outputOfSlot.applyAsInt(slots[at]));
        return places;
    }

    /** The share of the slots that each row stands for. */
    float[] rowShares() {
        float[] shares = new float[rows];
        for (int row : rowOfSlot) {
            shares[row] += 1f / slots.length;
        }
        return shares;
    }
}
