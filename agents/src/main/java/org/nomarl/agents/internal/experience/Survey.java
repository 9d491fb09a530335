package org.nomarl.agents.internal.experience;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nomarl.agents.internal.Streams;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.ActionEffect;

/**
 * Tries every action equally often and drops, pass by pass, those that another clearly beats for every user. It
 * goes by acknowledgements alone.
 */
public final class Survey {
    /** Sees every slot, and may end the survey after any pass. */
    public interface Witness {
        void see(State state, int action, Step step);

        void judge();
    }

    private static final int PASSES = 12;
    /** Standard errors by which one action must beat another. */
    private static final double CLEARLY = 1.5;

    private final Problem problem;
    private final ActionTable table;
    private final AckCounts experience;

    public Survey(Problem problem, AckCounts experience) {
        this.problem = problem;
        this.experience = experience;
        table = problem.actions();
    }

    /** Plays the episodes, and returns the actions that remain. */
    public int[] run(Environment environment, long episodes, long seed, boolean drop, Witness witness) {
        UniformRandomProvider random = Seeds.stream(seed, Streams.SURVEY);
        environment.reset(Seeds.derive(seed, Streams.SURVEY, Streams.CHANNEL));
        int[] remaining = IntStream.range(0, table.size()).toArray();
        int[] deck = {};
        int dealt = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            for (long episode = episodes * pass / PASSES; episode < episodes * (pass + 1) / PASSES; episode++) {
                State state = environment.reset();
                for (int slot = 0; slot < problem.slots(); slot++) {
                    if (dealt == deck.length) {
                        deck = ArraySampler.shuffle(random, remaining.clone());
                        dealt = 0;
                    }
                    int action = deck[dealt++];
                    Step step = environment.step(action);
                    witness.see(state, action, step);
                    experience.add(0, action, step.acks());
                    state = step.state();
                }
            }
            witness.judge();
            remaining = drop ? withoutDominated(withoutSilent(remaining)) : remaining;
        }
        return remaining;
    }

    /** Drops actions with a transmission that is never acknowledged, where sending that user nothing is an option. */
    private int[] withoutSilent(int[] actions) {
        double[] surelyDelivered = new double[problem.users().size()];
        for (int action : actions) {
            for (int position = 0; position < table.superposedUsers(); position++) {
                int user = table.user(action, position);
                surelyDelivered[user] = Math.max(
                        surelyDelivered[user],
                        table.rate(action, position) * (1 - missBound(action, position, CLEARLY)));
            }
        }
        int[] heard = Arrays.stream(actions)
                .filter(action -> IntStream.range(0, table.superposedUsers())
                        .noneMatch(
                                position -> isSilent(action, position, surelyDelivered[table.user(action, position)])))
                .toArray();
        return heard.length > 0 ? heard : actions;
    }

    private boolean isSilent(int action, int position, double surelyDelivered) {
        int rate = table.rate(action, position);
        return rate > 0
                && problem.users().get(table.user(action, position)).rates().contains(0)
                && experience.misses(action, position) == experience.tries(0, action)
                && rate * (1 - missBound(action, position, -2 * CLEARLY)) < surelyDelivered;
    }

    private int[] withoutDominated(int[] actions) {
        List<ActionEffect> leaders = ActionEffect.undominated(Arrays.stream(actions)
                .mapToObj(action -> effect(action, CLEARLY))
                .toList());
        Set<Integer> leading = leaders.stream().map(ActionEffect::action).collect(Collectors.toSet());
        return Arrays.stream(actions)
                .filter(action -> {
                    ActionEffect atBest = effect(action, -CLEARLY);
                    return leading.contains(action) || leaders.stream().noneMatch(leader -> leader.dominates(atBest));
                })
                .toArray();
    }

    private ActionEffect effect(int action, double errors) {
        return ActionEffect.of(problem, 0, action, (history, same, position) -> missBound(action, position, errors));
    }

    /** Wilson's bound on the miss rate: the upper one for positive {@code errors}, the lower one for negative. */
    private double missBound(int action, int position, double errors) {
        double tries = experience.tries(0, action);
        double misses = experience.misses(action, position);
        double spread = Math.sqrt((tries == 0 ? 0 : misses * (tries - misses) / tries) + errors * errors / 4);
        return Math.min(1, Math.max(0, (misses + errors * errors / 2 + errors * spread) / (tries + errors * errors)));
    }

    /** Grades each user's transmissions by how often they were missed, with equally many in each grade. */
    public int[] grades(int[] actions) {
        int width = table.superposedUsers();
        return graded(
                table,
                Arrays.stream(actions)
                        .flatMap(action -> IntStream.range(action * width, (action + 1) * width))
                        .filter(at -> table.rate(at / width, at % width) > 0
                                && experience.misses(at / width, at % width) < experience.tries(0, at / width)),
                at -> missBound(at / width, at % width, CLEARLY));
    }

    static int[] graded(ActionTable table, IntStream transmissions, IntToDoubleFunction hardness) {
        int width = table.superposedUsers();
        int[] grades = new int[table.size() * width];
        Map<Integer, List<Integer>> byUser = transmissions
                .boxed()
                .sorted(Comparator.comparingDouble(hardness::applyAsDouble))
                .collect(Collectors.groupingBy(at -> table.user(at / width, at % width)));
        for (List<Integer> easiestFirst : byUser.values()) {
            for (int rank = 0; rank < easiestFirst.size(); rank++) {
                grades[easiestFirst.get(rank)] = 1 + rank * History.GRADES / easiestFirst.size();
            }
        }
        return grades;
    }
}
