package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.StochasticPolicy;
import org.nomarl.planning.internal.model.Contexts;

/** The true model for scoring one policy. Its contexts hold the features the policy reads and any Markov states. */
public final class ScoringModel {
    /** The approximate number of grid cells over all continuous features, where the policy has no thresholds. */
    private static final double GRID_CONTEXTS = 4096;

    private final Scenario scenario;
    private final History history;
    private final List<FadingClasses> users;
    private final Receiver receiver;
    private final int intervals;
    private final boolean exact;

    public ScoringModel(Scenario whole, Mixture policy) {
        List<Feature> read = policy.problem().features();
        scenario = read.stream().anyMatch(ChannelFeatures::isReport) ? whole : whole.withReports(null);
        history = policy.history();
        List<Feature> continuous = scenario.problem().features().stream()
                .filter(feature -> !feature.isDiscrete())
                .toList();
        intervals = (int) Math.max(2, Math.pow(GRID_CONTEXTS, 1.0 / Math.max(1, continuous.size())));
        boolean tabled = policy.components().stream().allMatch(part -> part.policy() instanceof TablePolicy);
        exact = !isSampled(scenario)
                && policy.components().stream()
                        .allMatch(part -> !part.policy().isRandomized() || part.policy() instanceof StochasticPolicy)
                && continuous.stream().allMatch(feature -> tabled && ChannelFeatures.isReport(feature))
                && scenario.links().stream()
                        .allMatch(link -> !link.fading().hasMemory() || link.fading() instanceof GainLaw.Markov);
        receiver = new Receiver(scenario);
        users = IntStream.range(0, scenario.links().size())
                .mapToObj(user -> new FadingClasses(
                        scenario,
                        user,
                        receiver.services(user),
                        cuts(user, policy, tabled),
                        scenario.links().get(user).fading() instanceof GainLaw.Markov))
                .toList();
    }

    private double[] cuts(int user, Mixture policy, boolean tabled) {
        Reports reports = scenario.reports();
        int feature = policy.problem().features().stream()
                .map(Feature::name)
                .toList()
                .indexOf(ChannelFeatures.REPORT + (user + 1));
        if (reports == null || feature < 0) {
            return new double[0];
        }
        if (reports.isQuantised() || scenario.links().get(user).fading() instanceof GainLaw.Markov) {
            return reports.cutsDb();
        }
        return tabled
                ? policy.components().stream()
                        .map(part -> ((TablePolicy) part.policy()).grid())
                        .filter(grid -> grid.featureCount() > 0)
                        .flatMapToDouble(grid -> Arrays.stream(grid.cuts(feature)))
                        .distinct()
                        .sorted()
                        .toArray()
                : IntStream.range(1, intervals)
                        .mapToDouble(cut -> Decibels.of(scenario.meanSnr(user)) - 30 + 40.0 * cut / intervals)
                        .toArray();
    }

    public Scenario scenario() {
        return scenario;
    }

    private boolean isSingle() {
        return scenario.problem().features().isEmpty() && contextCount() == 1;
    }

    private double contextCount() {
        return users.stream()
                .mapToDouble(user -> user.count() * PlacementGrid.meanSnrCount(scenario, user.user(), intervals))
                .reduce(1, (product, count) -> product * count);
    }

    private boolean fits() {
        return StateSpace.fits(scenario.problem())
                && (isSingle()
                        || contextCount() * scenario.problem().stateCount() * history.size() <= Contexts.MOST_ENTRIES);
    }

    public boolean isExact() {
        return exact && fits();
    }

    /** Whether the scenario is an uplink whose model must be estimated by sampling. */
    public static boolean isSampled(Scenario scenario) {
        return scenario.problem().isUplink()
                && UplinkModel.methodFor(
                                scenario.links().stream().map(Link::fading).toList(),
                                scenario.problem().actions().superposedUsers(),
                                scenario.reception().shortPackets())
                        == UplinkModel.Method.SAMPLED;
    }

    public TrueModel channel() {
        if (!isSingle() && !fits()) {
            throw new InvalidInputException(
                    "there are too many states, placements and reports to score this policy without simulation");
        }
        return new TrueModel(scenario, receiver, users, new PlacementGrid(scenario, intervals), false, 0);
    }
}
