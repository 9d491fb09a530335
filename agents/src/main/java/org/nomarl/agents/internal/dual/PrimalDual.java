package org.nomarl.agents.internal.dual;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.confirmation.Candidates;
import org.nomarl.agents.internal.confirmation.StoredScores;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;

/** The Lagrangian primal-dual loop: learn at fixed multipliers, estimate the costs, then update the multipliers. */
public final class PrimalDual {
    /** Plays a round's episodes, and returns how to estimate the policy that is learned from them. */
    public interface RoundPlayer {
        Function<Policy, Score> play(Round round);
    }

    /**
     * The targets of the multiplier search.
     *
     * @param costs each limit's target cost, which is its bound less the margin that confirmation needs
     * @param episodesPerEstimate how many episodes each estimate rests on; infinite for one from the counted model
     * @param floors each limit's lowest multiplier
     * @param crowded whether one actor serves many users, so that closing rounds use {@link ClosingRounds#catchingUp}
     */
    public record Aim(double[] costs, double episodesPerEstimate, double[] floors, boolean crowded) {
        public Aim(double[] costs, double episodesPerEstimate) {
            this(costs, episodesPerEstimate, new double[costs.length], false);
        }
    }

    private static final int LATEST_CANDIDATES = 32;
    /** A decomposed Q's values hold the multipliers. If those rose at the full pace, users would be dropped meanwhile. */
    private static final double DECOMPOSED_PACE = 0.3;

    private static final int SETTLED_ROUNDS = 10;
    private static final double SETTLED_FACTOR = 1.5;
    /** Caps each multiplier at this many times an episode's reward, divided by the limit's bound. */
    private static final double HIGHEST_PRICE = 100;
    /** A multiplier is updated only once the pooled rounds have seen this many outages, or would have on target. */
    private static final double TELLING_OUTAGES = 4;

    private final LearnerInfo info;
    private final Learner learner;
    private final LoopSettings settings;
    private final Aim aim;
    private final double unit;
    private final List<Updater> updaters;
    private final double[] multipliers;
    private final double[] pooledCost;
    private final int[] pooledRounds;
    private final List<RoundRecord> curve = new ArrayList<>();
    private final Candidates candidates;
    private double firstProgress;

    public PrimalDual(LearnerInfo info, Learner learner, LoopSettings settings, Aim aim) {
        this.info = info;
        this.learner = learner;
        this.settings = settings;
        this.aim = aim;
        unit = info.scales().rewardUnit();
        multipliers = settings.initialMultipliers(info.problem(), unit);
        updaters = Stream.generate(() -> settings.updater().apply(info.problem()))
                .limit(multipliers.length)
                .toList();
        pooledCost = new double[multipliers.length];
        pooledRounds = new int[multipliers.length];
        candidates = new Candidates(info.problem(), info.history());
    }

    public static int roundCount(Problem problem, LoopSettings settings) {
        return settings.rounds()
                + (settings.mixes()
                        ? ClosingRounds.completing(problem, settings.gradual())
                                + ClosingRounds.factors(problem, settings.gradual()).length
                        : 0);
    }

    /** Continues from an earlier search's multipliers, as if the fraction {@code progress} of this one were done. */
    public void startFrom(double progress, double[] earlier) {
        firstProgress = progress;
        if (progress >= settings.warmUp()) {
            System.arraycopy(earlier, 0, multipliers, 0, multipliers.length);
        }
    }

    /** Starts the search from these multipliers, which the warm-up then holds. */
    public void startAt(double[] first) {
        System.arraycopy(first, 0, multipliers, 0, multipliers.length);
    }

    private double progress(int roundsDone) {
        return Math.min(1, firstProgress + (1 - firstProgress) * roundsDone / settings.rounds());
    }

    public boolean isDone() {
        return curve.size() == info.rounds();
    }

    public int roundsDone() {
        return curve.size();
    }

