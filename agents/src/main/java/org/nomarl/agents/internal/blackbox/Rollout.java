package org.nomarl.agents.internal.blackbox;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.State;
import org.nomarl.models.internal.network.DistinctObservations;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.play.Slot;

/** The choices of whole episodes in the order made, each with its probability. An action's last choice also has the slot that it led to. */
final class Rollout {
    private final List<@Nullable Slot> slots = new ArrayList<>();
    private final IntArrayList choices = new IntArrayList();
    private final FloatArrayList probabilities = new FloatArrayList();
    private final IntArrayList nexts = new IntArrayList();
    private final IntArrayList rows = new IntArrayList();
    private final DistinctObservations observations = new DistinctObservations();

    /** By lane, its latest choice; -1 between episodes. */
    private int[] latest = {};

    private int slotCount;

    void beginSlot(State[] states) {
        if (latest.length != states.length) {
            latest = new int[states.length];
            Arrays.fill(latest, -1);
        }
    }

    void addChoice(int lane, Observation observation, int choice, float probability) {
        if (latest[lane] >= 0) {
            nexts.set(latest[lane], size());
        }
        latest[lane] = size();
        slots.add(null);
        choices.add(choice);
        probabilities.add(probability);
        nexts.add(-1);
        rows.add(observations.add(observation));
    }

    void addOutcome(Slot slot) {
        slots.set(latest[slot.lane()], slot);
        latest[slot.lane()] = slot.terminated() ? -1 : latest[slot.lane()];
        slotCount++;
    }

    int size() {
        return slots.size();
    }

    int slots() {
        return slotCount;
    }

    /** Null for a choice that left its action unfinished. */
    @Nullable
    Slot slot(int at) {
        return slots.get(at);
    }

    int choice(int at) {
        return choices.get(at);
    }

    float probability(int at) {
        return probabilities.get(at);
    }

    /** The same episode's next choice; -1 after its last. */
    int next(int at) {
        return nexts.get(at);
    }

    /** The place of the choice's observation among the distinct ones. */
    int row(int at) {
        return rows.get(at);
    }

    List<Observation> observations() {
        return observations.list();
    }

    double meanCost(int limit) {
        return slots.stream()
                        .mapToDouble(slot -> slot == null ? 0 : slot.costs()[limit])
                        .sum()
                / slots.stream()
                        .filter(slot -> slot != null && slot.terminated())
                        .count();
    }
}
