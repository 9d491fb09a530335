package org.nomarl.solver.internal.rules;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.internal.choice.Matching;

/** One slot as a scheduler sees it: who wants what, how much that counts, and what each transmission would probably deliver. */
final class SlotView {
    private static final double TURN_WEIGHT = 30;

    /** Among equals it prefers headroom for the packets that count most, so a doubtful transmission still beats none. */
    private static final double TIE_BREAK = 1e-9;

    private static final double MOST_HEADROOM_DB = 200;

    /** The logistic curve, in so many steps to a width. */
    private static final double CURVE_STEPS = 16;

    private static final double[] CURVE = IntStream.range(-256, 256)
            .mapToDouble(step -> 1 / (1 + Math.exp(-step / CURVE_STEPS)))
            .toArray();

    final double[] weights;
    final int[] wanted;

    /** The users who have something to receive, and those of them who are put first. */
    long active;

    long pressing;

    private final LinkBudget budget;
    private final Knobs knobs;
    private final double[] snrsDb;
    private final double[] snrs;

    SlotView(LinkBudget budget, Knobs knobs, State state) {
        this.budget = budget;
        this.knobs = knobs;
        Problem problem = budget.problem;
        int users = problem.users().size();
        weights = new double[users];
        wanted = new int[users];
        snrsDb = new double[users];
        snrs = new double[users];
        double slotsNeeded = 0;
        for (int user = 0; user < users; user++) {
            double expected = budget.expectedSnrDb(state, user);
            snrsDb[user] = expected - knobs.marginsDb()[user];
            snrs[user] = problem.isUplink() ? Decibels.toLinear(expected) : 0;
            wanted[user] = problem.users().get(user).maxRate();
            boolean turn = Knobs.hasTurn(problem, user, state.slotsLeft(), knobs.turns());
            weights[user] = turn ? TURN_WEIGHT : 1;
            pressing |= turn ? 1L << user : 0;
        }
        for (Payload payload : problem.reliable()) {
            wanted[payload.user()] = payload.isOpen(state) ? state.backlog(payload.index()) : 0;
            slotsNeeded += payload.slotsNeeded(wanted[payload.user()]);
        }
        for (Payload payload : problem.reliable()) {
            int own = payload.slotsNeeded(wanted[payload.user()]);
            boolean urgent = own > 0
                    && state.slotsLeft() - Math.max(own, slotsNeeded / problem.subchannels()) <= knobs.spareSlots();
            weights[payload.user()] = urgent ? knobs.urgentWeight() * own : knobs.relaxedWeight();
            snrsDb[payload.user()] -= urgent ? knobs.urgentMarginDb() : 0;
            pressing |= urgent ? 1L << payload.user() : 0;
        }
        for (int user = 0; user < users; user++) {
            active |= wanted[user] > 0 ? 1L << user : 0;
        }
    }

    double worth(Transmission sent) {
        double worth = 0;
        for (int at = 0; at < sent.signals().size(); at++) {
            Signal signal = sent.signals().get(at);
            int user = signal.user();
            double headroom = Math.max(-MOST_HEADROOM_DB, snrsDb[user] - budget.neededDb(sent, signal, snrs));
            double chance = knobs.softnessDb() == 0 ? headroom >= 0 ? 1 : 0 : chance(headroom / knobs.softnessDb());
            worth += wanted[user] == 0
                    ? -TIE_BREAK
                    : weights[user]
                            * (Math.min(wanted[user], signal.rate()) * chance
                                    + TIE_BREAK * (MOST_HEADROOM_DB + headroom));
            worth -= knobs.powerPrice() * signal.power();
        }
        return worth;
    }

    private static double chance(double widths) {
        double place = Math.max(0, Math.min(CURVE.length - 1.001, widths * CURVE_STEPS + CURVE.length / 2.0));
        return CURVE[(int) place] + (place - (int) place) * (CURVE[(int) place + 1] - CURVE[(int) place]);
    }

    /** The best transmission that serves this user and none but the allowed ones, or all of those if it must; null if none is worth sending. */
    @Nullable
    Transmission best(int user, long allowed, boolean all) {
        Transmission best = null;
        double most = 0;
        for (LinkBudget.Section section : budget.holding.get(user)) {
            for (int at = 0;
                    (all ? section.served() == allowed : (section.served() & ~allowed) == 0)
                            && at < section.sent().length;
                    at++) {
                double worth = worth(section.sent()[at]);
                if (worth > most) {
                    most = worth;
                    best = section.sent()[at];
                }
            }
        }
        return best;
    }

    /** What the user would get alone or, where it cannot be alone, at its weight. */
    double alone(int user) {
        Transmission best = best(user, 1L << user, true);
        return best == null ? weights[user] * TIE_BREAK : worth(best);
    }

    /** The one of these users with the highest figure, the first among equals; −1 without any. */
    static int highest(long users, IntToDoubleFunction figure) {
        int best = -1;
        for (long rest = users; rest != 0; rest &= rest - 1) {
            int user = Long.numberOfTrailingZeros(rest);
            best = best < 0 || figure.applyAsDouble(user) > figure.applyAsDouble(best) ? user : best;
        }
        return best;
    }

    /** Fills the subchannels in turn. Each time, the rule picks the next user out of those who are left, and then its transmission. */
    JointAction fill(LongToIntFunction next, BiFunction<Integer, Long, Optional<Transmission>> transmission) {
        IntArrayList sent = new IntArrayList();
        long free = -1;
        for (long left = active; left != 0 && sent.size() < budget.problem.subchannels(); ) {
            int user = next.applyAsInt(left);
            left &= ~(1L << user);
            Transmission chosen = transmission.apply(user, free).orElse(null);
            if (chosen != null) {
                sent.add(chosen.number());
                free &= ~chosen.served();
                left &= free;
            }
        }
        return action(sent.toArray());
    }

    /** The most worth in all: by a matching where transmissions are few, and otherwise around the best user, subchannel by subchannel. */
    JointAction mostWorth(int mostMatchedUsers) {
        if (weights.length > mostMatchedUsers) {
            double[] alone = IntStream.range(0, weights.length)
                    .mapToDouble(user -> wanted[user] == 0 ? 0 : alone(user))
                    .toArray();
            return fill(
                    left -> highest(left, user -> alone[user]),
                    (user, free) -> Optional.ofNullable(best(user, free & active, false))
                            .or(() -> Optional.ofNullable(best(user, free, false))));
        }
        Matching matching = Matching.cleared(budget.problem.subchannels());
        for (LinkBudget.Section section : budget.sections) {
            Transmission best = section.sent()[0];
            double most = 0;
            for (Transmission sent : section.sent()) {
                double worth = worth(sent);
                best = worth > most ? sent : best;
                most = worth > most ? worth : most;
            }
            matching.offerNew(section.served(), most, best.number());
        }
        return action(matching.best());
    }

    private JointAction action(int[] sent) {
        return sent.length == 0 && budget.problem.subchannels() == 1
                ? budget.problem.action(budget.quietest)
                : budget.problem.jointAction(sent);
    }
}
