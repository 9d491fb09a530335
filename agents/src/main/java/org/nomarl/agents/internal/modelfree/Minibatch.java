package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import org.nomarl.models.internal.network.ActorView;

/** Slots of a rollout, sorted by observation, with each distinct input row once. {@code rows} follows their order. */
record Minibatch(int[] slots, ActorView.Rows rows) {
    static Minibatch of(Rollout rollout, int[] drawn, ActorView view, ActorView.Rows all) {
        long[] sorted = new long[drawn.length];
        Arrays.setAll(sorted, at -> (long) rollout.observation(drawn[at]) << Integer.SIZE | drawn[at]);
        Arrays.sort(sorted);
        int[] slots = new int[drawn.length];
        int each = view.rowsPerObservation();
        int[] kept = new int[all.count()];
        Arrays.fill(kept, -1);
        int[] rowOf = new int[slots.length * each];
        int count = 0;
        for (int at = 0; at < slots.length; at++) {
            slots[at] = (int) sorted[at];
            for (int own = 0; own < each; own++) {
                int row = all.rowOf()[rollout.observation(slots[at]) * each + own];
                kept[row] = kept[row] < 0 ? count++ : kept[row];
                rowOf[at * each + own] = kept[row];
            }
        }
        float[] inputs = new float[count * view.inputs()];
        for (int row = 0; row < kept.length; row++) {
            if (kept[row] >= 0) {
                System.arraycopy(all.inputs(), row * view.inputs(), inputs, kept[row] * view.inputs(), view.inputs());
            }
        }
        return new Minibatch(slots, new ActorView.Rows(inputs, count, rowOf));
    }
}
