package org.nomarl.experiments.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.Traffic;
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
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.ProblemFormat;

/** Describes a scenario's users and sizes as text. */
public final class ScenarioTable {
    private ScenarioTable() {}

    /** A row for each user. Traffic, age limits and weights get columns only where some user has them. */
    public static Table users(Scenario scenario) {
        Problem problem = scenario.problem();
        List<User> users = problem.users();
        Map<String, BiFunction<Integer, User, Object>> columns = new LinkedHashMap<>();
        columns.put("user", (index, user) -> (index + 1) + (user.name().isEmpty() ? "" : " " + user.name()));
        columns.put("kind", (index, user) -> user.kind().toString());
        columns.put("distance (m)", (index, user) -> distance(scenario, index));
        columns.put("mean SNR (dB)", (index, user) -> meanSnr(scenario, index));
        columns.put(
                "fading",
                (index, user) -> String.valueOf(
                        scenario.links().get(index).fading().describe().get("model")));
        columns.put("packets", (index, user) -> packets(user));
        columns.put("outage limit", (index, user) -> outageLimit(user));
        if (users.stream().anyMatch(User::status)) {
            columns.put(
                    "age limit",
                    (index, user) -> Double.isFinite(user.maxMeanAge()) ? Numbers.exact(user.maxMeanAge()) : "-");
        }
        if (problem.isWeighted()) {
            columns.put("weight", (index, user) -> Numbers.exact(user.weight()));
        }
        columns.put("rates", (index, user) -> Names.shorten(user.rates().toString()));
        if (users.stream().anyMatch(user -> user.traffic() != null)) {
            columns.put(
                    "mean messages",
                    (index, user) -> user.reliable() ? Numbers.brief(meanMessages(problem, index)) : "-");
            columns.put(
                    "traffic",
                    (index, user) -> Optional.ofNullable(user.traffic())
                            .map(Traffic::inWords)
                            .orElse(user.reliable() ? "one message" : "-"));
        }
        Table table = new Table(List.copyOf(columns.keySet()), new ArrayList<>());
        IntStream.range(0, users.size())
                .forEach(index -> table.add(columns.values().stream()
                        .map(cell -> cell.apply(index, users.get(index)))
                        .toArray()));
        return table;
    }

    /** What a user asks for, as JSON: its keys in the scenario, with its weight and its mean number of messages. */
    public static Json demands(Problem problem, int index) {
        User user = problem.users().get(index);
        Json json = ProblemFormat.write(user).put("weight", user.weight());
        return user.reliable() ? json.put("meanMessages", meanMessages(problem, index)) : json;
    }

    private static double meanMessages(Problem problem, int user) {
        return problem.processes().get(problem.processOfUser(user)).meanMessages();
    }

    private static String packets(User user) {
        return !user.reliable()
                ? (user.minThroughput() > 0 ? "at least " + Numbers.exact(user.minThroughput()) : "-")
                : user.sizes().size() == 1
                        ? String.valueOf(user.packets())
                        : Names.shorten(user.sizes().toString());
    }

    private static String outageLimit(User user) {
        return !user.reliable() || (user.maxOutage() == 1 && user.weight() > 0)
                ? "-"
                : Numbers.exact(user.maxOutage())
                        + (user.zones().isCut() ? " in each of " + user.zones().count() + " zones" : "");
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
