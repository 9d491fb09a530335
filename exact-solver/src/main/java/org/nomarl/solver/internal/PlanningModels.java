package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Numbers;
import org.nomarl.planning.internal.model.Contexts;
import org.nomarl.planning.internal.pass.LiveStates;

/** Chooses the contexts to solve a scenario on: the exact ones if finite, and otherwise the finest affordable grid. */
public final class PlanningModels {
    /** From this many intervals on, the error falls with the square of the step. */
    public static final int FINE = 24;

    private static final int[] RESOLUTIONS = {96, 64, 48, 40, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4};

    /** The arithmetic steps per backward pass that a fine grid may take. */
    private static final double QUICK_WORK = 6e7;

    /** A grid coarser than {@code FINE} may take more steps, because refining it gains more accuracy. */
    private static final double COARSE_WORK = 3e8;

    private static final double MOST_WORK = 4e9;
    /** The cost of one of an uplink's distributions of acknowledgements, in steps per pass. */
    private static final double INTEGRAL_WORK = 600;

    private static final double LOWEST_FADE_DB = -45;
    private static final double HIGHEST_PEAK_DB = 10;

    private final Scenario scenario;
    private final boolean remembers;
    private final Receiver receiver;
    private final List<Services> services;
    private final boolean gridded;

    /**
     * Drops delayed reports where the model treats the fading as independent, since they then predict nothing.
     *
     * @param remembers whether the fading's memory is modelled; if not, fading is independent from slot to slot
     * @param isGridded tells whether a scenario has no finite set of contexts
     */
    public PlanningModels(Scenario whole, boolean remembers, Predicate<Scenario> isGridded) {
        this.remembers = remembers;
        Reports reports = whole.reports();
        scenario = reports != null && reports.delay() > 0 && !(remembers && whole.hasMemory())
                ? whole.withReports(null)
                : whole;
        receiver = new Receiver(scenario);
        services = IntStream.range(0, scenario.links().size())
                .mapToObj(user -> receiver.services(user))
                .toList();
        gridded = isGridded.test(scenario);
    }

    /** The scenario without any reports that cannot help a policy under this model. */
    public Scenario scenario() {
        return scenario;
    }

    public boolean isGridded() {
        return gridded;
    }

    /** The number of intervals per continuous quantity. Refuses a problem that is too large even for the fewest. */
    public int resolution() {
        if (scenario.problem().features().isEmpty()) {
            return 1;
        }
        double limits = Math.max(1, scenario.problem().limits().size());
        double steps = LiveStates.count(scenario.problem()) * (1 + limits);
        double groups = groupCount();
        for (int resolution : RESOLUTIONS) {
            List<FadingClasses> users = roughUsers(resolution);
            double contexts = users.stream()
                    .mapToDouble(user -> user.count() * PlacementGrid.meanSnrCount(scenario, user.user(), resolution))
                    .reduce(1, (product, count) -> product * count);
            double moves =
                    users.stream().mapToDouble(FadingClasses::movesPerContext).sum();
            Problem problem = scenario.problem();
            double outcomes = problem.isUplink()
                    ? Math.pow(moves / users.size(), problem.actions().superposedUsers())
                    : moves / users.size() / 8;
            double listing = (problem.isUplink() ? INTEGRAL_WORK : problem.subchannels() > 1 ? INTEGRAL_WORK / 10 : 0)
                    * problem.actionCount();
            double work = contexts * (steps * (moves + groups * (1 + outcomes)) + listing);
            boolean fits = contexts * (scenario.problem().stateCount() + groups) <= Contexts.MOST_ENTRIES;
            boolean last = !gridded || resolution == RESOLUTIONS[RESOLUTIONS.length - 1];
            if (fits && work <= (last ? MOST_WORK : resolution < FINE ? COARSE_WORK : QUICK_WORK)) {
                return resolution;
            }
            if (last) {
                throw new InvalidInputException(
                        "the scenario is too large to solve: "
                                + Numbers.count(scenario.problem().stateCount()) + " states, times "
                                + Numbers.count(contexts) + " combinations of placements and reports, times "
                                + Numbers.count(groups)
                                + " ways to serve the reliable users; use fewer users, packets, power splits, distances or report levels, or ask for 'noma solve --method priced'");
            }
        }
        throw new AssertionError();
    }

    /** The approximate arithmetic steps of all the passes that find the optimum, if there is one context. */
    public double plainWork() {
        double limits = 1 + scenario.problem().limits().size();
        return LiveStates.count(scenario.problem()) * (groupCount() + limits) * limits * limits;
    }

    /** About how many distinct sets of services reliable users can be given at once. */
    private double groupCount() {
        Problem problem = scenario.problem();
        double each = transmissionGroups();
        double perUser = Math.max(1, Math.pow(each, 1.0 / problem.actions().superposedUsers()) / 2);
        return Math.max(
                each,
                Math.min(
                        Math.pow(each, problem.subchannels()),
                        Math.pow(
                                perUser,
                                problem.subchannels() == 1
                                        ? 1
                                        : problem.processes().size())));
    }

