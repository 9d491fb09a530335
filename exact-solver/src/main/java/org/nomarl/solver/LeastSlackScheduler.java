package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.ActionEffect;
import org.nomarl.models.internal.MissRates;

/**
 * A baseline that needs no table: serve the reliable user with the least slack, paired with the best throughput user.
 *
 * <p>It knows the success probabilities, and picks the pair's action with the most expected useful packets. When the
 * slots left barely cover what all payloads still need, it drops the throughput user and pairs the two most urgent
 * reliable users instead.
 */
public final class LeastSlackScheduler implements Policy {
    private static final double RESERVE_SLOTS = 1;

    private final Problem problem;
    private final List<ActionEffect> withPartner = new ArrayList<>();
    private final List<ActionEffect> anyAction;
    private final double[] packetsPerSlot;
    private final Map<List<Integer>, Integer> decisions = new ConcurrentHashMap<>();

    public LeastSlackScheduler(Scenario scenario) {
        problem = scenario.problem();
        ActionTable actions = problem.actions();
        MissRates missRates = ExactScorer.missRates(scenario);
        packetsPerSlot = new double[problem.users().size()];
        List<ActionEffect> effects = new ArrayList<>();
        for (int action = 0; action < actions.size(); action++) {
            effects.add(ActionEffect.of(problem, 0, action, missRates));
            for (int position = 0; position < actions.superposedUsers(); position++) {
                int user = actions.user(action, position);
                packetsPerSlot[user] = Math.max(
                        packetsPerSlot[user], actions.rate(action, position) * (1 - missRates.of(0, action, position)));
            }
        }
        int partner = IntStream.range(0, packetsPerSlot.length)
                .filter(user -> problem.limitOfUser(user) < 0)
                .boxed()
                .max(Comparator.comparingDouble(user -> packetsPerSlot[user]))
                .orElse(-1);
        withPartner.addAll(ActionEffect.undominated(effects.stream()
                .filter(effect -> onlyThroughputUser(effect.action(), partner))
                .toList()));
        anyAction = ActionEffect.undominated(effects);
    }

    private boolean onlyThroughputUser(int action, int partner) {
        ActionTable actions = problem.actions();
        return IntStream.range(0, actions.superposedUsers())
                .allMatch(position -> actions.rate(action, position) == 0
                        || actions.user(action, position) == partner
                        || problem.limitOfUser(actions.user(action, position)) >= 0);
    }

    @Override
    public int action(State state, int history) {
        int first = -1;
        int second = -1;
        double slotsNeeded = 0;
        for (int limit = 0; limit < problem.limitCount(); limit++) {
            double need = slotsNeeded(state, limit);
            slotsNeeded += need;
            if (need > slotsNeeded(state, first)) {
                second = first;
                first = limit;
            } else if (need > slotsNeeded(state, second)) {
                second = limit;
            }
        }
        if (first < 0) {
            return anyAction.get(0).action();
        }
        boolean tight = slotsNeeded + RESERVE_SLOTS > state.slotsLeft() || withPartner.isEmpty();
        List<Integer> situation = List.of(
                tight ? 1 : 0, first, useful(state, first), tight ? second : -1, tight ? useful(state, second) : 0);
        return decisions.computeIfAbsent(situation, this::decide);
    }

    /** The expected slots to finish a payload; 0 if it is delivered or cannot fit. */
    private double slotsNeeded(State state, int limit) {
        if (limit < 0) {
            return 0;
        }
        double maxRate = problem.reliableUser(limit).maxRate();
        double perSlot = packetsPerSlot[problem.userOfLimit(limit)];
        boolean hopeless = perSlot == 0 || state.backlog(limit) > maxRate * state.slotsLeft();
        return hopeless ? 0 : Math.ceil(state.backlog(limit) / maxRate) * maxRate / perSlot;
    }

    private int useful(State state, int limit) {
        return limit < 0
                ? 0
                : Math.min(state.backlog(limit), problem.reliableUser(limit).maxRate());
    }

    private int decide(List<Integer> situation) {
        boolean tight = situation.get(0) == 1;
        List<ActionEffect> offered = tight ? anyAction : withPartner;
        ToDoubleFunction<ActionEffect> urgent = effect -> packets(effect, situation.get(1), situation.get(2));
        double mostUrgent = offered.stream().mapToDouble(urgent).max().orElseThrow();
        // The partner may cost the urgent user a little, but never its turn.
        return offered.stream()
                .filter(effect -> urgent.applyAsDouble(effect) >= 0.75 * mostUrgent)
                .max(Comparator.comparingDouble(effect -> urgent.applyAsDouble(effect)
                        + (tight
                                ? packets(effect, situation.get(3), situation.get(4)) + 1e-6 * effect.reward()
                                : effect.reward())))
                .orElseThrow()
                .action();
    }

    private static double packets(ActionEffect effect, int limit, int useful) {
        int served = Arrays.binarySearch(effect.limits(), limit);
        return served < 0 ? 0 : Math.min(useful, effect.rates()[served]) * (1 - effect.misses()[served]);
    }
}
