package org.nomarl.solver;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.solver.internal.rules.Demands;
import org.nomarl.solver.internal.rules.SchedulerSettings;

/**
 * A baseline that needs no table. On each subchannel in turn it serves the reliable user with the least slack, paired
 * with the best throughput user who is still free.
 *
 * <p>It knows the error probabilities, and picks the pair's transmission with the most expected useful packets. When
 * the slots left barely cover what all payloads still need, it pairs the two most urgent reliable users instead.
 * A status user counts as a reliable user with one packet once its age reaches its update period.
 */
public final class LeastSlackScheduler implements JointPolicy {
    /**
     * The hyperparameters that the baseline of this name tunes.
     *
     * @param reserveSlots reliable users are paired with each other once fewer slots than this are spare
     * @param caution the exponent on a reliable user's success probability
     * @param urgentShare the share of its best expected packets that the most urgent user keeps, whatever its partner
     * @param patience reliable users wait while there are more slots than this to spare
     * @param turns a user is the preferred partner in this multiple of the fewest slots its {@code minThroughput} needs
     * @param powerPrice the cost of energy, in packets per slot at full power
     * @param updateRate a factor on how often status users are updated, beyond what their limits or weights suggest
     */
    public record Settings(
            double reserveSlots,
            double caution,
            double urgentShare,
            double patience,
            double turns,
            double powerPrice,
            double updateRate) {
        public static final Settings USUAL = new Settings(1, 1, 0.75, Double.POSITIVE_INFINITY, 0, 0);

        public Settings(
                double reserveSlots,
                double caution,
                double urgentShare,
                double patience,
                double turns,
                double powerPrice) {
            this(reserveSlots, caution, urgentShare, patience, turns, powerPrice, 1);
        }
    }

    /** A bit mask of the users who may be served, and the two most urgent (or -1) with the packets each can use. */
    private record Situation(long allowed, int first, int ofFirst, int second, int ofSecond, boolean tight) {}

    private final Problem problem;
    private final Demands demands;
    private final Effect.Misses misses;
    private final Map<Long, List<Effect>> byServed;
    private final Settings settings;
    private final Map<Long, List<Effect>> offers;
    private final double[] packetsPerSlot;
    private final int[] partners;
    private final long reliableUsers;
    private final Map<Situation, Integer> decisions = new ConcurrentHashMap<>();

    public LeastSlackScheduler(Scenario scenario) {
        problem = scenario.problem();
        settings = Settings.USUAL;
        demands = new Demands(problem);
        byServed = new LinkedHashMap<>();
        offers = new ConcurrentHashMap<>();
        misses = ExactScorer.meanMisses(scenario);
        packetsPerSlot = new double[problem.users().size()];
        for (int number = 0; number < problem.actionCount(); number++) {
            JointAction action = problem.action(number);
            byServed.computeIfAbsent(action.served(), unused -> new ArrayList<>())
                    .add(new Effect(problem, action, misses));
            action.signals()
                    .forEach(signal -> packetsPerSlot[signal.user()] =
                            Math.max(packetsPerSlot[signal.user()], signal.rate() * (1 - misses.of(signal))));
        }
        byServed.replaceAll((served, effects) -> Effect.undominated(effects));
        partners = IntStream.range(0, packetsPerSlot.length)
                .filter(user -> problem.users().get(user).wantsThroughput())
                .boxed()
                .sorted(Comparator.comparingDouble(user -> -demands.importance(user) * packetsPerSlot[user]))
                .mapToInt(user -> user)
                .toArray();
        reliableUsers = problem.processes().stream()
                .mapToLong(process -> 1L << process.user())
                .sum();
    }

    private LeastSlackScheduler(LeastSlackScheduler other, Settings settings) {
        this.settings = settings;
        problem = other.problem;
        demands = other.demands;
        misses = other.misses;
        byServed = other.byServed;
        offers = other.offers;
        packetsPerSlot = other.packetsPerSlot;
        partners = other.partners;
        reliableUsers = other.reliableUsers;
    }

    public LeastSlackScheduler with(Settings other) {
        return new LeastSlackScheduler(this, other);
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return Arrays.stream(states).map(this::choose).toArray(JointAction[]::new);
    }

