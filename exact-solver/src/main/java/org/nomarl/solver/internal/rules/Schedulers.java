package org.nomarl.solver.internal.rules;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.solver.internal.rules.LinkBudget.Option;

/** The usual baseline schedulers. All adapt their rates to the link, and give urgent reliable users priority. */
public final class Schedulers {
    private static final int MOST_MATCHED_USERS = 6;

    /** The factor on a second criterion, so that it only breaks the ties of the first. */
    private static final double TIE_BREAK = 1e-9;

    /** Max-weight divides by an assumed success probability, which it takes to be at least this. */
    private static final double LEAST_SUCCESS = 0.02;

    private Schedulers() {}

    private static JointPolicy byState(Function<State, JointAction> rule) {
        return (states, histories) -> Arrays.stream(states).map(rule).toArray(JointAction[]::new);
    }

    /** Maximises the weighted sum of expected packets in each slot. */
    public static JointPolicy linkAdaptation(LinkBudget budget, SchedulerSettings settings) {
        return byState(state -> new SlotView(budget, settings, state).highestMerit(MOST_MATCHED_USERS));
    }

    /** Earliest deadline first, among the deadlines that can still be met. Ties go to the higher weight. */
    public static JointPolicy earliestDeadlineFirst(LinkBudget budget, SchedulerSettings settings) {
        return byState(state -> {
            SlotView view = new SlotView(budget, settings, state);
            return view.inOrderOf(user ->
                    TIE_BREAK * Math.log1p(view.weights[user]) - view.pending.dues()[user]);
        });
    }

    /**
     * One priority order of largest debt first, whose debts are in the settings' priorities. Ties go to the earlier
     * deadline. With {@code byLeadTime}, each priority is divided by the slots until the user's deadline.
     */
    public static JointPolicy largestDebtFirst(LinkBudget budget, SchedulerSettings settings, boolean byLeadTime) {
        return byState(state -> {
            SlotView view = new SlotView(budget, settings, state);
            return view.inOrderOf(user -> {
                double due = Math.max(1, view.pending.dues()[user]);
                return settings.priorities()[user]
                        * budget.demands.importance(user)
                        / (byLeadTime ? due : 1 + TIE_BREAK * due);
            });
        });
    }

    /**
     * Max-weight for ages (Kadota and others, 2018). An update sent alone at the mean SNR has the merit {@code scale} ·
     * p · staleness², and staleness is proportional to √weight · age, so the user with most √(weight · p) · age wins.
     *
     * @param successes {@code [user]}, the success probability p
     * @param scale the merit of a sure update whose age equals its period; a throughput user's packet has 1
     */
    public static JointPolicy maxWeight(
            LinkBudget budget, SchedulerSettings settings, double[] successes, double scale) {
        Problem problem = budget.problem;
        int[] status = IntStream.range(0, successes.length)
                .filter(user -> problem.users().get(user).status())
                .toArray();
        double[] headroomsDb = Arrays.stream(status)
                .mapToDouble(user -> budget.meanHeadroomDb(user) - settings.marginsDb()[user])
                .toArray();
        return byState(state -> {
            SlotView view = new SlotView(budget, settings, state);
            for (int at = 0; at < status.length; at++) {
                int user = status[at];
                double staleness = view.pending.staleness()[user];
                view.weights[user] = scale
                        * staleness
                        * staleness
                        * successes[user]
                        / Math.max(LEAST_SUCCESS, view.successAt(headroomsDb[at]));
            }
            return view.highestMerit(MOST_MATCHED_USERS);
        });
    }

    /** The users who have something to receive take turns, {@code group} of them on each subchannel. */
    public static JointPolicy roundRobin(LinkBudget budget, SchedulerSettings settings, int group) {
        Problem problem = budget.problem;
        return byState(state -> {
            SlotView view = new SlotView(budget, settings, state);
            int count = Math.max(1, Long.bitCount(view.active));
            int first = (problem.slots() - state.slotsLeft()) * problem.subchannels() * group % count;
            IntToDoubleFunction priority = user -> (view.pressing >>> user & 1) * Long.SIZE * (1 + view.weights[user])
                    - Math.floorMod(Long.bitCount(view.active & ((1L << user) - 1)) - first, count);
            return view.fill(left -> SlotView.highest(left, priority), (user, free) -> {
                long members = 1L << user;
                for (int more = 1; more < group && (free & view.active & ~members) != 0; more++) {
                    members |= 1L << SlotView.highest(free & view.active & ~members, priority);
                }
                return view.bestPreferring(user, members, free);
            });
        });
    }

