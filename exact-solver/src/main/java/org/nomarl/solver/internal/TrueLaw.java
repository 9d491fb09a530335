package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.UplinkLaw;
import org.nomarl.env.channel.internal.UplinkReceiver;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.planning.internal.law.Contexts;
import org.nomarl.planning.internal.law.Law;
import org.nomarl.solver.Integration;

/** The law of a scenario's channel. A user's context is its mean SNR, where that varies, and a class of its fading. */
public final class TrueLaw implements Law.Source {
    private final Scenario scenario;
    private final List<FadingClasses> users;
    private final PlacementGrid placements;
    private final FadingChain[] chains;
    private final int[] services;
private final @Nullable UplinkLaw uplink;

    /** The seed is that of an uplink's law, if it is sampled. */
TrueLaw(Scenario scenario, Receiver receiver, List<FadingClasses> users, PlacementGrid placements, long seed) {
        this.scenario = scenario;
        this.users = users;
        this.placements = placements;
        chains = users.stream()
                .map(classes -> FadingChain.joined(Arrays.stream(
                                placements.of(classes.user()).snrDb())
                        .mapToObj(snrDb -> classes.at(
                                scenario.links().get(classes.user()).siting().varies()
                                        ? Decibels.toLinear(snrDb)
                                        : scenario.meanSnr(classes.user())))
                        .toList()))
                .toArray(FadingChain[]::new);
        Problem problem = scenario.problem();
        UplinkReceiver accessPoint = receiver.uplink();
double contexts = Arrays.stream(chains).mapToDouble(chain -> chain.moves().size()).average().orElseThrow();
uplink = accessPoint == null ? null : new UplinkLaw(accessPoint, UplinkLaw.Precision.of(problem.actionCount() * Math.pow(contexts, problem.actions().superposedUsers())).reseeded(seed));
services = new int[problem.signalCount()];
        for (int action = 0; action < problem.actionCount(); action++) {
            for (Signal signal : problem.action(action).signals()) {
                services[signal.id()] = users.get(signal.user()).services().of(signal.id());
            }
        }
    }

    /** For policies with this memory. */
    public Law law(History history) {
        return new Law(
                scenario.problem(),
                history,
                new Contexts(
                        scenario.problem(),
                        Arrays.stream(chains).map(FadingChain::moves).toList(),
                        this::starting,
                        this::shown),
                this);
    }

    @Override
    public double[] misses(Signal signal, int history, int context) {
        return chains[signal.user()].misses()[services[signal.id()]][context];
    }

    @Override
    public boolean isReportedLate(int user) {
        return chains[user].late();
    }

    @Override
public double[] patterns(Transmission transmission, int history, IntUnaryOperator contextOfUser) {
return uplink == null ? new double[0] : uplink.patterns(transmission, user -> chains[user].snrs().apply(contextOfUser.applyAsInt(user)));
}

/** How the uplink's laws that were asked for so far were worked out. */
public Integration integration() {
return uplink == null ? Integration.NONE : new Integration(Integration.Method.valueOf(uplink.method().name()), uplink.error());
}

private double starting(int[] contexts) {
        double chance = placements.weight(user -> placement(user, contexts[user]));
        for (int user = 0; user < contexts.length; user++) {
            chance *= chains[user].start()[contexts[user]];
        }
        return chance;
    }

    private int placement(int user, int context) {
        return context / (chains[user].moves().size() / placements.of(user).count());
    }

    private double[] shown(int[] contexts) {
        return scenario.problem().features().stream()
                .mapToDouble(feature -> ChannelFeatures.isReport(feature)
                        ? chains[feature.user()].reports()[contexts[feature.user()]]
                        : placements.of(feature.user()).shown(feature, placement(feature.user(), contexts[feature.user()])))
                .toArray();
    }

    /** The grid on which a table tells the contexts apart. */
    public FeatureGrid grid() {
        return new FeatureGrid(scenario.problem().features().stream()
                .map(feature -> ChannelFeatures.isReport(feature)
                        ? users.get(feature.user()).reportCuts()
                        : feature.isDiscrete() ? FeatureGrid.cutsBetweenLevels(feature) : placements.of(feature.user()).cutsDb())
                .toList());
    }
}
