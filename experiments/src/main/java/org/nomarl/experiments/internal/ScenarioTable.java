package org.nomarl.experiments.internal;

import java.util.stream.Collectors;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Mobility;
import org.nomarl.env.channel.Reception;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** Describes a scenario's users and sizes as text. */
public final class ScenarioTable {
    private ScenarioTable() {}

    public static Table users(Scenario scenario) {
        Table table = new Table(
                "user", "kind", "distance (m)", "mean SNR (dB)", "fading", "packets", "outage limit", "rates");
        Problem problem = scenario.problem();
        for (int index = 0; index < scenario.links().size(); index++) {
            User user = problem.users().get(index);
            table.add(
                    (index + 1) + (user.name().isEmpty() ? "" : " " + user.name()),
                    user.kind().toString(),
                    distance(scenario, index),
                    meanSnr(scenario, index),
                    String.valueOf(
                            scenario.links().get(index).fading().describe().get("model")),
                    user.reliable()
                            ? user.packets()
                            : user.minThroughput() > 0 ? "at least " + Numbers.exact(user.minThroughput()) : "-",
                    user.reliable()
                            ? Numbers.exact(user.maxOutage())
                                    + (user.zones().isCut()
                                            ? " in each of " + user.zones().count() + " zones"
                                            : "")
                            : "-",
                    Names.shorten(user.rates().toString()));
        }
        return table;
    }

    private static String distance(Scenario scenario, int user) {
        Siting siting = scenario.links().get(user).siting();
        Mobility traffic = scenario.mobility();
        return traffic != null
                ? Numbers.brief(traffic.nearestMeters()) + " to " + Numbers.brief(traffic.farthestMeters())
                        + " in traffic"
                : siting.meters().isEmpty()
                        ? "fixed"
                        : Names.shorten(siting.meters().stream()
                                .map(Numbers::brief)
                                .collect(Collectors.joining(siting.kind() == Siting.Kind.RANGE ? " to " : ", ")));
    }

    private static String meanSnr(Scenario scenario, int user) {
        Siting siting = scenario.links().get(user).siting();
        double reach = ChannelFeatures.SHADOWING_REACH * siting.shadowingDb();
        return (siting.kind() == Siting.Kind.FIXED
                        ? Numbers.fixed(Decibels.of(scenario.meanSnr(user)), 1)
                        : scenario.problem().features().stream()
                                .filter(feature -> feature.user() == user)
                                .findFirst()
                                .map(snr -> Numbers.fixed(snr.lowest() + reach, 1) + " to "
                                        + Numbers.fixed(snr.highest() - reach, 1))
                                .orElseThrow())
                + (reach > 0 ? ", shadowing " + Numbers.brief(siting.shadowingDb()) : "");
    }

    public static String sizes(Scenario scenario) {
        Problem problem = scenario.problem();
        Reports reports = scenario.reports();
        Reception reception = scenario.reception();
        Mobility traffic = scenario.mobility();
        return (problem.isUplink() ? "Uplink. " : "") + (reception.splitsBand() ? "FDMA. " : "")
                + (problem.subchannels() > 1 ? "Subchannels: " + problem.subchannels() + ". " : "") + "Slots: "
                + Numbers.count(problem.slots()) + ". Superposed users: "
                + problem.actions().superposedUsers() + " of " + problem.users().size()
                + (problem.subchannels() > 1 ? ". Transmissions: " : ". Actions: ")
                + Numbers.count(problem.actionCount()) + ". States: " + Numbers.count(problem.stateCount()) + "."
                + (problem.band().limitsEnergy()
                        ? " Energy: at most " + Numbers.exact(problem.band().maxEnergyJoules()) + " J."
                        : "")
                + (reports == null
                        ? ""
                        : " Reports: "
                                + (reports.isQuantised()
                                        ? reports.snrThresholdsDb().size() + 1 + " levels"
                                        : "unquantised")
                                + ", delay " + reports.delay() + ".")
                + (reception.residualInterference() > 0
                        ? " Residual interference: " + Numbers.brief(reception.residualInterference()) + "."
                        : "")
                + (reception.shortPackets()
                        ? " Short packets of " + Numbers.count(scenario.slotSeconds() * scenario.bandwidthHz())
                                + " channel uses."
                        : "")
                + (traffic == null
                        ? ""
                        : " Time steps with enough vehicles in range: " + Numbers.count(traffic.snapshotCount()) + ".");
    }
}
