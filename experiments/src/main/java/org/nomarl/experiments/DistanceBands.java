package org.nomarl.experiments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Mobility;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.Transfer;

/** Splits a policy's score by each user's placement. A band's costs are those of the problem without zones. */
final class DistanceBands {
    private static final int BANDS = 8;
    private static final int MOST_LISTED = 32;
    private static final int LANES = 1024;

    private record Bands(int user, boolean ofDistance, double[] froms, double[] tos, List<Tally> tallies) {
        Tally tallyOf(EnvironmentBatch batch, int lane, int feature) {
            double value = ofDistance ? batch.distanceMeters(lane, user) : batch.feature(lane, feature);
            int band = 0;
            while (band + 1 < froms.length && value >= froms[band + 1]) {
                band++;
            }
            return tallies.get(band);
        }
    }

    private DistanceBands() {}

    static List<DistanceBand> of(Scenario scenario, Mixture policy, long episodes, long seed) {
        List<Bands> users = IntStream.range(0, scenario.links().size())
                .filter(user -> scenario.links().get(user).siting().varies())
                .mapToObj(user -> bands(scenario, user))
                .toList();
        if (users.isEmpty()) {
            return List.of();
        }
        if (ExactScorer.applies(scenario, policy)
                && users.stream().allMatch(bands -> Arrays.equals(bands.froms(), bands.tos()))) {
            return users.stream()
                    .flatMap(bands -> Arrays.stream(bands.froms())
                            .mapToObj(meters -> exactly(scenario, policy, bands.user(), meters)))
                    .toList();
        }
        long played = simulate(scenario, Transfer.to(scenario, policy), users, episodes, seed);
        return users.stream()
                .flatMap(bands -> IntStream.range(0, bands.froms().length)
                        .filter(band -> bands.tallies().get(band).episodes() > 1)
                        .mapToObj(band -> new DistanceBand(
                                bands.user(),
                                bands.ofDistance(),
                                bands.froms()[band],
                                bands.tos()[band],
                                (double) bands.tallies().get(band).episodes() / played,
                                Evaluator.estimated(
                                        bands.tallies().get(band),
                                        scenario.problem().objective()))))
                .toList();
    }

    private static DistanceBand exactly(Scenario scenario, Mixture policy, int user, double meters) {
        Siting siting = scenario.links().get(user).siting();

        Scenario there =
                withoutZones(scenario).withSiting(user, Siting.list(requireNonNull(siting.pathLoss()), meters));
        return new DistanceBand(
                user,
                true,
                meters,
                meters,
                (double) Collections.frequency(siting.meters(), meters)
                        / siting.meters().size(),
                Evaluation.exactly(new ExactScorer(there).score(policy)));
    }

    private static Scenario withoutZones(Scenario scenario) {
        return scenario.withProblem(scenario.problem().withUsers((user, demands) -> demands.withZones(Zones.NONE)));
    }

    private static Bands bands(Scenario scenario, int user) {
        Siting siting = scenario.links().get(user).siting();
        Mobility traffic = scenario.mobility();
        double[] known = traffic != null
                ? new double[] {traffic.nearestMeters(), traffic.farthestMeters()}
                : siting.kind() == Siting.Kind.FIXED
                        ? DoubleStream.of(-4, 4)
                                .map(deviations ->
                                        Decibels.of(scenario.meanSnr(user)) + deviations * siting.shadowingDb())
                                .toArray()
                        : siting.meters().stream()
                                .mapToDouble(meters -> meters)
                                .distinct()
                                .sorted()
                                .toArray();
        boolean listed = siting.kind() == Siting.Kind.LIST && known.length <= MOST_LISTED;
        double[] edges = IntStream.rangeClosed(0, BANDS)
                .mapToDouble(edge -> known[0] + (known[known.length - 1] - known[0]) * edge / BANDS)
                .toArray();
        double[] froms = listed ? known : Arrays.copyOf(edges, BANDS);
        return new Bands(
                user,
                siting.kind() != Siting.Kind.FIXED,
                froms,
                listed ? known : Arrays.copyOfRange(edges, 1, edges.length),
                Stream.generate(() -> new Tally(withoutZones(scenario).problem()))
                        .limit(froms.length)
                        .toList());
    }

    private static long simulate(Scenario scenario, Mixture policy, List<Bands> users, long episodes, long seed) {
        int lanes = (int) Math.min(LANES, episodes);
        EnvironmentBatch batch = new EnvironmentBatch(scenario, lanes, Seeds.derive(seed, 0, 0, 0, 5));
        MixturePlayer player = new MixturePlayer(policy, Seeds.stream(seed, 0, 0, 0, 6));
        Problem problem = scenario.problem();
        List<Limit> plain = withoutZones(scenario).problem().limits();
        State[] states = new State[lanes];
        for (long wave = 0; wave < episodes / lanes; wave++) {
            Interruption.check();
            batch.reset();
            player.begin(lanes);
            Arrays.setAll(states, batch::state);
            int[] histories = new int[lanes];
            double[] rewards = new double[lanes];
            double[] packets = new double[lanes];
            double[][] costs = new double[lanes][problem.limits().size()];
            while (batch.slotsLeft() > 0) {
                JointAction[] actions = player.act(states, histories);
                batch.step(actions);
                for (int lane = 0; lane < lanes; lane++) {
                    Step step = batch.latestStep(lane);
                    histories[lane] = policy.history().next(histories[lane], states[lane], actions[lane], step);
                    rewards[lane] += step.reward();
                    packets[lane] += actions[lane].reward(step.acks());
                    for (int limit = 0; limit < costs[lane].length; limit++) {
                        costs[lane][limit] += step.costs()[limit];
                    }
                    states[lane] = step.state();
                    for (int feature = 0; feature < users.size(); feature++) {
                        users.get(feature).tallyOf(batch, lane, feature).addUsage(actions[lane], step.acks());
                    }
                }
            }
            for (int lane = 0; lane < lanes; lane++) {
                double[] outage = Score.of(problem, 0, costs[lane]).outage();
                double[] cost = costs[lane];
                int zoned = cost.length - plain.size();
                for (int feature = 0; feature < users.size(); feature++) {
                    Tally tally = users.get(feature).tallyOf(batch, lane, feature);
                    tally.addThroughput(packets[lane]);
                    tally.add(
                            rewards[lane],
                            limit ->
                                    limit < outage.length ? plain.get(limit).cost(outage[limit]) : cost[limit + zoned]);
                }
            }
        }
        return episodes / lanes * lanes;
    }
}
