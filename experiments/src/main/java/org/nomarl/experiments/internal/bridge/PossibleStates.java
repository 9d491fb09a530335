package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Policy;

/**
 * The queues and ages that can occur in each slot. A table also has entries for the others, such as an age of 0 or an
 * overdue message. Their observations make no sense, so a foreign policy is not asked about them.
 */
final class PossibleStates {
    private final Problem problem;

    /** {@code [index among the evolving processes][slots left]}. */
    private final BitSet[][] possible;

    private PossibleStates(Problem problem) {
        this.problem = problem;
        possible = problem.evolving().stream().map(this::bySlot).toArray(BitSet[][]::new);
    }

    /** The policy to make a table from: the same in every state that can occur, and action 0 in the others. */
    static Policy onlyIn(Problem problem, Policy policy) {
        if (problem.evolving().isEmpty() || policy.isRandomized() || !StateSpace.fits(problem)) {
            return policy;
        }
        PossibleStates states = new PossibleStates(problem);
        return (JointPolicy) (asked, histories) -> states.choose(policy, asked);
    }

    private BitSet[] bySlot(UserProcess process) {
        List<Integer> rates = problem.users().get(process.user()).rates();
        BitSet[] states = new BitSet[problem.slots() + 1];
        BitSet afterstates = new BitSet();
        afterstates.set(process.start());
        for (int slotsLeft = problem.slots(); slotsLeft > 0; slotsLeft--) {
            BitSet reached = new BitSet();
            for (int after : afterstates.stream().toArray()) {
                process.forEachNext(after, slotsLeft, (state, probability) -> reached.set(state));
            }
            states[slotsLeft] = reached;
            afterstates.clear();
            afterstates.or(reached);
            reached.stream()
                    .forEach(state -> rates.forEach(rate -> afterstates.set(process.afterDelivery(state, rate))));
        }
        return states;
    }

    private boolean contains(State state) {
        return IntStream.range(0, possible.length)
                .allMatch(at -> possible[at][state.slotsLeft()].get(
                        state.of(problem.evolving().get(at))));
    }

    private JointAction[] choose(Policy policy, State[] states) {
        int[] places = IntStream.range(0, states.length)
                .filter(at -> contains(states[at]))
                .toArray();
        JointAction[] answers = policy.choose(
                problem,
                Arrays.stream(places).mapToObj(at -> states[at]).toArray(State[]::new),
                new int[places.length]);
        JointAction[] actions = new JointAction[states.length];
        Arrays.fill(actions, problem.action(0));
        for (int at = 0; at < places.length; at++) {
            actions[places[at]] = answers[at];
        }
        return actions;
    }
}
