package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nomarl.agents.internal.learner.WarmUp;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;

/**
 * Tries all remaining transmissions equally often, and after each pass eliminates the clearly dominated ones. With
 * features, a poor action may be best in some context, so it goes only if one of its signals is never acknowledged.
 */
public final class ExplorationPhase implements Episodes.Player {
    private static final int PASSES = 12;

    /** One action must beat another by this many standard errors on each side. */
    private static final double CLEARLY = 1.5;

    /** With features, a signal must have failed all of this many tries before its action is eliminated. */
    private static final int LEAST_TRIES = 150;

    private final Problem problem;
    private final AckCounts counts;
    private final Assumptions assumptions;
    private final UniformRandomProvider random;
    private int[] remaining;
    private int[] deck = {};
    private int dealt;

    public ExplorationPhase(AckCounts counts, Assumptions assumptions, UniformRandomProvider random) {
        this.counts = counts;
        this.assumptions = assumptions;
        this.random = random;
        problem = counts.problem();
        remaining = IntStream.range(0, problem.actionCount()).toArray();
    }

    /** Plays {@code count} episodes into the counts, and returns the actions that remain. */
    public int[] run(Episodes episodes, long count, boolean drop) {
        for (int pass = 0; pass < PASSES; pass++) {
            episodes.play(count * (pass + 1) / PASSES - count * pass / PASSES, this);
            assumptions.judge(true);
            if (drop) {
                remaining = withoutUnheard();
                remaining = counts.hasFeatures() ? remaining : withoutDominated();
            }
        }
        return remaining;
    }

    @Override
    public JointAction[] act(State[] states, int[] histories) {
        JointAction[] actions = new JointAction[states.length];
        Arrays.setAll(actions, lane -> problem.sent(subchannel -> deal()));
        // The deck is dealt in lane order, so without a shuffle its last actions would fall to the same few lanes.
        return ArraySampler.shuffle(random, actions);
    }

    private int deal() {
        if (dealt == deck.length) {
            deck = ArraySampler.shuffle(random, remaining.clone());
            dealt = 0;
        }
        return deck[dealt++];
    }

    @Override
    public void see(Slot slot) {
        assumptions.see(slot, counts);
        counts.see(slot);
    }

    private Stream<JointAction> actions() {
        return Arrays.stream(remaining).mapToObj(problem::action);
    }

    /** Drops actions with a signal that is never acknowledged, where sending that user nothing is an option. */
    private int[] withoutUnheard() {
        double[] surelyDelivered = new double[problem.users().size()];
        actions()
                .forEach(action -> action.signals()
                        .forEach(signal -> surelyDelivered[signal.user()] = Math.max(
                                surelyDelivered[signal.user()], signal.rate() * (1 - missBound(signal, CLEARLY)))));
        int[] heard = actions()
                .filter(action -> action.signals().stream()
                        .noneMatch(signal ->
                                problem.users().get(signal.user()).rates().contains(0)
                                        && counts.misses(signal) == counts.tries(signal)
                                        && (counts.hasFeatures()
                                                ? counts.tries(signal) >= LEAST_TRIES
                                                : signal.rate() * (1 - missBound(signal, -2 * CLEARLY))
                                                        < surelyDelivered[signal.user()])))
                .mapToInt(JointAction::number)
                .toArray();
        return heard.length > 0 ? heard : remaining;
    }

    private int[] withoutDominated() {
        List<Effect> leaders = Effect.undominated(
                actions().map(action -> effect(action, CLEARLY)).toList());
        Set<Integer> leading =
                leaders.stream().map(leader -> leader.action().number()).collect(Collectors.toSet());
        return actions()
                .filter(action -> leading.contains(action.number())
                        || !effect(action, -CLEARLY).isDominatedByAny(leaders))
                .mapToInt(JointAction::number)
                .toArray();
    }

    private Effect effect(JointAction action, double z) {
        return new Effect(problem, action, signal -> missBound(signal, z)).asPartOf(problem);
    }

    /** Returns Wilson's (1927) score bound on the error probability: upper for positive z, lower for negative. */
    private double missBound(Signal signal, double z) {
        double tries = counts.tries(signal);
        double misses = counts.misses(signal);
        double spread = Math.sqrt((tries == 0 ? 0 : misses * (tries - misses) / tries) + z * z / 4);
        return Math.min(1, Math.max(0, (misses + z * z / 2 + z * spread) / (tries + z * z)));
    }

    /** Grades the remaining signals by their error probabilities, for the history of a learner with memory. */
    public int[] grades() {
        Map<Signal, Double> hardness = new LinkedHashMap<>();
        actions()
                .forEach(action -> action.signals().stream()
                        .filter(signal -> counts.misses(signal) < counts.tries(signal))
                        .forEach(signal -> hardness.put(signal, missBound(signal, CLEARLY))));
        return WarmUp.graded(problem, hardness);
    }
}
