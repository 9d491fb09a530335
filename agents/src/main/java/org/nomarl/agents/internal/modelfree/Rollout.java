package org.nomarl.agents.internal.modelfree;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.State;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.network.DistinctObservations;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.play.Slot;

/** The slots of whole episodes in the order played, each with the parts of its action and their probabilities. */
final class Rollout {
    /** One step of an action: the index of its choice in {@code offered}, and that choice's probability when drawn. */
    record Part(PartialAction partial, int[] offered, int place, float probability) {}

    private final List<@Nullable Slot> slots = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();
    private final IntArrayList firstParts = new IntArrayList();
    private final IntArrayList nexts = new IntArrayList();
    private final IntArrayList seen = new IntArrayList();
    private final DistinctObservations observations = new DistinctObservations(0);

    /** The index of each parallel episode's latest slot; -1 between episodes. */
    private int[] latest = {};

    void beginSlot(State[] states) {
        if (latest.length != states.length) {
            latest = new int[states.length];
            Arrays.fill(latest, -1);
        }
    }

    /** The parts of one action must come one after the other. */
    void addPart(int lane, Observation observation, Part part) {
        if (part.partial().length() == 0) {
            if (latest[lane] >= 0) {
                nexts.set(latest[lane], size());
            }
            latest[lane] = size();
            slots.add(null);
            firstParts.add(parts.size());
            nexts.add(-1);
            seen.add(observations.add(observation));
        }
        parts.add(part);
    }

    void addOutcome(Slot slot) {
        slots.set(latest[slot.lane()], slot);
        latest[slot.lane()] = slot.terminated() ? -1 : latest[slot.lane()];
    }

    int size() {
        return slots.size();
    }

    Slot slot(int at) {
        return requireNonNull(slots.get(at));
    }

    List<Part> parts(int at) {
        return parts.subList(firstParts.get(at), at + 1 < size() ? firstParts.get(at + 1) : parts.size());
    }

    /** The same episode's next slot; -1 after its last. */
    int next(int at) {
        return nexts.get(at);
    }

    /** The place of the slot's observation among the distinct ones. */
    int observation(int at) {
        return seen.get(at);
    }

    List<Observation> observations() {
        return observations.list();
    }

    /** The slots in a random order that keeps equal observations together, so that each is in few minibatches. */
    int[] shuffledByObservation(UniformRandomProvider random) {
        int[] counts = new int[observations().size()];
        for (int at = 0; at < size(); at++) {
            counts[observation(at)]++;
        }
        int[] places = new int[counts.length];
        int filled = 0;
        for (int observation : new PermutationSampler(random, counts.length, counts.length).sample()) {
            places[observation] = filled;
            filled += counts[observation];
        }
        int[] order = new int[size()];
        for (int at = 0; at < size(); at++) {
            order[places[observation(at)]++] = at;
        }
        return order;
    }

    /** Returns each limit's mean cost per episode. */
    double[] meanCosts() {
        double[] sums = new double[slot(0).costs().length];
        int episodes = 0;
        for (int at = 0; at < size(); at++) {
            double[] costs = slot(at).costs();
            for (int limit = 0; limit < sums.length; limit++) {
                sums[limit] += costs[limit];
            }
            episodes += slot(at).terminated() ? 1 : 0;
        }
        return MathArrays.scale(1.0 / episodes, sums);
    }
}
