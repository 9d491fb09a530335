package org.nomarl.solver.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.env.channel.internal.UplinkReceiver;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Contexts;

/** The true model of a scenario's channel. A user's context is its mean SNR, if that varies, and its fading class. */
public final class TrueModel implements AckModel.Source {
    private final Scenario scenario;
    private final List<FadingClasses> users;
    private final PlacementGrid placements;
    private final List<UserChannel> chains;
    private final int[] services;
    private final @Nullable UplinkReceiver accessPoint;
    private final long seed;
    private final @Nullable UplinkModel uplink;

    /** Builds each user's chain. If {@code asShown}, contexts are exactly what a policy observes. */
    TrueModel(
            Scenario scenario,
            Receiver receiver,
            List<FadingClasses> users,
            PlacementGrid placements,
            boolean asShown,
            long seed) {
        this.scenario = scenario;
        this.users = users;
        this.placements = placements;
        this.seed = seed;
        chains = users.stream()
                .map(classes -> new UserChannel(classes, placements.of(classes.user()), asShown))
                .toList();
        Problem problem = scenario.problem();
        services = new int[problem.signalCount()];
        for (int action = 0; action < problem.actionCount(); action++) {
            for (Signal signal : problem.action(action).signals()) {
                services[signal.id()] = chains.get(signal.user()).serviceOf(signal);
            }
        }
        accessPoint = receiver.uplink();
        uplink = accessPoint == null ? null : newUplinkModel();
    }

    public Scenario scenario() {
        return scenario;
    }

    public List<UserChannel> chains() {
        return chains;
    }

    /** A new instance of the uplink's model, since each thread needs its own. The scenario must be an uplink. */
    public UplinkModel newUplinkModel() {
        double contexts =
                chains.stream().mapToDouble(UserChannel::size).average().orElseThrow();
        Problem problem = scenario.problem();
        return new UplinkModel(
                requireNonNull(accessPoint),
                UplinkModel.Precision.of(problem.actionCount()
                                * Math.pow(contexts, problem.actions().superposedUsers()))
                        .reseeded(seed));
    }

    /** The model as the passes use it, for policies that observe this history. */
    public AckModel model(History history) {
        return new AckModel(
                scenario.problem(),
                history,
                new Contexts(
                        scenario.problem(),
                        chains.stream().map(UserChannel::moves).toList(),
                        this::starting,
                        this::shown),
                this);
    }

    @Override
    public double[] misses(Signal signal, int history, int context) {
        return chains.get(signal.user()).misses(services[signal.id()], context);
    }

    @Override
    public boolean isReportedLate(int user) {
        return chains.get(user).isLate();
    }

    @Override
    public double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
        return uplink == null
                ? new double[0]
                : uplink.patterns(transmission, user -> chains.get(user).snr(contextOfUser.applyAsInt(user)));
    }

    /** The uplink's model, which records the method and error of its results so far; null on a downlink. */
    public @Nullable UplinkModel uplink() {
        return uplink;
    }

    private double starting(int[] contexts) {
        double probability = placements.weight(user -> chains.get(user).placeOf(contexts[user]));
        for (int user = 0; user < contexts.length; user++) {
            probability *= chains.get(user).startWithin(contexts[user]);
        }
        return probability;
    }

    /** The features that a policy observes, given each user's context. */
    public double[] shown(int[] contexts) {
        return scenario.problem().features().stream()
                .mapToDouble(feature -> chains.get(feature.user()).shown(feature, contexts[feature.user()]))
                .toArray();
    }

    /** A feature grid on which a policy's table can tell the contexts apart. */
    public FeatureGrid grid() {
        return new FeatureGrid(scenario.problem().features().stream()
                .map(feature -> ChannelFeatures.isReport(feature)
                        ? users.get(feature.user()).reportCuts()
                        : feature.isDiscrete()
                                ? FeatureGrid.cutsBetweenLevels(feature)
                                : placements.of(feature.user()).cutsDb())
                .toList());
    }
}
