package org.nomarl.models.internal.choice;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;

/**
 * How a learner builds an action from choices: in one step, where a choice is a transmission, or in
 * {@link StepwiseParts several}. Every choice has a network output, masked where the partial action forbids it.
 */
public interface Parts {
    /** The number of choices, which are numbered from 0. */
    int choices();

    /** The choices that may follow, in ascending order. The array must not be changed. */
    int[] offered(PartialAction partial);

    PartialAction after(PartialAction partial, int choice);

    /** The choices that make up this action; none where it cannot be built. */
    int[] choicesOf(JointAction action);

    /** How many of a network's inputs describe the partial action. */
    default int inputs() {
        return 0;
    }

    default void encode(PartialAction partial, float[] into, int offset) {}

    /** A random action, each of whose parts is drawn uniformly. */
    default JointAction any(UniformRandomProvider random) {
        return build((partial, offered) -> random.nextInt(offered.length));
    }

    /** Builds one action. At each step, {@code choosing} returns an index into the offered choices. */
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

    /** Builds an action per lane. At each step, {@code choosing} returns a choice for every unfinished lane. */
    default JointAction[] buildAll(int lanes, BiFunction<int[], PartialAction[], int[]> choosing) {
        JointAction[] actions = new JointAction[lanes];
        int[] open = IntStream.range(0, lanes).toArray();
        PartialAction[] partials = new PartialAction[lanes];
        Arrays.fill(partials, PartialAction.EMPTY);
        while (open.length > 0) {
            int[] choices = choosing.apply(open, partials);
            int left = 0;
            for (int at = 0; at < open.length; at++) {
                PartialAction longer = after(partials[at], choices[at]);
                JointAction whole = longer.action();
                if (whole != null) {
                    actions[open[at]] = whole;
                } else {
                    partials[left] = longer;
                    open[left++] = open[at];
                }
            }
            open = Arrays.copyOf(open, left);
            partials = Arrays.copyOf(partials, left);
        }
        return actions;
    }

    /** Builds an action in one step, by choosing among these transmission numbers, which must ascend. */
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
