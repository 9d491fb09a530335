package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Tally;

/** The loop that every learner runs under: learn for the current multipliers, estimate the outage, move them. */
final class PrimalDual {
    /** Plays a round's episodes, and returns their totals. Offline, it plays none. */
    interface Episodes {
        Tally play(Round round);
    }

    private static final int LATEST_CANDIDATES = 32;
    private static final int SETTLED_ROUNDS = 10;
    private static final double SETTLED_FACTOR = 1.5;
    /** No multiplier need pass this many episodes' worth of packets per unit of the limit. */
    private static final double HIGHEST_PRICE = 100;

    private final Task task;
    private final Agent agent;
    private final LoopSettings settings;
    private final double[] targets;
    private final double unit;
    private final List<MultiplierUpdater> updaters;
    private final double[] multipliers;
    private final List<CurvePoint> curve = new ArrayList<>();
    private final Candidates candidates;

    /** The search aims each outage at its target, which lies under the limit by what confirmation will need. */
    PrimalDual(Task task, Agent agent, LoopSettings settings, double[] targets) {
        this.task = task;
        this.agent = agent;
        this.settings = settings;
        this.targets = targets;
        unit = rewardUnit(task.problem(), task.actions());
        updaters = Stream.generate(settings.updater()).limit(targets.length).toList();
        multipliers = settings.initialMultipliers(task.problem());
        candidates = new Candidates(task);
        agent.start(task);
    }

    static int roundCount(Problem problem, LoopSettings settings) {
        return settings.rounds() + (settings.mixes() ? Ladder.rungs(problem).length : 0);
    }

    /** The most packets that a slot can earn, and at least 1. */
    static double rewardUnit(Problem problem, int[] actions) {
        return Math.max(
                1,
                Arrays.stream(actions)
                        .map(action -> problem.reward(action, -1L))
                        .max()
                        .orElse(0));
    }

    boolean isDone() {
        return curve.size() == task.rounds();
    }

    int roundsDone() {
        return curve.size();
    }

    /** Runs one round; {@code steps} is where the learning curve stands after it. */
    void runRound(Episodes episodes, long steps) {
        int index = curve.size();
        boolean searching = index < settings.rounds();
        Round round = new Round(
                index,
                searching
                        ? multipliers.clone()
                        : Ladder.climb(multipliers, Ladder.rungs(task.problem())[index - settings.rounds()], unit),
                Math.min(1, (index + 1.0) / settings.rounds()),
                Seeds.stream(task.seed(), Streams.ROUND, index));
        Tally played = episodes.play(round);
        double loss = agent.learn(round);
        if (!Double.isFinite(loss)) {
            throw new DivergenceException("the loss became " + loss + " in round " + (index + 1) + " of "
                    + task.rounds() + "; try a lower learningRate");
        }
        Policy greedy = agent.greedyPolicy();
        Score estimate = settings.replayEstimates() || played.episodes() == 0
                ? candidates.quickEstimate(greedy)
                : played.score();
        if (index >= settings.rounds() - (settings.mixes() ? LATEST_CANDIDATES : 1)) {
            candidates.add(greedy, estimate);
        }
        advance(new CurvePoint(steps, estimate, round.multipliers(), loss, searching));
    }

    private void advance(CurvePoint point) {
        curve.add(point);
        for (int limit = 0; point.searching() && settings.lambda().length == 0 && limit < multipliers.length; limit++) {
            double highest = HIGHEST_PRICE
                    * unit
                    * task.problem().slots()
                    / Math.max(1e-12, task.problem().reliableUser(limit).maxOutage());
            double next = updaters.get(limit)
                    .update(multipliers[limit], point.estimate().outage()[limit], targets[limit], unit);
            multipliers[limit] = Math.min(highest, next);
        }
    }

    boolean hasConverged() {
        List<CurvePoint> last = curve.subList(Math.max(0, settings.rounds() - SETTLED_ROUNDS), settings.rounds());
        return IntStream.range(0, multipliers.length).allMatch(limit -> {
            DoubleSummaryStatistics range = last.stream()
                    .mapToDouble(point -> point.multipliers()[limit] + unit)
                    .summaryStatistics();
            return range.getMax() <= SETTLED_FACTOR * range.getMin();
        });
    }

    double[] multipliers() {
        return multipliers.clone();
    }

    List<CurvePoint> curve() {
        return List.copyOf(curve);
    }

    /** The candidates with their final estimates. */
    Menu menu() {
        return settings.replayEstimates() ? candidates.rescored() : candidates.asAdded();
    }

    void save(DataOutput out) throws IOException {
        out.writeInt(curve.size());
        for (CurvePoint point : curve) {
            point.write(out);
        }
        candidates.save(out);
        agent.save(out);
    }

    /** The updaters are fed the curve again, which brings them back to where they were without their help. */
    void restore(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            advance(CurvePoint.read(in));
        }
        candidates.restore(in);
        agent.restore(in);
    }
}
