package org.nomarl.experiments.internal.comparison;

import java.util.List;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.Timing;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.WatchedPlayer;

/**
 * One run's latencies and ages, as a report draws them.
 *
 * @param label the method's name in legends
 * @param latency by reliable user, the share of its messages that are complete within 1, 2, … slots, up to the deadline
 * @param ages by status user, its mean age in each slot
 */
public record Delays(String method, String label, boolean exact, List<double[]> latency, List<double[]> ages) {
    /** This many episodes give a share or an age to a few percent, which is enough for a chart. */
    private static final long MOST_EPISODES = 4_000;

    private static final int LANES = 1024;

    /** Exact where the policy's score is, and otherwise from at most {@code episodes} simulated episodes. */
    public static Delays of(Scenario scenario, Entry entry, Mixture policy, long episodes) {
        Timing timing = Evaluator.timed(scenario, policy, Math.max(2, Math.min(episodes, MOST_EPISODES)), 0, false)
                .timing()
                .orElseThrow();
        return new Delays(
                entry.method(),
                entry.label(),
                timing.exact() && entry.evaluation().orElseThrow().exact(),
                List.of(timing.latency()),
                List.of(timing.agesBySlot()));
    }

    /** Shows the watcher every slot of some episodes. Every policy meets the same random numbers. */
    static void simulate(Scenario scenario, Mixture fitted, long episodes, Episodes.Watcher watcher) {
        MixturePlayer player = new MixturePlayer(fitted, Seeds.stream(0));
        new Episodes(new NomaEnvironment(scenario), fitted.history(), LANES, 0)
                .play(episodes, new WatchedPlayer(player, watcher));
    }

    /** The curve of a reliable or status user. */
    public double[] of(UserProcess process) {
        return process.index() < latency.size()
                ? latency.get(process.index())
                : ages.get(process.index() - latency.size());
    }

    Json json() {
        return new Json()
                .put("method", method)
                .put("label", label)
                .put("exact", exact)
                .put(
                        "curves",
                        Binary.pack(out -> Binary.write(
                                out,
                                Stream.concat(latency.stream(), ages.stream()).toArray(double[][]::new))));
    }

    static Delays read(Node node, Problem problem) {
        List<double[]> curves = List.of(Binary.unpack(node.get("curves"), Binary::readRows));
        if (!curves.stream()
                .map(curve -> curve.length)
                .toList()
                .equals(problem.processes().stream()
                        .map(process -> process.deadline(problem.slots()))
                        .toList())) {
            throw node.error("the latencies and ages do not match the scenario");
        }
        return new Delays(
                node.get("method").text(),
                node.get("label").text(),
                node.get("exact").flag(),
                curves.subList(0, problem.limitCount()),
                curves.subList(problem.limitCount(), curves.size()));
    }
}
