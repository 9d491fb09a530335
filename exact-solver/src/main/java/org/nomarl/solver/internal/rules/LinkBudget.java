package org.nomarl.solver.internal.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.internal.choice.Effect;

/** The SNR that a scheduler expects from each user's reports, and the SNR that each signal needs. Immutable. */
public final class LinkBudget {
    /** The block error rate that cellular link adaptation aims at. */
    private static final double TARGET_ERROR = 0.1;

    /** The lowest report level has no lower threshold, so its SNR is taken to be this far below the first one. */
    private static final double LOWEST_LEVEL_DB = 10;

    /** A transmission with its signals in an array, for speed, since tuning evaluates it millions of times. */
    record Option(Transmission sent, Signal[] signals) {}

    /** The transmissions that serve one set of users. */
    record Section(long served, Option[] options) {}

    final Problem problem;
    final Section[] sections;

    /** {@code [user][section]}: the sections that serve each user. */
    final Section[][] holding;

    final Demands demands;

    /** The users with a {@code minThroughput}. */
    final int[] floored;

    /** Whether a signal's interference depends on the other users' SNRs, as on an uplink that shares its band. */
    final boolean interferes;

    /** The transmission to use on a single subchannel when nothing is worth sending. */
    final int quietest;

    private final Scenario scenario;
    private final double[] neededDb;
    private final int[] meanSnrFeatures;
    private final double[] meanSnrsDb;
    private final double[][] offsetsOfStatesDb;

    /** {@code [2 * signal + (cancelled ? 0 : 1)]}: cached noise rises; empty unless they are the same in all slots. */
    private final double[] steadyRisesDb;

    public LinkBudget(Scenario scenario) {
        this(scenario, sent -> true);
    }

    /** A link budget restricted to the {@code allowed} transmissions. */
    LinkBudget(Scenario scenario, Predicate<Transmission> allowed) {
        this.scenario = scenario;
        problem = scenario.problem();
        int width = problem.actions().superposedUsers();
        Receiver receiver = new Receiver(scenario);
        List<Services> services = IntStream.range(0, problem.users().size())
                .mapToObj(receiver::services)
                .toList();
        Map<List<Integer>, Double> known = new HashMap<>();
        neededDb = new double[problem.signalCount()];
        Arrays.setAll(neededDb, id -> {
            int user = problem.actions().user(id / width, id % width);
            return known.computeIfAbsent(
                    List.of(user, services.get(user).of(id)),
                    unused -> Decibels.of(receiver.snrFor(id / width, id % width, TARGET_ERROR)));
        });
        Map<Long, List<Transmission>> kept = new TreeMap<>();
        IntStream.range(0, problem.actionCount())
                .mapToObj(problem::transmission)
                .filter(sent -> sent.served() != 0
                        && allowed.test(sent)
                        && sent.signals().stream().allMatch(signal -> neededDb[signal.id()] < Double.POSITIVE_INFINITY))
                .forEach(sent -> {
                    List<Transmission> own = kept.computeIfAbsent(sent.served(), unused -> new ArrayList<>());
                    if (own.stream().noneMatch(other -> covers(other, sent))) {
                        own.removeIf(other -> covers(sent, other));
                        own.add(sent);
                    }
                });
        sections = kept.entrySet().stream()
                .map(own -> new Section(
                        own.getKey(),
                        own.getValue().stream()
                                .map(sent -> new Option(sent, sent.signals().toArray(Signal[]::new)))
                                .toArray(Option[]::new)))
                .toArray(Section[]::new);
        holding = IntStream.range(0, services.size())
                .mapToObj(user -> Arrays.stream(sections)
                        .filter(section -> (section.served() >>> user & 1) != 0)
                        .toArray(Section[]::new))
                .toArray(Section[][]::new);
        demands = new Demands(problem);
        floored = IntStream.range(0, services.size())
                .filter(user -> problem.users().get(user).minThroughput() > 0)
                .toArray();
        interferes = problem.isUplink() && !scenario.reception().splitsBand();
        quietest = Effect.quietest(problem);
        List<String> names = problem.features().stream().map(Feature::name).toList();
        meanSnrFeatures = IntStream.range(0, services.size())
                .map(user -> names.indexOf(ChannelFeatures.MEAN_SNR + (user + 1)))
                .toArray();
        meanSnrsDb = IntStream.range(0, services.size())
                .mapToDouble(user -> Decibels.of(scenario.meanSnr(user)))
                .toArray();
        offsetsOfStatesDb = scenario.links().stream()
                .map(link -> link.fading() instanceof GainLaw.Markov markov
                        ? Arrays.stream(markov.gains()).map(Decibels::of).toArray()
                        : new double[0])
                .toArray(double[][]::new);
        steadyRisesDb = interferes && names.isEmpty() ? steadyRisesDb() : new double[0];
    }

