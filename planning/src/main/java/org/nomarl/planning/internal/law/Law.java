package org.nomarl.planning.internal.law;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.Effect;

/**
 * The chance of each set of acknowledgements, given an action, the history and the context. The channel gives the true law,
 * and counts from play or from a log give an estimate; the passes cannot tell which they have. It serves one thread.
 */
public final class Law {
    /** Where the chances come from. */
    public interface Source {
        /**
         * The chance that the signal is missed in its user's context: one number or, where the user is reported late, one
         * given each of its {@link Moves#targets moves}.
         */
        double[] misses(Signal signal, int history, int context);

        /** Whether the user's next context tells how a slot went, as when it is a report of that slot. */
        default boolean isReportedLate(int user) {
            return false;
        }

        /** By pattern, how much likelier it is than if users were independent; empty where they are. */
        default double[] dependence(JointAction action, int history) {
            return new double[0];
        }
    }

    private final Problem problem;
    private final History history;
    private final Contexts contexts;
    private final Source source;
    private final LongObjectHashMap<Outcomes> knownOutcomes = new LongObjectHashMap<>();
    private final LongObjectHashMap<double[]> knownMeans = new LongObjectHashMap<>();

    public Law(Problem problem, History history, Contexts contexts, Source source) {
        this.problem = problem;
        this.history = history;
        this.contexts = contexts;
        this.source = source;
    }

    /** The law of independent users with one context. */
    public static Law of(Problem problem, History history, Effect.Misses misses) {
        return new Law(
                problem, history, Contexts.one(problem), (signal, code, context) -> new double[] {misses.of(signal)});
    }

    public Problem problem() {
        return problem;
    }

    public History history() {
        return history;
    }

    public Contexts contexts() {
        return contexts;
    }

    /** The chances of a miss after a history, in a joint context. */
    private Effect.Misses misses(int code, int joint) {
        return new Effect.Misses() {
            @Override
            public double of(Signal signal) {
                double[] misses = byMove(signal);
                if (!source.isReportedLate(signal.user())) {
                    return misses[0];
                }
                double[] chances = contexts.moves(signal.user()).chances(contexts.of(joint, signal.user()));
                double missed = 0;
                double total = 0;
                for (int move = 0; move < chances.length; move++) {
                    missed += chances[move] * misses[move];
                    total += chances[move];
                }
                return missed / total;
            }

            @Override
            public double[] byMove(Signal signal) {
                return source.misses(signal, code, contexts.of(joint, signal.user()));
            }
        };
    }

    public Effect effect(JointAction action, int code, int joint) {
        return new Effect(problem, action, misses(code, joint));
    }

    /** The action's mean reward, and then its mean cost under each limit; not to be changed. */
    public double[] means(JointAction action, int code, int joint) {
        long key = key(action, code, joint, true);
        double[] means = knownMeans.get(key);
        if (means == null) {
            means = effect(action, code, joint).means();
            knownMeans.put(key, means);
        }
        return means;
    }

    public Outcomes outcomes(JointAction action, int code, int joint) {
        long key = key(action, code, joint, false);
        Outcomes outcomes = knownOutcomes.get(key);
        if (outcomes == null) {
            outcomes = list(action, code, joint);
            knownOutcomes.put(key, outcomes);
        }
        return outcomes;
    }

    /** Whether a signal's fate changes the next state or history. */
    private boolean tells(Signal signal) {
        return signal.isReliable() || history.slots() > 0;
    }

    /** It holds the contexts of just the users who are sent a signal or, if not {@code everySignal}, one that tells. */
    private long key(JointAction action, int code, int joint, boolean everySignal) {
        long key = ((long) code * problem.actionCount() + action.number()) * contexts.size();
        for (int at = 0; joint > 0 && at < action.signals().size(); at++) {
            Signal signal = action.signals().get(at);
            key += everySignal || tells(signal)
                    ? (long) contexts.of(joint, signal.user()) * contexts.stride(signal.user())
                    : 0;
        }
        return key;
    }

    private Outcomes list(JointAction action, int code, int joint) {
        Effect.Misses misses = misses(code, joint);
        Outcomes outcomes = new Outcomes(0, new int[1], new int[1], new double[] {1});
        int telling = 0;
        for (Signal signal : action.signals()) {
            if (tells(signal)) {
                outcomes = split(outcomes, signal, misses.byMove(signal), contexts.of(joint, signal.user()));
                telling |= signal.bit();
            }
        }
        if (Integer.bitCount(telling) > 1) {
            addDependence(outcomes, telling, source.dependence(action, code));
        }
        return outcomes;
    }

    /** Splits each outcome by one more signal's fate, and drops those without a chance. */
    private Outcomes split(Outcomes before, Signal signal, double[] misses, int context) {
        boolean late = source.isReportedLate(signal.user());
        Moves moves = contexts.moves(signal.user());
        int most = 2 * misses.length * before.chances().length;
        int[] patterns = new int[most];
        int[] shifts = new int[most];
        double[] chances = new double[most];
        int count = 0;
        for (int at = 0; at < most; at++) {
            int earlier = at / 2 / misses.length;
            int move = at / 2 % misses.length;
            boolean acknowledged = at % 2 == 1;
            patterns[count] = before.patterns()[earlier] | (acknowledged ? signal.bit() : 0);
            shifts[count] = before.shifts()[earlier]
                    + (late ? (moves.targets(context)[move] - context) * contexts.stride(signal.user()) : 0);
            chances[count] = before.chances()[earlier]
                    * (late ? moves.chances(context)[move] : 1)
                    * (acknowledged ? 1 - misses[move] : misses[move]);
            count += chances[count] > 0 ? 1 : 0;
        }
        return new Outcomes(
                before.movedUsers() | (late ? 1L << signal.user() : 0),
                Arrays.copyOf(patterns, count),
                Arrays.copyOf(shifts, count),
                Arrays.copyOf(chances, count));
    }

    private static void addDependence(Outcomes outcomes, int telling, double[] dependence) {
        double[] chances = outcomes.chances();
        double total = 0;
        for (int at = 0; dependence.length > 0 && at < chances.length; at++) {
            for (int pattern = 0; pattern < dependence.length; pattern++) {
                chances[at] += (pattern & telling) == outcomes.patterns()[at] ? dependence[pattern] : 0;
            }
            chances[at] = Math.max(0, chances[at]);
            total += chances[at];
        }
        for (int at = 0; total > 0 && at < chances.length; at++) {
            chances[at] /= total;
        }
    }
}
