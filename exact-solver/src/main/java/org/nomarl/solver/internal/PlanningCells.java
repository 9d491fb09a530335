package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.nomarl.env.ActionTable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Numbers;
import org.nomarl.models.internal.cells.CellModel;
import org.nomarl.models.internal.cells.LiveBacklogs;
import org.nomarl.solver.Optimality;

/** Chooses the cells that a scenario is solved on: all that matter where those are finite, and otherwise as fine a grid as is quick. */
public final class PlanningCells {
    /** From this many intervals on, the error falls with the square of the step. */
    public static final int FINE = 24;

    private static final int[] RESOLUTIONS = {96, 64, 48, 40, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4};

    /** Arithmetic steps in a backward pass. More limits take more passes. */
    private static final double QUICK_WORK = 6e7;

    /** A coarse grid is worth a longer wait. */
    private static final double COARSE_WORK = 3e8;

    private static final double MOST_WORK = 4e9;
    private static final double LOWEST_FADE_DB = -45;
    private static final double HIGHEST_PEAK_DB = 10;

    private final Scenario scenario;
    private final boolean remembers;
    private final List<Services> transmissions;
    private final boolean gridded;

    /** Where the optimum is unknown, the cells are those of independent fading. */
    public PlanningCells(Scenario whole) {
        remembers = Optimality.of(whole) != Optimality.UNKNOWN;
        Reports reports = whole.reports();
        scenario = reports != null && reports.delay() > 0 && !(remembers && whole.hasMemory())
                ? whole.withReports(null)
                : whole;
        Receiver receiver = new Receiver(scenario);
        transmissions = scenario.problem().features().isEmpty()
                ? List.of()
                : IntStream.range(0, scenario.links().size())
                        .mapToObj(user -> receiver.services(user))
                        .toList();
        gridded = remembers ? Optimality.of(whole) == Optimality.NUMERICAL : Optimality.needsGrid(scenario);
    }

    /** The scenario without the reports that the plan has no use for. */
    public Scenario scenario() {
        return scenario;
    }

    public boolean isGridded() {
        return gridded;
    }

    /** The intervals per continuous quantity. Refuses a problem that is too large even for the fewest. */
    public int resolution() {
        double limits = Math.max(1, scenario.problem().limitCount());
        double steps = LiveBacklogs.count(scenario.problem()) * (1 + limits);
        double groups = groupCount();
        for (int resolution : RESOLUTIONS) {
            List<UserCells> users = users(
                    resolution,
                    user -> IntStream.range(1, resolution).asDoubleStream().toArray());
            double cells = users.stream()
                    .mapToDouble(user -> user.count() * PlacementGrid.siteCount(scenario, user.user(), resolution))
                    .reduce(1, (product, count) -> product * count);
            double moves = users.stream().mapToDouble(UserCells::movesPerCell).sum();
            double work = cells * steps * (moves + groups * (1 + moves / users.size() / 8));
            boolean fits = cells * (scenario.problem().stateCount() + groups) <= CellModel.MOST_ENTRIES;
            boolean last = !gridded || resolution == RESOLUTIONS[RESOLUTIONS.length - 1];
            if (fits && work <= (last ? MOST_WORK : resolution < FINE ? COARSE_WORK : QUICK_WORK)) {
                return resolution;
            }
            if (last) {
                throw new InvalidInputException(
                        "the scenario is too large to solve: "
                                + Numbers.count(scenario.problem().stateCount()) + " states, times "
                                + Numbers.count(cells) + " combinations of placements and reports, times "
                                + Numbers.count(groups)
                                + " ways to serve the reliable users; use fewer users, packets, power splits, distances or report levels, or learn a policy with 'noma train --agent dqn'");
            }
        }
        throw new AssertionError();
    }

    private double groupCount() {
        Problem problem = scenario.problem();
        ActionTable actions = problem.actions();
        return (double) IntStream.range(0, actions.size())
                .mapToObj(action -> IntStream.range(0, actions.superposedUsers())
                        .filter(position -> problem.limitOfUser(actions.user(action, position)) >= 0
                                && actions.rate(action, position) > 0)
                        .mapToObj(position -> List.of(
                                actions.user(action, position),
                                transmissions
                                        .get(actions.user(action, position))
                                        .of(action * actions.superposedUsers() + position)))
                        .filter(sent ->
                                transmissions.get(sent.get(0)).neededSnr(sent.get(1)) < Double.POSITIVE_INFINITY)
                        .collect(Collectors.toSet()))
                .distinct()
                .count();
    }

    public ChannelCells at(int resolution) {
        PlacementGrid placements = new PlacementGrid(scenario, resolution);
        return new ChannelCells(
                scenario, users(resolution, user -> fadeCuts(placements.of(user), resolution)), placements);
    }

    private List<UserCells> users(int resolution, IntFunction<double[]> fadeCuts) {
        return IntStream.range(0, transmissions.size())
                .mapToObj(user -> new UserCells(
                        scenario, user, transmissions.get(user), cuts(user, resolution, fadeCuts), remembers))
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
        return DoubleStream.concat(
                        reports.delay() == 0 ? decodingCuts(transmissions.get(user), resolution) : DoubleStream.empty(),
                        remembers && law.hasMemory() ? Arrays.stream(fadeCuts.apply(user)) : DoubleStream.empty())
                .filter(Double::isFinite)
                .map(cut -> cut + 0.0)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Where each transmission begins to decode or, for short packets, where its error passes each of some levels. */
    private DoubleStream decodingCuts(Services own, int resolution) {
        IntStream kinds = IntStream.range(1, own.count());
        if (!scenario.reception().shortPackets()) {
            return kinds.mapToDouble(kind -> Decibels.of(own.neededSnr(kind)));
        }
        int levels = Math.max(1, resolution / 8);
        double spacingDb = Decibels.of(1 + 1 / Math.sqrt(scenario.slotSeconds() * scenario.bandwidthHz())) * 5 / levels;
        return kinds.boxed()
                .flatMapToDouble(kind -> IntStream.range(0, levels)
                        .mapToDouble(level -> Decibels.of(own.snrFor(
                                kind, Erf.erfc((5.0 * (level + 0.5) / levels - 1) / Math.sqrt(2)) / 2))))
                .map(cut -> Math.rint(2 * cut / spacingDb) * spacingDb / 2);
    }

    /** A grid over the Rayleigh SNR, at all of the user's sites together. */
    private static double[] fadeCuts(Sites sites, int resolution) {
        Histogram law =
                new Histogram(sites.snrDb()[0] + LOWEST_FADE_DB, sites.snrDb()[sites.count() - 1] + HIGHEST_PEAK_DB);
        for (int site = 0; site < sites.count(); site++) {
            for (int bin = 0; bin < Histogram.BINS; bin++) {
                double snrDb = (law.edge(bin) + law.edge(bin + 1)) / 2;
                double gain = Decibels.toLinear(snrDb - sites.snrDb()[site]);
                // Peaks decide little, so they get fewer cells than their probability asks.
                law.add(snrDb, sites.weights()[site] * gain * Math.exp(-gain) / (1 + 20 * gain));
            }
        }
        return law.cuts(resolution);
    }
}
