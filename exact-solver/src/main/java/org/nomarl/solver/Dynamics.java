package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.models.internal.ActionEffect;
import org.nomarl.models.internal.MissRates;

/**
 * The undominated actions laid out for backward induction. An <em>outcome</em> is a distinct set of deliveries to
 * reliable users; many actions share each one. Immutable, so threads can share it.
 */
final class Dynamics {
    /** An outcome is an earlier one and one more delivery, which maps each backlog index to another. */
    record Outcome(int parent, int[] delivery) {}

    /** An action with its possible outcomes and their chances. */
    record Move(int action, double reward, int[] outcomes, double[] chances) {}

    final Problem problem;
    final StateSpace states;
    final Move[] moves;
    final List<Outcome> outcomes = new ArrayList<>();
    /** The number of backlog indices per packet of the first reliable user. */
    final int slab;

    private final int firstPayload;
    private final int firstMaxRate;
    private final Map<List<Integer>, Integer> outcomeOfKey = new HashMap<>();
    private final Map<List<Integer>, int[]> deliveries = new HashMap<>();

    Dynamics(Problem problem, StateSpace states, MissRates missRates, int[] offered) {
        this.problem = problem;
        this.states = states;
        boolean anyReliable = problem.limitCount() > 0;
        slab = anyReliable ? states.stride(0) : 1;
        firstPayload = anyReliable ? problem.reliableUser(0).packets() : 0;
        firstMaxRate = anyReliable ? problem.reliableUser(0).maxRate() : 0;
        List<ActionEffect> effects = Arrays.stream(offered)
                .mapToObj(action -> ActionEffect.of(problem, 0, action, missRates))
                .toList();
        outcomes.add(new Outcome(0, new int[0]));
        moves = ActionEffect.undominated(effects).stream().map(this::move).toArray(Move[]::new);
    }

    private Move move(ActionEffect effect) {
        int[] reached = new int[1 << effect.limits().length];
        double[] chances = new double[reached.length];
        for (int decoded = 0; decoded < reached.length; decoded++) {
            chances[decoded] = effect.probability(decoded);
            if (decoded > 0) {
                int last = 31 - Integer.numberOfLeadingZeros(decoded);
                reached[decoded] = outcome(reached[decoded - (1 << last)], effect.limits()[last], effect.rates()[last]);
            }
        }
        return new Move(effect.action(), effect.reward(), reached, chances);
    }

    private int outcome(int parent, int limit, int rate) {
        return outcomeOfKey.computeIfAbsent(List.of(parent, limit, rate), key -> {
            outcomes.add(new Outcome(
                    parent, deliveries.computeIfAbsent(List.of(limit, rate), unused -> delivery(limit, rate))));
            return outcomes.size() - 1;
        });
    }

    private int[] delivery(int limit, int rate) {
        int[] after = new int[states.layerSize()];
        Arrays.setAll(after, index -> index - Math.min(rate, states.backlog(index, limit)) * states.stride(limit));
        return after;
    }

    /** The backlog index that an outcome leads to. */
    int after(int outcome, int index) {
        int next = index;
        for (int at = outcome; at != 0; at = outcomes.get(at).parent()) {
            next = outcomes.get(at).delivery()[next];
        }
        return next;
    }

    /** From here up to {@link #lostFrom}, the first user's backlog is above 0 and can be reached by this slot. */
    int liveFrom(int slotsLeft) {
        return (int) Math.max(1, firstPayload - (long) firstMaxRate * (problem.slots() - slotsLeft)) * slab;
    }

    /** From here on, the first user's backlog can no longer fit, so a state plays like one where it is 0. */
    int lostFrom(int slotsLeft) {
        return (int) (Math.min(firstPayload, (long) firstMaxRate * slotsLeft) + 1) * slab;
    }
}
