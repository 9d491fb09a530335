package org.nomarl.solver.internal.rules;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.choice.Matching;
import org.nomarl.solver.internal.rules.LinkBudget.Option;
import org.nomarl.solver.internal.rules.LinkBudget.Section;

/** One slot as a scheduler sees it. A transmission's merit is its weighted expected packets less its cost of power. */
final class SlotView {
    /** Chooses a transmission for the user that serves only {@code free} users, or null if there is none. */
    interface Chooser {
        @Nullable
        Option choose(int user, long free);
    }

    private static final double TURN_WEIGHT = 30;

    /** The weight of SNR headroom in the merit. It breaks ties, and lets a doubtful transmission beat silence. */
    private static final double TIE_BREAK = 1e-9;

    private static final double MOST_HEADROOM_DB = 200;

    /** The entries of the tabulated logistic {@code CURVE} per {@code softnessDb} of headroom. */
    private static final double CURVE_STEPS = 16;

    private static final double[] CURVE = IntStream.range(-256, 256)
            .mapToDouble(step -> 1 / (1 + Math.exp(-step / CURVE_STEPS)))
            .toArray();

    final double[] weights;
    final Demands.Pending pending;

    /** Bit masks: {@code active} users have something to receive, and {@code pressing} ones have priority. */
    long active;

    long pressing;

    private final LinkBudget budget;
    private final SchedulerSettings settings;
    private final int[] wanted;
    private final double[] snrsDb;
    private final double[] snrs;
    private final double stepsPerDb;

    SlotView(LinkBudget budget, SchedulerSettings settings, State state) {
        this.budget = budget;
        this.settings = settings;
        Problem problem = budget.problem;
        int users = problem.users().size();
        stepsPerDb = CURVE_STEPS / settings.softnessDb();
        weights = new double[users];
        pending = budget.demands.in(state, user -> settings.priorities()[user]);
        wanted = pending.packets();
        snrsDb = new double[users];
        snrs = new double[users];
        for (int user = 0; user < users; user++) {
            double expected = budget.expectedSnrDb(state, user);
            snrsDb[user] = expected - settings.marginsDb()[user];
            snrs[user] = budget.interferes ? Decibels.toLinear(expected) : 0;
            weights[user] = budget.demands.importance(user);
        }
        for (int user : budget.floored) {
            boolean turn = SchedulerSettings.hasTurn(problem, user, state.slotsLeft(), settings.turns());
            weights[user] = turn ? TURN_WEIGHT : weights[user];
            pressing |= turn ? 1L << user : 0;
        }
        for (UserProcess process : problem.processes()) {
            int user = process.user();
            double own = pending.slotsNeeded()[user];
            boolean urgent = own > 0;
            if (pending.staleness()[user] > 0) {
                weights[user] =
                        (urgent ? settings.urgentWeight() : settings.relaxedWeight()) * pending.staleness()[user];
            } else {
                urgent = urgent
                        && budget.demands.spareSlots(pending, user, own, pending.slotsNeeded())
                                <= settings.spareSlots();
                weights[user] *= settings.priorities()[user]
                        * (urgent ? settings.urgentWeight() * own : settings.relaxedWeight());
                snrsDb[user] -= urgent ? settings.urgentMarginDb() : 0;
            }
            pressing |= urgent ? 1L << user : 0;
        }
        for (int user = 0; user < users; user++) {
            active |= wanted[user] > 0 ? 1L << user : 0;
        }
    }

    /** The transmission's merit. On an uplink, a signal that fails remains as interference for the later ones. */
    double merit(Option option) {
        double merit = 0;
        double allDecoded = 1;
        for (Signal signal : option.signals()) {
            int user = signal.user();
            double headroom = headroomDb(option, signal, true);
            double success = successAt(headroom);
            if (budget.interferes) {
                double spoilt = allDecoded == 1 ? 0 : (1 - allDecoded) * successAt(headroomDb(option, signal, false));
                allDecoded *= success;
                success = allDecoded + spoilt;
            }
            merit += wanted[user] == 0
                    ? -TIE_BREAK
                    : weights[user]
                            * (Math.min(wanted[user], signal.rate()) * success
                                    + TIE_BREAK * (MOST_HEADROOM_DB + headroom));
            merit -= settings.powerPrice() * signal.power();
        }
        return merit;
    }

    private double headroomDb(Option option, Signal signal, boolean cancelled) {
        double headroom = snrsDb[signal.user()]
                - budget.neededDb(signal)
                - (budget.interferes ? budget.noiseRiseDb(option, signal, snrs, cancelled) : 0);
        return headroom > -MOST_HEADROOM_DB ? headroom : -MOST_HEADROOM_DB;
    }

