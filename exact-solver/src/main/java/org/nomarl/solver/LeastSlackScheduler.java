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
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.solver.internal.rules.SchedulerSettings;

/**
 * A baseline that needs no table. On each subchannel in turn it serves the reliable user with the least slack, paired
 * with the best throughput user who is still free.
 *
 * <p>It knows the error probabilities, and picks the pair's transmission with the most expected useful packets. When
 * the slots left barely cover what all payloads still need, it pairs the two most urgent reliable users instead.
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
     */
    public record Settings(
            double reserveSlots, double caution, double urgentShare, double patience, double turns, double powerPrice) {
        public static final Settings USUAL = new Settings(1, 1, 0.75, Double.POSITIVE_INFINITY, 0, 0);
    }

    /** A bit mask of the users who may be served, and the two most urgent (or -1) with the packets each can use. */
    private record Situation(long allowed, int first, int ofFirst, int second, int ofSecond, boolean tight) {}

    private final Problem problem;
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
                .filter(user -> !problem.users().get(user).reliable())
                .boxed()
                .sorted(Comparator.comparingDouble(user -> -packetsPerSlot[user]))
                .mapToInt(user -> user)
                .toArray();
        reliableUsers = problem.processes().stream()
                .mapToLong(process -> 1L << process.user())
                .sum();
    }

    private LeastSlackScheduler(LeastSlackScheduler other, Settings settings) {
        this.settings = settings;
        problem = other.problem;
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
        double[] needs = new double[packetsPerSlot.length];
        problem.processes().forEach(process -> needs[process.user()] = slotsNeeded(state, process));
        double spare = state.slotsLeft() - Math.max(StatUtils.max(needs), StatUtils.sum(needs) / problem.subchannels());
        boolean tight = spare < settings.reserveSlots();
        if (!tight && spare > settings.patience()) {
            Arrays.fill(needs, 0);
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
            int first = neediest(needs, served);
            int second = tight && first >= 0 ? neediest(needs, served | 1L << first) : -1;
            int number = decisions.computeIfAbsent(
                    new Situation(
                            allowed(preferred, served, first, second, tight),
                            first,
                            useful(state, first),
                            second,
                            useful(state, second),
                            tight && first >= 0),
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

    /** The expected slots to finish a payload; 0 if it is delivered or cannot fit. */
    private double slotsNeeded(State state, UserProcess process) {
        double perSlot = packetsPerSlot[process.user()];
        return perSlot == 0 || !state.isOpen(process)
                ? 0
                : process.capacity(process.slotsNeeded(state.of(process))) / perSlot;
    }

    private int useful(State state, int user) {
        return user < 0
                ? 0
                : Math.min(
                        state.backlog(problem.limitOfUser(user)),
                        problem.users().get(user).maxRate());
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
        double mostUrgent = offered.stream().mapToDouble(urgent).max().orElse(0);
        // Pairing may cost the urgent user some expected packets, but it keeps urgentShare of its best.
        return offered.stream()
                .filter(effect -> urgent.applyAsDouble(effect) >= settings.urgentShare() * mostUrgent)
                .max(Comparator.comparingDouble(effect -> urgent.applyAsDouble(effect)
                        + packets(effect, situation.second(), situation.ofSecond())
                        + (situation.tight() ? 1e-6 : 1)
                                * (effect.reward()
                                        - settings.powerPrice()
                                                * effect.action().signals().stream()
                                                        .mapToDouble(Signal::power)
                                                        .sum())))
                .map(effect -> effect.action().number())
                .orElse(-1);
    }

    private double packets(Effect effect, int user, int useful) {
        return effect.action().signals().stream()
                .filter(signal -> signal.user() == user)
                .mapToDouble(
                        signal -> Math.min(useful, signal.rate()) * Math.pow(1 - misses.of(signal), settings.caution()))
                .sum();
    }
}