    private JointAction choose(State state) {
        Demands.Pending pending = demands.in(state, user -> settings.updateRate());
        double[] needs = new double[packetsPerSlot.length];
        Arrays.setAll(needs, user -> expectedSlots(pending, user));
        // A user's urgency grows as its slack shrinks, and is 0 while it waits.
        double[] urgencies = new double[needs.length];
        long shortOfTime = 0;
        double due = Double.NaN;
        double spareByDue = 0;
        for (int user = 0; user < needs.length; user++) {
            if (needs[user] > 0) {
                // Users with the same deadline have the same slots to spare.
                if (pending.dues()[user] != due) {
                    due = pending.dues()[user];
                    spareByDue = demands.spareSlots(pending, user, longestDueBy(pending, user, needs), needs);
                }
                // An overdue update is not lost, so a reserve of −1 lets it always share with a throughput user.
                double spare = pending.staleness()[user] > 0 ? Math.max(-1, spareByDue) : spareByDue;
                shortOfTime |= spare < settings.reserveSlots() ? 1L << user : 0;
                boolean waits = spare >= settings.reserveSlots() && spare > settings.patience();
                urgencies[user] = waits ? 0 : needs[user] + Math.max(0, state.slotsLeft() - pending.dues()[user]);
            }
        }
        int[] preferred = settings.turns() == 0
                ? partners
                : IntStream.concat(
                                Arrays.stream(partners)
                                        .filter(user -> SchedulerSettings.hasTurn(
                                                problem, user, state.slotsLeft(), settings.turns())),
                                Arrays.stream(partners))
                        .distinct()
                        .toArray();
        IntArrayList sent = new IntArrayList();
        for (long served = 0; sent.size() < problem.subchannels(); ) {
            int first = neediest(urgencies, served);
            boolean tight = first >= 0 && (shortOfTime >>> first & 1) != 0;
            int second = tight ? neediest(urgencies, served | 1L << first) : -1;
            int number = decisions.computeIfAbsent(
                    new Situation(
                            allowed(preferred, served, first, second, tight),
                            first,
                            useful(pending, first),
                            second,
                            useful(pending, second),
                            tight),
                    this::decide);
            if (number < 0
                    || (problem.subchannels() > 1 && problem.action(number).served() == 0)) {
                break;
            }
            sent.add(number);
            served |= problem.action(number).served();
        }
        return problem.jointAction(sent.toArray());
    }

    private static int neediest(double[] needs, long served) {
        int best = -1;
        for (int user = 0; user < needs.length; user++) {
            best = (served >>> user & 1) == 0 && needs[user] > (best < 0 ? 0 : needs[best]) ? user : best;
        }
        return best;
    }

    /** A bit mask of the users that this subchannel may serve. The others are left for the later subchannels. */
    private long allowed(int[] preferred, long served, int first, int second, boolean tight) {
        boolean single = problem.subchannels() == 1;
        if (single && (tight || first < 0) && (partners.length == 0 || preferred[0] == partners[0])) {
            return -1;
        }
        long allowed = single ? reliableUsers : (first < 0 ? 0 : 1L << first) | (second < 0 ? 0 : 1L << second);
        int room = single ? 1 : problem.actions().superposedUsers() - Long.bitCount(allowed);
        for (int at = 0; at < preferred.length && room > 0; at++) {
            room -= (served >>> preferred[at] & 1) == 0 ? 1 : 0;
            allowed |= ~served & 1L << preferred[at];
        }
        return allowed;
    }

    /** The expected slots that the user needs by its deadline; 0 if nothing waits that can still be delivered. */
    private double expectedSlots(Demands.Pending pending, int user) {
        return packetsPerSlot[user] == 0
                ? 0
                : pending.slotsNeeded()[user] * problem.users().get(user).maxRate() / packetsPerSlot[user];
    }

    /** The largest need among the users whose deadlines are no later than this user's. */
    private static double longestDueBy(Demands.Pending pending, int user, double[] needs) {
        double longest = 0;
        for (int other = 0; other < needs.length; other++) {
            longest = pending.dues()[other] <= pending.dues()[user] ? Math.max(longest, needs[other]) : longest;
        }
        return longest;
    }

    private int useful(Demands.Pending pending, int user) {
        return user < 0
                ? 0
                : Math.min(pending.packets()[user], problem.users().get(user).maxRate());
    }

    private List<Effect> offered(long allowed) {
        return offers.computeIfAbsent(
                allowed,
                unused -> Effect.undominated(byServed.entrySet().stream()
                        .filter(section -> (section.getKey() & ~allowed) == 0)
                        .sorted(Comparator.comparingInt(section -> Long.bitCount(section.getKey())))
                        .flatMap(section -> section.getValue().stream())
                        .toList()));
    }

    private int decide(Situation situation) {
        List<Effect> within = offered(situation.allowed());
        List<Effect> offered = within.isEmpty() && problem.subchannels() == 1 ? offered(-1) : within;
        ToDoubleFunction<Effect> urgent = effect -> packets(effect, situation.first(), situation.ofFirst());
        double weightScale = problem.weightScale();
        double mostUrgent = offered.stream().mapToDouble(urgent).max().orElse(0);
        // Pairing may cost the urgent user some expected packets, but it keeps urgentShare of its best.
        return offered.stream()
                .filter(effect -> urgent.applyAsDouble(effect) >= settings.urgentShare() * mostUrgent)
                .max(Comparator.comparingDouble(effect -> urgent.applyAsDouble(effect)
                        + packets(effect, situation.second(), situation.ofSecond())
                        + (situation.tight() ? 1e-6 : 1)
                                * (effect.reward() / weightScale
                                        - settings.powerPrice()
                                                * effect.action().signals().stream()
                                                        .mapToDouble(Signal::power)
                                                        .sum())))
                .map(effect -> effect.action().number())
                .orElse(-1);
    }

    private double packets(Effect effect, int user, int useful) {
        for (Signal signal : effect.action().signals()) {
            if (signal.user() == user) {
                return Math.min(useful, signal.rate())
                        * Math.pow(1 - misses.of(signal), settings.caution())
                        * (problem.users().get(user).status() ? 1 : demands.importance(user));
            }
        }
        return 0;
    }
}