    /** The success probability that the scheduler assumes. */
    double successAt(double headroomDb) {
        if (settings.softnessDb() == 0) {
            return headroomDb >= 0 ? 1 : 0;
        }
        double place = headroomDb * stepsPerDb + CURVE.length / 2.0;
        if (place <= 0 || place >= CURVE.length - 1) {
            return CURVE[place <= 0 ? 0 : CURVE.length - 1];
        }
        int below = (int) place;
        return CURVE[below] + (place - below) * (CURVE[below + 1] - CURVE[below]);
    }

    /** The best transmission that serves this user and only {@code allowed} ones; null if none has positive merit. */
    @Nullable
    Option best(int user, long allowed) {
        return best(budget.holding[user], allowed);
    }

    /** The user's best transmission among the {@code preferred} users or, failing that, the {@code allowed} ones. */
    @Nullable
    Option bestPreferring(int user, long preferred, long allowed) {
        Option best = best(user, preferred);
        return best == null ? best(user, allowed) : best;
    }

    private @Nullable Option best(Section[] sections, long allowed) {
        Option best = null;
        double most = 0;
        for (Section section : sections) {
            if ((section.served() & ~allowed) == 0) {
                for (Option option : section.options()) {
                    double merit = merit(option);
                    if (merit > most) {
                        most = merit;
                        best = option;
                    }
                }
            }
        }
        return best;
    }

    /** The merit of serving the user alone or, if that is not possible, a tiny multiple of its weight. */
    double alone(int user) {
        Option best = best(user, 1L << user);
        return best == null ? weights[user] * TIE_BREAK : merit(best);
    }

    /** The user in the bit mask with the highest {@code figure}, the first among equals; −1 if the mask is empty. */
    static int highest(long users, IntToDoubleFunction figure) {
        int best = -1;
        for (long rest = users; rest != 0; rest &= rest - 1) {
            int user = Long.numberOfTrailingZeros(rest);
            best = best < 0 || figure.applyAsDouble(user) > figure.applyAsDouble(best) ? user : best;
        }
        return best;
    }

    /** Fills the subchannels in turn: {@code next} picks a remaining user, and {@code chooser} its transmission. */
    JointAction fill(LongToIntFunction next, Chooser chooser) {
        IntArrayList sent = new IntArrayList(budget.problem.subchannels());
        long free = -1;
        for (long left = active; left != 0 && sent.size() < budget.problem.subchannels(); ) {
            int user = next.applyAsInt(left);
            left &= ~(1L << user);
            Option chosen = chooser.choose(user, free);
            if (chosen != null) {
                sent.add(chosen.sent().number());
                free &= ~chosen.sent().served();
                left &= free;
            }
        }
        return action(sent.toArray());
    }

    /**
     * Gives each subchannel to the urgent user with the highest {@code index}, and its other positions to whoever adds
     * most merit. Once nobody is urgent, the next user in that order must have more merit than the throughput users.
     */
    JointAction inOrderOf(IntToDoubleFunction index) {
        long ranked = budget.problem.processes().stream()
                .mapToLong(process -> 1L << process.user())
                .sum();
        double[] alone = new double[weights.length];
        Arrays.setAll(alone, user -> (ranked >>> user & 1) == 0 ? alone(user) : 0);
        return fill(
                left -> {
                    if ((left & pressing & ranked) != 0) {
                        return highest(left & pressing & ranked, index);
                    }
                    int next = highest(left & ranked, index);
                    int rival = highest(left & ~ranked, user -> alone[user]);
                    return rival < 0 || (next >= 0 && alone(next) > alone[rival]) ? next : rival;
                },
                (user, free) -> bestPreferring(user, free & active, free));
    }

    /** Maximises the total merit: by a matching for up to {@code mostMatchedUsers} users, and greedily for more. */
    JointAction highestMerit(int mostMatchedUsers) {
        if (weights.length > mostMatchedUsers) {
            double[] alone = IntStream.range(0, weights.length)
                    .mapToDouble(user -> wanted[user] == 0 ? 0 : alone(user))
                    .toArray();
            return fill(
                    left -> highest(left, user -> alone[user]),
                    (user, free) -> bestPreferring(user, free & active, free));
        }
        if (budget.problem.subchannels() == 1) {
            Option best = best(budget.sections, -1);
            return budget.problem.action(
                    best == null ? budget.quietest : best.sent().number());
        }
        Matching matching = Matching.cleared(budget.problem.subchannels());
        for (Section section : budget.sections) {
            Option best = section.options()[0];
            double most = 0;
            for (Option option : section.options()) {
                double merit = merit(option);
                best = merit > most ? option : best;
                most = merit > most ? merit : most;
            }
            matching.offerNew(section.served(), most, best.sent().number());
        }
        return action(matching.best());
    }

    private JointAction action(int[] sent) {
        return sent.length == 0 && budget.problem.subchannels() == 1
                ? budget.problem.action(budget.quietest)
                : budget.problem.jointAction(sent);
    }
}
