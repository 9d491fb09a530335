package org.nomarl.agents.internal.deep;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.nomarl.agents.Transition;
import org.nomarl.models.internal.DistinctObservations;
import org.nomarl.models.internal.Observation;

/** The slots of whole episodes in the order played, each with the choice made and its probability. */
final class Rollout {
    private final List<Transition> transitions = new ArrayList<>();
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

    void addOutcome(Transition transition) {
        transitions.add(transition);
        rows.add(observations.add(transition.state(), transition.history()));
    }

    int size() {
        return transitions.size();
    }

    Transition transition(int slot) {
        return transitions.get(slot);
    }

    int choice(int slot) {
        return choices.get(slot);
    }

    float probability(int slot) {
        return probabilities.get(slot);
    }

    /** The same episode's next slot. */
    int next(int slot) {
        return slot + lanes.get(slot);
    }

    /** The place of the slot's observation among the distinct ones. */
    int row(int slot) {
        return rows.get(slot);
    }

    List<Observation> observations() {
        return observations.list();
    }

    double outage(int limit) {
        return transitions.stream()
                .filter(Transition::terminated)
                .mapToDouble(transition -> transition.costs()[limit])
                .average()
                .orElse(0);
    }
}