    /** Runs one round and returns its greedy policy. {@code steps} is the run's step count after the round. */
    public Policy runRound(RoundPlayer player, long steps) {
        int index = curve.size();
        boolean searching = index < settings.rounds();
        Round round = new Round(
                index,
                new Lagrangian(floored(searching ? multipliers : closingPrices(index - settings.rounds()))),
                progress(index + 1),
                Seeds.stream(info.seed(), Streams.ROUND, index));
        Function<Policy, Score> estimator = player.play(round);
        double loss = learner.learn(round);
        if (!Double.isFinite(loss)) {
            throw new Diverged("the loss became " + loss + " in round " + (index + 1) + " of " + info.rounds()
                    + "; try a lower learningRate");
        }
        Optional<Policy> lent = learner.lentPolicy();
        Policy quick = lent.orElseGet(learner::greedyPolicy);
        Supplier<Policy> greedy = lent.isPresent() ? learner::greedyPolicy : () -> quick;
        Score estimate = estimator.apply(quick);
        if (index >= settings.rounds() - (settings.mixes() ? LATEST_CANDIDATES : 1)) {
            candidates.add(greedy.get(), estimate);
        } else if (settings.mixes() && settings.gradual()) {
            candidates.addIfSafe(greedy, estimate);
        }
        advance(new RoundRecord(
                steps, estimate, learner.ownMultipliers().orElse(round.prices().multipliers()), loss, searching));
        return quick;
    }

    private double[] closingPrices(int round) {
        if (aim.crowded()) {
            return ClosingRounds.catchingUp(
                    info.problem(), curve, settings.rounds(), aim.costs(), unit, info.perUser() ? DECOMPOSED_PACE : 1);
        }
        int completing = ClosingRounds.completing(info.problem(), settings.gradual());
        return round < completing
                ? ClosingRounds.completingPrices(candidates.asAdded().scores(), aim.costs(), multipliers, unit)
                : ClosingRounds.scaled(
                        info.problem(),
                        settings.gradual(),
                        multipliers,
                        ClosingRounds.factors(info.problem(), settings.gradual())[round - completing],
                        unit);
    }

    private double[] floored(double[] prices) {
        return IntStream.range(0, prices.length)
                .mapToDouble(limit -> info.problem().limits().get(limit).isStated()
                        ? Math.max(aim.floors()[limit], prices[limit])
                        : 0)
                .toArray();
    }

    private void advance(RoundRecord point) {
        curve.add(point);
        if (settings.perUser()) {
            System.arraycopy(point.multipliers(), 0, multipliers, 0, multipliers.length);
        } else if (point.searching() && settings.lambda().length == 0 && progress(curve.size()) > settings.warmUp()) {
            double[] costs = point.estimate().costs();
            double[] targets = ScoreFigures.balancedAims(info.problem(), point.estimate(), aim.costs());
            IntStream.range(0, multipliers.length).forEach(limit -> move(limit, costs[limit], targets[limit]));
        }
    }

    private void move(int limit, double cost, double target) {
        pooledCost[limit] += cost;
        pooledRounds[limit]++;

        Problem problem = info.problem();
        double perCost = problem.deliveriesPerCost(problem.limits().get(limit));
        if (Math.max(pooledCost[limit], pooledRounds[limit] * target) * perCost * aim.episodesPerEstimate()
                < TELLING_OUTAGES) {
            return;
        }
        double highest = HIGHEST_PRICE
                * unit
                * problem.slots()
                / Math.max(1e-12, problem.limits().get(limit).bound());
        multipliers[limit] = Math.min(
                highest,
                Math.max(
                        aim.floors()[limit],
                        updaters.get(limit)
                                .update(
                                        multipliers[limit],
                                        pooledCost[limit] / pooledRounds[limit],
                                        target,
                                        unit * perCost)));
        pooledCost[limit] = 0;
        pooledRounds[limit] = 0;
    }

    private boolean hasConverged() {
        List<RoundRecord> last = curve.subList(
                Math.max(0, settings.rounds() - (settings.perUser() ? 2 : SETTLED_ROUNDS)), settings.rounds());
        return IntStream.range(0, multipliers.length).allMatch(limit -> {
            DoubleSummaryStatistics range = last.stream()
                    .mapToDouble(point -> point.multipliers()[limit] + unit)
                    .summaryStatistics();
            return range.getMax() <= SETTLED_FACTOR * range.getMin();
        });
    }

    public double[] multipliers() {
        return multipliers.clone();
    }

    public List<RoundRecord> curve() {
        return List.copyOf(curve);
    }

    public Candidates candidates() {
        return candidates;
    }

    public RunResult result(Verdict verdict, long steps, boolean modelFree, List<RoundRecord> wholeCurve) {
        return new RunResult(verdict, multipliers(), hasConverged(), steps, wholeCurve, modelFree, info.perUser());
    }

    public void save(DataOutput out) throws IOException {
        RoundRecord.write(out, curve);
        candidates.save(out);
        learner.save(out);
    }

    /** Replays the curve through the updaters, which restores their state without their having to save it. */
    public void restore(DataInput in) throws IOException {
        RoundRecord.read(in).forEach(this::advance);
        candidates.restore(in, info.network(), StoredScores.WHOLE);
        learner.restore(in);
    }
}
