package org.nomarl.experiments.internal.report;

import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Table;

/** A scenario's users and sizes, for people. */
public final class ScenarioTable {
    private ScenarioTable() {}

    public static Table users(Scenario scenario) {
        Table table = new Table("user", "kind", "mean SNR (dB)", "fading", "packets", "outage limit", "rates");
        for (int index = 0; index < scenario.links().size(); index++) {
            User user = scenario.problem().users().get(index);
            table.add(
                    (index + 1) + (user.name().isEmpty() ? "" : " " + user.name()),
                    user.reliable() ? "reliable" : "throughput",
                    Numbers.fixed(10 * Math.log10(scenario.meanSnr(index)), 1),
                    String.valueOf(
                            scenario.links().get(index).fading().describe().get("model")),
                    user.reliable() ? user.packets() : "-",
                    user.reliable() ? Numbers.exact(user.maxOutage()) : "-",
                    Names.shorten(user.rates().toString()));
        }
        return table;
    }

    public static String sizes(Problem problem) {
        return "Slots: " + Numbers.count(problem.slots()) + ". Superposed users: "
                + problem.actions().superposedUsers() + " of " + problem.users().size() + ". Actions: "
                + Numbers.count(problem.actions().size()) + ". States: " + Numbers.count(problem.stateCount()) + ".";
    }
}