    /** The power splits available to a pair of users, each in decoding order. */
    public static List<List<Double>> pairShares(Problem problem) {
        return problem.powerSplits().stream()
                .map(split -> split.stream().filter(share -> share > 0).toList())
                .filter(shares -> shares.size() == 2)
                .flatMap(shares -> Stream.of(shares, List.of(shares.get(1), shares.get(0))))
                .distinct()
                .sorted(Comparator.comparingDouble(shares -> shares.get(0) - shares.get(1)))
                .toList();
    }

    /** The link budget of a scheduler with fixed power allocation, whose pairs always get these shares. */
    public static LinkBudget withFixedShares(Scenario scenario, List<Double> shares) {
        return new LinkBudget(
                scenario,
                sent -> sent.signals().size() == 1
                        || sent.signals().stream().map(Signal::power).toList().equals(shares));
    }

    /** Pairs the strongest waiting user with the weakest, and so on inwards, and serves the pairs of highest merit. */
    public static JointPolicy nearFar(LinkBudget fixed, SchedulerSettings settings) {
        return byState(state -> {
            SlotView view = new SlotView(fixed, settings, state);
            @Nullable Option[] ofUser = new Option[view.weights.length];
            double[] merits = new double[view.weights.length];
            for (long left = view.active; left != 0; ) {
                int far = SlotView.highest(left, user -> -fixed.meanSnrDb(state, user));
                int near = SlotView.highest(left & ~(1L << far), user -> fixed.meanSnrDb(state, user));
                long pair = 1L << far | (near < 0 ? 0 : 1L << near);
                for (long rest = pair; rest != 0; rest &= rest - 1) {
                    int user = Long.numberOfTrailingZeros(rest);
                    Option best = view.best(user, pair);
                    ofUser[user] = best;
                    merits[user] = best == null ? 0 : view.merit(best);
                }
                left &= ~pair;
            }
            return view.fill(left -> SlotView.highest(left, user -> merits[user]), (user, free) -> {
                Option own = ofUser[user];
                return own != null && (own.sent().served() & ~free) == 0 ? own : null;
            });
        });
    }

    /**
     * Proportional fair scheduling (Viswanath, Tse and Laroia, 2002) over {@code window} slots. Its moving averages of
     * each user's packets are not part of the state, so it is a player and not a policy.
     */
    public static Episodes.Player proportionalFair(LinkBudget budget, SchedulerSettings settings, double window) {
        int users = budget.problem.users().size();
        return new Episodes.Player() {
            private double[][] means = {};

            @Override
            public void begin(int lanes) {
                means = new double[lanes][users];
                Arrays.stream(means).forEach(own -> Arrays.fill(own, 2.0 * budget.problem.subchannels() / users));
            }

            @Override
            public JointAction[] act(State[] states, int[] histories) {
                return IntStream.range(0, states.length)
                        .mapToObj(lane -> {
                            SlotView view = new SlotView(budget, settings, states[lane]);
                            Arrays.setAll(view.weights, user -> view.weights[user] / means[lane][user]);
                            return view.highestMerit(MOST_MATCHED_USERS);
                        })
                        .toArray(JointAction[]::new);
            }

            @Override
            public void see(Slot slot) {
                double[] own = means[slot.lane()];
                Arrays.setAll(own, user -> Math.max(1e-6, own[user] * (1 - 1 / window)));
                slot.action()
                        .signals()
                        .forEach(signal ->
                                own[signal.user()] += signal.isAcknowledged(slot.acks()) ? signal.rate() / window : 0);
            }
        };
    }
}
