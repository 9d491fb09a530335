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
 * The transition model: the probability of each set of acknowledgements, given an action, a history and a context. The
 * passes treat the channel's true model and one estimated from counts alike. Transmissions on different subchannels
 * serve different users, so they are independent. An instance caches its answers and is not thread-safe.
 */
public final class AckModel {
    /** Supplies the probabilities. A downlink uses {@code misses} and {@code patterns}, an uplink only the latter. */
    public interface Source {
        /** The signal's error probability: one entry or, if reported late, one per {@link TransitionMatrix#targets move}. */
        double[] misses(Signal signal, int history, int context);

        /** Whether the user's next context is correlated with this slot's decoding, as a delayed report is. */
        default boolean isReportedLate(int user) {
            return false;
        }

        /**
         * The probability of each pattern of acknowledgements, given each served user's context or, if that user is
         * reported late, its next context. The array is empty where users decode independently.
         */
        default double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
            return new double[0];
        }
    }

    /** With more combinations of late reports than this, testing an uplink's actions for dominance is too slow. */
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

    /** A model with one context, from a {@link ChainRule}. On a downlink no signal is conditioned on another. */
    public static AckModel of(Problem problem, ChainRule.Links links) {
        return new AckModel(problem, History.none(), Contexts.one(problem), new Source() {
            @Override
            public double[] misses(Signal signal, int history, int context) {
                return new double[] {links.miss(signal, 0, 0)};
            }

            @Override
            public double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
                return problem.isUplink() ? ChainRule.patterns(transmission, links) : new double[0];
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

    /** Whether {@link #effect effects} are cheap to compare, as listing actions on several subchannels requires. */
    public boolean canCompare() {
        return !problem.isUplink() || contexts.combinations(lateUsers) <= MOST_COMPARED_MOVES;
    }

    /** The error probabilities after the history numbered {@code code}, in a joint context. */
    private Effect.Misses misses(int code, int joint) {
        return problem.isUplink() ? new UplinkMisses(code, joint) : new DownlinkMisses(code, joint);
    }

    private final class DownlinkMisses implements Effect.Misses {
        private final int code;
        private final int joint;

        DownlinkMisses(int code, int joint) {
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

    private final class UplinkMisses implements Effect.Misses {
        private final int code;
        private final int joint;

        UplinkMisses(int code, int joint) {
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
                    (next, probability) -> missed[0] += probability * signal.missedIn(patterns(sent, code, next)));
            return Math.min(1, missed[0]);
        }

        /** An error is correlated with the partners' next reports too, so all late users' moves are listed. */
        @Override
        public double[] byMove(Signal signal) {
            DoubleArrayList misses = new DoubleArrayList();
            contexts.forEachMove(
                    joint,
                    canCompare() ? lateUsers : 0,
                    (next, probability) ->
                            misses.add(signal.missedIn(patterns(problem.transmissionOf(signal), code, next))));
            return misses.toArray();
        }

        @Override
        public double ofBoth(Signal first, Signal second) {
            return lateUsers != 0
                    ? Double.NaN
                    : ChainRule.total(
                            patterns(problem.transmissionOf(first), code, joint), first.bit() | second.bit(), 0);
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

    /** The expected {@link Measures} of one slot under the action. The array is cached and must not be changed. */
    public double[] means(JointAction action, int code, int joint) {
        long key = key(places.placeOf(action), action.served(), code, joint);
        double[] means = knownMeans.get(key);
        if (means == null) {
            means = newMeans(action, code, joint);
            knownMeans.put(key, means);
        }
        return means;
    }

    /** Computes {@link #means} without caching them. */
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

    /** Whether the signal's acknowledgement affects the next state or history. */
    private boolean tells(Signal signal) {
        return signal.isReliable() || history.slots() > 0;
    }

    /** A cache key for an action and a history. It includes only the contexts of {@code users}, a bit mask. */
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
            contexts.forEachMove(joint, sent.served() & lateUsers, (next, probability) -> {
                for (int pattern = 0; pattern <= bits; pattern++) {
                    tied.add(
                            sent.acks(pattern),
                            next - joint,
                            probability * ChainRule.total(patterns(sent, code, next), bits, pattern));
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
        TransitionMatrix moves = contexts.moves(signal.user());
        double[] misses = source.misses(signal, code, context);
        Outcomes.Builder own = new Outcomes.Builder();
        for (int move = 0; move < misses.length; move++) {
            int shift = late ? (moves.targets(context)[move] - context) * contexts.stride(signal.user()) : 0;
            double probability = late ? moves.probabilities(context)[move] : 1;
            own.add(0, shift, probability * misses[move]);
            own.add(user, shift, probability * (1 - misses[move]));
        }
        return own.build(user & lateUsers);
    }
}
