package org.nomarl.solver;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.Sections;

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
    private final Effect.Misses misses;
    private final List<Effect> withPartner;
    private final List<Effect> anyAction;
    private final double[] packetsPerSlot;
    private final Map<List<Integer>, Integer> decisions = new ConcurrentHashMap<>();

    public LeastSlackScheduler(Scenario scenario) {
        problem = scenario.problem();
        misses = ExactScorer.meanMisses(scenario);
        packetsPerSlot = new double[problem.users().size()];
        int[] all = IntStream.range(0, problem.actionCount()).toArray();
        for (int action : all) {
            problem.action(action)
                    .signals()
                    .forEach(signal -> packetsPerSlot[signal.user()] =
                            Math.max(packetsPerSlot[signal.user()], signal.rate() * (1 - misses.of(signal))));
        }
        int partner = IntStream.range(0, packetsPerSlot.length)
                .filter(user -> !problem.users().get(user).reliable())
                .boxed()
                .max(Comparator.comparingDouble(user -> packetsPerSlot[user]))
                .orElse(-1);
        withPartner = Sections.undominated(
                problem,
                Arrays.stream(all)
                        .filter(action -> problem.action(action).signals().stream()
                                .allMatch(signal -> signal.isReliable() || signal.user() == partner))
                        .toArray(),
                action -> new Effect(problem, action, misses));
        anyAction = Sections.undominated(problem, all, action -> new Effect(problem, action, misses));
    }

    @Override
    public int action(State state, int history) {
        int first = -1;
        int second = -1;
        double slotsNeeded = 0;
        for (int index = 0; index < problem.reliable().size(); index++) {
            double need = slotsNeeded(state, index);
            slotsNeeded += need;
            if (need > slotsNeeded(state, first)) {
                second = first;
                first = index;
            } else if (need > slotsNeeded(state, second)) {
                second = index;
            }
        }
        if (first < 0) {
            return anyAction.get(0).action().number();
        }
        boolean tight = slotsNeeded + RESERVE_SLOTS > state.slotsLeft() || withPartner.isEmpty();
        List<Integer> situation = List.of(
                tight ? 1 : 0, first, useful(state, first), tight ? second : -1, tight ? useful(state, second) : 0);
        return decisions.computeIfAbsent(situation, this::decide);
    }

    /** The expected slots to finish a payload; 0 if it is delivered or cannot fit. */
    private double slotsNeeded(State state, int index) {
        if (index < 0) {
            return 0;
        }
        Payload payload = problem.reliable().get(index);
        double perSlot = packetsPerSlot[payload.user()];
        return perSlot == 0 || !payload.isOpen(state)
                ? 0
                : payload.capacity(payload.slotsNeeded(state.backlog(index))) / perSlot;
    }

    private int useful(State state, int index) {
        return index < 0
                ? 0
                : Math.min(state.backlog(index), problem.reliable().get(index).maxRate());
    }

    private int decide(List<Integer> situation) {
        boolean tight = situation.get(0) == 1;
        List<Effect> offered = tight ? anyAction : withPartner;
        ToDoubleFunction<Effect> urgent = effect -> packets(effect, situation.get(1), situation.get(2));
        double mostUrgent = offered.stream().mapToDouble(urgent).max().orElseThrow();
        // The partner may cost the urgent user a little, but never its turn.
        return offered.stream()
                .filter(effect -> urgent.applyAsDouble(effect) >= 0.75 * mostUrgent)
                .max(Comparator.comparingDouble(effect -> urgent.applyAsDouble(effect)
                        + (tight
                                ? packets(effect, situation.get(3), situation.get(4)) + 1e-6 * effect.reward()
                                : effect.reward())))
                .orElseThrow()
                .action()
                .number();
    }

    private double packets(Effect effect, int index, int useful) {
        return effect.action().signals().stream()
                .filter(signal -> signal.isReliable() && signal.payload() == index)
                .mapToDouble(signal -> Math.min(useful, signal.rate()) * (1 - misses.of(signal)))
                .sum();
    }
}