    private double transmissionGroups() {
        Problem problem = scenario.problem();
        return (double) IntStream.range(0, problem.actionCount())
                .mapToObj(action -> problem.action(action).signals().stream()
                        .filter(Signal::isReliable)
                        .map(signal -> List.of(
                                signal.user(), services.get(signal.user()).of(signal.id())))
                        .filter(sent -> services.get(sent.get(0)).neededSnr(sent.get(1)) < Double.POSITIVE_INFINITY)
                        .collect(Collectors.toSet()))
                .distinct()
                .count();
    }

    /** The true model at this resolution. The seed matters only if an uplink's model is sampled. */
    public TrueModel at(int resolution, long seed) {
        return at(new PlacementGrid(scenario, resolution), resolution, false, seed);
    }

    /** The model whose contexts are exactly what a policy observes. */
    public TrueModel asShown(int resolution, long seed) {
        return at(new PlacementGrid(scenario, resolution), resolution, true, seed);
    }

    /** Like {@link #asShown}, with each mean SNR at the upper edge of its interval. */
    TrueModel atBestEdges(int resolution) {
        return at(new PlacementGrid(scenario, resolution).atBestEdges(scenario), resolution, true, 0);
    }

    /** By user, about how many contexts {@link #asShown} has. */
    public double[] contextCounts(int resolution) {
        return roughUsers(resolution).stream()
                .mapToDouble(user ->
                        (double) user.symbolCount() * PlacementGrid.meanSnrCount(scenario, user.user(), resolution))
                .toArray();
    }

    public double movesPerContext(int resolution) {
        return roughUsers(resolution).stream()
                .mapToDouble(FadingClasses::movesPerContext)
                .max()
                .orElseThrow();
    }

    private List<FadingClasses> roughUsers(int resolution) {
        return users(
                resolution,
                user -> IntStream.range(1, resolution).asDoubleStream().toArray());
    }

    private TrueModel at(PlacementGrid placements, int resolution, boolean asShown, long seed) {
        return new TrueModel(
                scenario,
                receiver,
                users(resolution, user -> fadeCuts(placements.of(user), resolution)),
                placements,
                asShown,
                seed);
    }

    private List<FadingClasses> users(int resolution, IntFunction<double[]> fadeCuts) {
        return IntStream.range(0, services.size())
                .mapToObj(user -> new FadingClasses(
                        scenario, user, services.get(user), cuts(user, resolution, fadeCuts), remembers))
                .toList();
    }

    private double[] cuts(int user, int resolution, IntFunction<double[]> fadeCuts) {
        Reports reports = scenario.reports();
        Fading law = scenario.links().get(user).fading();
        if (reports == null || (reports.delay() > 0 && !law.hasMemory())) {
            return new double[0];
        }
        if (reports.isQuantised() || law instanceof GainLaw.Markov) {
            return reports.cutsDb();
        }
        // On an uplink, decoding depends on several SNRs, so no thresholds on one SNR determine it.
        boolean graded =
                scenario.problem().isUplink() && scenario.problem().actions().superposedUsers() > 1;
        return DoubleStream.concat(
                        reports.delay() == 0 ? decodingCuts(services.get(user), resolution) : DoubleStream.empty(),
                        graded || (remembers && law.hasMemory())
                                ? Arrays.stream(fadeCuts.apply(user))
                                : DoubleStream.empty())
                .filter(Double::isFinite)
                .map(cut -> cut + 0.0)
                .distinct()
                .sorted()
                .toArray();
    }

    /** The SNRs in dB at which each service starts to decode or, for short packets, reaches each of several BLERs. */
    private DoubleStream decodingCuts(Services own, int resolution) {
        IntStream sent = IntStream.range(1, own.count());
        if (!scenario.reception().shortPackets()) {
            return sent.mapToDouble(service -> Decibels.of(own.neededSnr(service)));
        }
        int levels = Math.max(1, resolution / 8);
        double spacingDb = Decibels.of(1 + 1 / Math.sqrt(scenario.slotSeconds() * scenario.bandwidthHz())) * 5 / levels;
        return sent.boxed()
                .flatMapToDouble(service -> IntStream.range(0, levels)
                        .mapToDouble(level -> Decibels.of(own.snrFor(
                                service, Erf.erfc((5.0 * (level + 0.5) / levels - 1) / Math.sqrt(2)) / 2))))
                .map(cut -> Math.rint(2 * cut / spacingDb) * spacingDb / 2);
    }

    /** Thresholds in dB for the SNR under Rayleigh fading, pooled over all the user's mean SNRs. */
    private static double[] fadeCuts(MeanSnrs meanSnrs, int resolution) {
        Histogram law = new Histogram(
                meanSnrs.snrDb()[0] + LOWEST_FADE_DB, meanSnrs.snrDb()[meanSnrs.count() - 1] + HIGHEST_PEAK_DB);
        for (int place = 0; place < meanSnrs.count(); place++) {
            for (int bin = 0; bin < Histogram.BINS; bin++) {
                double snrDb = (law.edge(bin) + law.edge(bin + 1)) / 2;
                double gain = Decibels.toLinear(snrDb - meanSnrs.snrDb()[place]);
                // High gains rarely change the decision, so they get fewer intervals than their probability implies.
                law.add(snrDb, meanSnrs.weights()[place] * gain * Math.exp(-gain) / (1 + 20 * gain));
            }
        }
        return law.cuts(resolution);
    }
}
