package org.nomarl.models.internal.choice;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;

/**
 * How a learner that scores choices builds an action from them: at once, where a choice is a transmission, or in
 * {@link StepwiseParts steps}. Every choice has an output, and those that a draft does not allow are masked.
 */
public interface Parts {
    /** A bound on the choices. */
    int choices();

    /** Those that may follow, in ascending order; not to be changed. */
    int[] offered(PartialAction partial);

    PartialAction after(PartialAction partial, int choice);

    /** The choices that make up this action; none where it cannot be built. */
    int[] choicesOf(JointAction action);

    /** How many of a network's inputs describe a draft. */
    default int inputs() {
        return 0;
    }

    default void encode(PartialAction partial, float[] into, int offset) {}

    /** Each part is drawn evenly. */
    default JointAction any(UniformRandomProvider random) {
        return build((partial, offered) -> random.nextInt(offered.length));
    }

    /** Completes one action, asking at each step for a place among the choices on offer. */
    default JointAction build(ToIntBiFunction<PartialAction, int[]> choosing) {
        for (PartialAction partial = PartialAction.EMPTY; ; ) {
            int[] offered = offered(partial);
            partial = after(partial, offered[choosing.applyAsInt(partial, offered)]);
            JointAction whole = partial.action();
            if (whole != null) {
                return whole;
            }
        }
    }

    /** Completes an action in each lane. Each turn asks for the next choice of all the lanes that are not done. */
    default JointAction[] buildAll(int lanes, BiFunction<int[], PartialAction[], int[]> choosing) {
        JointAction[] actions = new JointAction[lanes];
        int[] open = IntStream.range(0, lanes).toArray();
        PartialAction[] drafts = new PartialAction[lanes];
        Arrays.fill(drafts, PartialAction.EMPTY);
        while (open.length > 0) {
            int[] choices = choosing.apply(open, drafts);
            int left = 0;
            for (int at = 0; at < open.length; at++) {
                PartialAction longer = after(drafts[at], choices[at]);
                JointAction whole = longer.action();
                if (whole != null) {
                    actions[open[at]] = whole;
                } else {
                    drafts[left] = longer;
                    open[left++] = open[at];
                }
            }
            open = Arrays.copyOf(open, left);
            drafts = Arrays.copyOf(drafts, left);
        }
        return actions;
    }

    /** One choice among these transmissions, which are in ascending order. */
    static Parts whole(Problem problem, int[] actions) {
        int[] all = IntStream.range(0, actions.length).toArray();
        return new Parts() {
            @Override
            public int choices() {
                return actions.length;
            }

            @Override
            public int[] offered(PartialAction partial) {
                return all;
            }

            @Override
            public PartialAction after(PartialAction partial, int choice) {
                return partial.with(choice, problem.action(actions[choice]));
            }

            @Override
            public int[] choicesOf(JointAction action) {
                int choice = actions.length == problem.actionCount()
                        ? action.number()
                        : Arrays.binarySearch(actions, action.number());
                return choice < 0 ? new int[0] : new int[] {choice};
            }
        };
    }
}
