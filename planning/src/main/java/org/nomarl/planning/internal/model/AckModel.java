package org.nomarl.planning.internal.model;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.models.History;
import org.nomarl.models.internal.Measures;
import org.nomarl.models.internal.actions.ActionList;
import org.nomarl.models.internal.choice.Effect;

/**
 * The chance of each set of acknowledgements, given an action, the history and the context. The channel gives the true law,
 * and counts from play or from a log give an estimate; the passes cannot tell which they have. Subchannels serve different
 * users, so their transmissions are independent. It serves one thread.
 */
public final class AckModel {
    /** Where the chances come from. A downlink is asked for both, and an uplink only for patterns. */
    public interface Source {
        /**
         * The chance that the signal is missed in its user's context: one number or, where the user is reported late, one given
         * each of its {@link Moves#targets moves}.
         */
        double[] misses(Signal signal, int history, int context);

        /** Whether the user's next context tells how a slot went, as when it is a report of that slot. */
        default boolean isReportedLate(int user) {
            return false;
        }

        /**
         * The chance of each pattern, given each served user's context or, where it is reported late, its next one. Empty where
         * users are independent.
         */
        default double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
            return new double[0];
        }
    }

    /** Beyond this many ways for late reports to come out, an uplink's actions are too costly to compare. */
    private static final double MOST_COMPARED_MOVES = 4096;

    private final Problem problem;
    private final History history;
    private final Contexts contexts;
    private final Source source;
    private final Measures measures;
    private final long lateUsers;
    private final ActionList places;
    private final LongObjectHashMap<Outcomes> knownOutcomes = new LongObjectHashMap<>();
    private final LongObjectHashMap<double[]> knownMeans = new LongObjectHashMap<>();
    private final LongObjectHashMap<double[]> knownPatterns = new LongObjectHashMap<>();

    public AckModel(Problem problem, History history, Contexts contexts, Source source) {
        this.problem = problem;
        this.history = history;
        this.contexts = contexts;
        this.source = source;
        measures = new Measures(problem);
        places = new ActionList(problem.subchannels() == 1);
        lateUsers = IntStream.range(0, problem.users().size())
                .filter(source::isReportedLate)
                .mapToLong(user -> 1L << user)
                .sum();
    }

    /** The law with one context, from a chain. On a downlink, users are independent and no link has any earlier signal. */
    public static AckModel of(Problem problem, Chain.Links links) {
        return new AckModel(problem, History.none(), Contexts.one(problem), new Source() {
            @Override
            public double[] misses(Signal signal, int history, int context) {
                return new double[] {links.miss(signal, 0, 0)};
            }

            @Override
            public double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
                return problem.isUplink() ? Chain.patterns(transmission, links) : new double[0];
            }
        });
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

    public Measures measures() {
        return measures;
    }

    /** Whether {@link #effect effects} can be compared at a fair cost. Actions on several subchannels cannot be listed otherwise. */
    public boolean canCompare() {
        return !problem.isUplink() || contexts.combinations(lateUsers) <= MOST_COMPARED_MOVES;
    }

    /** The chances of a miss after a history, in a joint context. */
    private Effect.Misses misses(int code, int joint) {
        return problem.isUplink() ? new Together(code, joint) : new Apart(code, joint);
    }

    private final class Apart implements Effect.Misses {
        private final int code;
        private final int joint;

        Apart(int code, int joint) {
            this.code = code;
            this.joint = joint;
        }

        @Override
        public double of(Signal signal) {
            double[] misses = byMove(signal);
            return (lateUsers >>> signal.user() & 1) != 0
                    ? contexts.moves(signal.user()).mean(contexts.of(joint, signal.user()), misses)
                    : misses[0];
        }

        @Override
        public double[] byMove(Signal signal) {
            return source.misses(signal, code, contexts.of(joint, signal.user()));
        }
    }

    private final class Together implements Effect.Misses {
        private final int code;
        private final int joint;

        Together(int code, int joint) {
            this.code = code;
            this.joint = joint;
        }

        @Override
        public double of(Signal signal) {
            Transmission sent = problem.transmissionOf(signal);
            double[] missed = new double[1];
            contexts.forEachMove(
                    joint,
                    sent.served() & lateUsers,
                    (next, chance) -> missed[0] += chance * signal.missedIn(patterns(sent, code, next)));
            return Math.min(1, missed[0]);
        }

        /** A miss tells of the partners' next reports too, and any user could be one. */
        @Override
        public double[] byMove(Signal signal) {
            DoubleArrayList misses = new DoubleArrayList();
            contexts.forEachMove(
                    joint,
                    canCompare() ? lateUsers : 0,
                    (next, chance) ->
                            misses.add(signal.missedIn(patterns(problem.transmissionOf(signal), code, next))));
            return misses.toArray();
        }

        @Override
        public double ofBoth(Signal first, Signal second) {
            return lateUsers != 0
                    ? Double.NaN
                    : Chain.total(patterns(problem.transmissionOf(first), code, joint), first.bit() | second.bit(), 0);
        }
    }

    private double[] patterns(Transmission sent, int code, int joint) {
        long key = key(sent.number(), sent.served(), code, joint);
        double[] patterns = knownPatterns.get(key);
        if (patterns == null) {
            patterns = source.patterns(sent, code, user -> contexts.of(joint, user));
            knownPatterns.put(key, patterns);
        }
        return patterns;
    }

    public Effect effect(JointAction action, int code, int joint) {
        return new Effect(problem, action, misses(code, joint));
    }

    /** The means of the action's {@link Measures}; not to be changed. */
    public double[] means(JointAction action, int code, int joint) {
        long key = key(places.placeOf(action), action.served(), code, joint);
        double[] means = knownMeans.get(key);
        if (means == null) {
            means = newMeans(action, code, joint);
            knownMeans.put(key, means);
        }
        return means;
    }

    /** The same without keeping them. */
    public double[] newMeans(JointAction action, int code, int joint) {
        Effect.Misses misses = misses(code, joint);
        double[] means = new double[measures.size()];
        measures.addSlot(means);
        for (Signal signal : action.signals()) {
            measures.addSignal(signal, misses.of(signal), means);
        }
        return means;
    }

    public Outcomes outcomes(JointAction action, int code, int joint) {
        long telling = 0;
        for (int at = 0; at < action.signals().size(); at++) {
            telling |= tells(action.signals().get(at))
                    ? 1L << action.signals().get(at).user()
                    : 0;
        }
        long key = key(places.placeOf(action), problem.isUplink() ? action.served() : telling, code, joint);
        Outcomes outcomes = knownOutcomes.get(key);
        if (outcomes == null) {
            outcomes = Outcomes.SURE;
            for (Transmission sent : action.transmissions()) {
                outcomes = (sent.served() & telling) == 0
                        ? outcomes
                        : withOutcomes(outcomes, sent, sent.served() & telling, code, joint);
            }
            knownOutcomes.put(key, outcomes);
        }
        return outcomes;
    }

    /** Whether a signal's fate changes the next state or history. */
    private boolean tells(Signal signal) {
        return signal.isReliable() || history.slots() > 0;
    }

    /** It holds the contexts of just these users. */
    private long key(int place, long users, int code, int joint) {
        long key = ((long) place * history.size() + code) * contexts.size();
        for (long rest = joint == 0 ? 0 : users; rest != 0; rest &= rest - 1) {
            int user = Long.numberOfTrailingZeros(rest);
            key += (long) contexts.of(joint, user) * contexts.stride(user);
        }
        return key;
    }

    private Outcomes withOutcomes(Outcomes before, Transmission sent, long telling, int code, int joint) {
        if (problem.isUplink()
                || (Long.bitCount(telling) > 1 && contexts.size() == 1 && patterns(sent, code, joint).length > 0)) {
            int bits = sent.pattern(telling);
            Outcomes.Builder tied = new Outcomes.Builder();
            contexts.forEachMove(joint, sent.served() & lateUsers, (next, chance) -> {
                for (int pattern = 0; pattern <= bits; pattern++) {
                    tied.add(
                            sent.acks(pattern),
                            next - joint,
                            chance * Chain.total(patterns(sent, code, next), bits, pattern));
                }
            });
            return before.times(tied.build(sent.served() & lateUsers));
        }
        Outcomes outcomes = before;
        for (Signal signal : sent.signals()) {
            outcomes = tells(signal)
                    ? outcomes.times(outcomes(signal, code, contexts.of(joint, signal.user())))
                    : outcomes;
        }
        return outcomes;
    }

    private Outcomes outcomes(Signal signal, int code, int context) {
        long user = 1L << signal.user();
        boolean late = (user & lateUsers) != 0;
        Moves moves = contexts.moves(signal.user());
        double[] misses = source.misses(signal, code, context);
        Outcomes.Builder own = new Outcomes.Builder();
        for (int move = 0; move < misses.length; move++) {
            int shift = late ? (moves.targets(context)[move] - context) * contexts.stride(signal.user()) : 0;
            double chance = late ? moves.chances(context)[move] : 1;
            own.add(0, shift, chance * misses[move]);
            own.add(user, shift, chance * (1 - misses[move]));
        }
        return own.build(user & lateUsers);
    }
}
