package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Feature;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.cells.CellModel;

/** A scenario's placements, fading and reports as a model over cells. */
public final class ChannelCells {
    private final Scenario scenario;
    private final List<UserCells> users;
    private final PlacementGrid placements;
    private final List<SiteChain> chains;
    private final CellModel model;

    ChannelCells(Scenario scenario, List<UserCells> users, PlacementGrid placements) {
        this.scenario = scenario;
        this.users = users;
        this.placements = placements;
        chains = users.stream()
                .map(cells -> SiteChain.joined(Arrays.stream(
                                placements.of(cells.user()).snrDb())
                        .mapToObj(snrDb -> cells.at(
                                scenario.links().get(cells.user()).siting().varies()
                                        ? Decibels.toLinear(snrDb)
                                        : scenario.meanSnr(cells.user())))
                        .toList()))
                .toList();
        ActionTable actions = scenario.problem().actions();
        int width = actions.superposedUsers();
        int[] kinds = IntStream.range(0, actions.size() * width)
                .map(at -> users.get(actions.user(at / width, at % width))
                        .transmissions()
                        .of(at))
                .toArray();
        model = new CellModel(
                scenario.problem(), chains.stream().map(SiteChain::chain).toList(), kinds, this::starting);
    }

    private double starting(int[] cells) {
        double chance = placements.weight(user -> site(user, cells[user]));
        for (int user = 0; user < cells.length; user++) {
            chance *= chains.get(user).start()[cells[user]];
        }
        return chance;
    }

    private int site(int user, int cell) {
        return cell / (chains.get(user).chain().size() / placements.of(user).count());
    }

    public CellModel model() {
        return model;
    }

    /** What a joint cell shows. */
    public double[] features(int joint) {
        return scenario.problem().features().stream()
                .mapToDouble(feature -> {
                    int cell = model.cell(joint, feature.user());
                    return isReport(feature)
                            ? chains.get(feature.user()).reports()[cell]
                            : placements.of(feature.user()).snrDb()[site(feature.user(), cell)];
                })
                .toArray();
    }

    /** The grid on which a table tells the cells apart. */
    public FeatureGrid grid() {
        return new FeatureGrid(scenario.problem().features().stream()
                .map(feature -> isReport(feature)
                        ? users.get(feature.user()).reportCuts()
                        : placements.of(feature.user()).cutsDb())
                .toList());
    }

    static boolean isReport(Feature feature) {
        return feature.name().startsWith(ChannelFeatures.REPORT);
    }
}