    private double[] steadyRisesDb() {
        double[] snrs = Arrays.stream(meanSnrsDb).map(Decibels::toLinear).toArray();
        double[] rises = new double[2 * neededDb.length];
        Arrays.stream(sections)
                .flatMap(section -> Arrays.stream(section.options()))
                .forEach(option -> {
                    for (Signal signal : option.signals()) {
                        rises[2 * signal.id()] = workedOutRiseDb(option, signal, snrs, true);
                        rises[2 * signal.id() + 1] = workedOutRiseDb(option, signal, snrs, false);
                    }
                });
        return rises;
    }

    /** Whether {@code first} sends the same rates to the same users with no more SNR or, if limited, energy. */
    private boolean covers(Transmission first, Transmission second) {
        return (!problem.isUplink() || first.signals().size() == 1)
                && first.signals().stream()
                        .allMatch(own -> second.signals().stream()
                                .anyMatch(other -> other.user() == own.user()
                                        && other.rate() == own.rate()
                                        && neededDb[own.id()] <= neededDb[other.id()]
                                        && (!problem.band().limitsEnergy() || own.power() <= other.power())));
    }

    /** By how much the user's mean SNR exceeds what its most robust signal needs. */
    double meanHeadroomDb(int user) {
        return meanSnrsDb[user]
                - Arrays.stream(holding[user])
                        .flatMap(section -> Arrays.stream(section.options()))
                        .flatMap(option -> Arrays.stream(option.signals()))
                        .filter(signal -> signal.user() == user)
                        .mapToDouble(this::neededDb)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY);
    }

    /** {@code [user]}, the success probability of the user's most robust signal, averaged over its channel. */
    public double[] bestSuccesses() {
        double[] failures = new Receiver(scenario).failureProbabilities();
        double[] best = new double[meanSnrsDb.length];
        IntStream.range(0, problem.actionCount())
                .mapToObj(problem::transmission)
                .flatMap(sent -> sent.signals().stream())
                .forEach(signal -> best[signal.user()] = Math.max(best[signal.user()], 1 - failures[signal.id()]));
        return best;
    }

    double meanSnrDb(State state, int user) {
        return meanSnrFeatures[user] < 0 ? meanSnrsDb[user] : state.feature(meanSnrFeatures[user]);
    }

    /** The SNR that the latest report indicates or, without reports, the mean SNR. */
    double expectedSnrDb(State state, int user) {
        Reports reports = scenario.reports();
        if (reports == null) {
            return meanSnrDb(state, user);
        }
        double report = state.feature(state.featureCount() - meanSnrsDb.length + user);
        if (reports.isQuantised()) {
            return report == 0
                    ? reports.snrThresholdsDb().get(0) - LOWEST_LEVEL_DB
                    : reports.snrThresholdsDb().get((int) report - 1);
        }
        return offsetsOfStatesDb[user].length > 0
                ? meanSnrDb(state, user) + offsetsOfStatesDb[user][(int) report]
                : report;
    }

    /** The SNR that a signal needs where no other vehicle's interferes. */
    double neededDb(Signal signal) {
        return neededDb[signal.id()];
    }

    /** The noise rise from the other users at these linear SNRs, with earlier signals {@code cancelled} or not. */
    double noiseRiseDb(Option option, Signal signal, double[] snrs, boolean cancelled) {
        return steadyRisesDb.length > 0
                ? steadyRisesDb[2 * signal.id() + (cancelled ? 0 : 1)]
                : workedOutRiseDb(option, signal, snrs, cancelled);
    }

    private double workedOutRiseDb(Option option, Signal signal, double[] snrs, boolean cancelled) {
        double residual = cancelled ? scenario.reception().residualInterference() : 1;
        double noise = 1;
        for (Signal other : option.signals()) {
            noise += (other.bit() > signal.bit() ? 1 : other.bit() < signal.bit() ? residual : 0)
                    * other.power()
                    * snrs[other.user()];
        }
        return noise == 1 ? 0 : Decibels.of(noise);
    }
}
