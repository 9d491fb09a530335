package org.nomarl.agents.internal.blackbox;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.nomarl.models.internal.network.DistinctObservations;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.play.Slot;

/** The slots of whole episodes in the order played, each with the choice made and its probability. */
final class Rollout {
    private final List<Slot> slots = new ArrayList<>();
    private final IntArrayList choices = new IntArrayList();
    private final FloatArrayList probabilities = new FloatArrayList();
    private final IntArrayList lanes = new IntArrayList();
    private final IntArrayList rows = new IntArrayList();
    private final DistinctObservations observations = new DistinctObservations();

    void addChoice(int choice, float probability, int laneCount) {
        choices.add(choice);
        probabilities.add(probability);
        lanes.add(laneCount);
    }

    void addOutcome(Slot slot) {
        slots.add(slot);
        rows.add(observations.add(new Observation(slot.state(), slot.history())));
    }

    int size() {
        return slots.size();
    }

    Slot slot(int at) {
        return slots.get(at);
    }

    int choice(int at) {
        return choices.get(at);
    }

    float probability(int at) {
        return probabilities.get(at);
    }

    /** The same episode's next slot. */
    int next(int at) {
        return at + lanes.get(at);
    }

    /** The place of the slot's observation among the distinct ones. */
    int row(int at) {
        return rows.get(at);
    }

    List<Observation> observations() {
        return observations.list();
    }

    double meanCost(int limit) {
        return slots.stream().mapToDouble(slot -> slot.costs()[limit]).sum()
                / slots.stream().filter(Slot::terminated).count();
    }
}
