package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.relaxation.ParallelSimulator;

/** Plays a numerical answer on the true channel. Where it breaks a limit there, safer plans are mixed in until it does not. */
final class TrueChannelCheck {
    /** A fine grid is played for so many slots, and a coarse one or a plan that is in doubt for so many. */
    private static final double QUICK_SLOTS = 1e6;

    private static final double THOROUGH_SLOTS = 6e6;

    /** For all limits together, the chance that a cost passes its stated error, and that a sound plan is taken for a broken one. */
    private static final double RISK = 1e-3;

    /** A plan that was tightened aims about two standard errors under each limit. */
    private static final double AIM_RISK = 0.025;

    private static final int MOST_TIGHTENINGS = 7;

    private final Problem problem;
    private final ParallelSimulator trials;
    private final Function<double[], Mixture> plans;
    private final double risk;
    private int played;

    /** The plans are the grid's for any multipliers. */
    TrueChannelCheck(Scenario scenario, Function<double[], Mixture> plans) {
        this.plans = plans;
        problem = scenario.problem();
        // Any one of the tightenings may give the answer, so they share the risk.
        risk = RISK / Math.max(1, problem.limits().size()) / MOST_TIGHTENINGS;
        Environment environment = new NomaEnvironment(scenario);
        trials = new ParallelSimulator(problem, seed -> new Episodes(environment, History.none(), 1024, seed));
    }

    private Tally play(Mixture plan, double slots) {
        return trials.play(
                plan,
                (long) Math.max(2000, slots / problem.slots() / problem.subchannels()),
                Seeds.derive(0, played++, 0, 0, 0, 8));
    }

    private boolean any(IntPredicate ofLimit) {
        return IntStream.range(0, problem.limits().size())
                .filter(at -> !problem.limits().get(at).isVoid())
                .anyMatch(ofLimit);
    }

    private Score upper(Tally tally, double chance) {
        return new Score(
                tally.score().throughput(),
                IntStream.range(0, problem.limits().size())
                        .mapToDouble(at -> problem.limits().get(at).isVoid() ? 0 : tally.upperCost(at, chance))
                        .toArray());
    }

    /** The policy's measured throughput, with upper confidence bounds in place of its costs. */
    Score upperCosts(Mixture policy) {
        return upper(play(policy, THOROUGH_SLOTS), risk);
    }

    /** Unless it {@code mixes}, the answer is one deterministic plan. */
    Solution check(Solution found, boolean fine, boolean mixes) {
        double[] bounds = problem.limitBounds();
        Tally tally = play(found.policy(), fine ? QUICK_SLOTS : THOROUGH_SLOTS);
        if (fine && any(at -> tally.lowerCost(at, 0.05) > bounds[at])) {
            tally.add(play(found.policy(), THOROUGH_SLOTS));
        }
        if (found.score().keepsLimits(problem) && !any(at -> tally.lowerCost(at, fine ? risk : 0.3) > bounds[at])) {
            return withErrors(found, true, found.policy(), found.score(), tally);
        }
        List<Mixture> tried = new ArrayList<>(List.of(found.policy()));
        List<Score> scores = new ArrayList<>(List.of(upper(tally, AIM_RISK)));
        double[] multipliers = found.multipliers().clone();
        while (true) {
            MixtureProgram.Weighting mix =
                    MixtureProgram.solve(mixes ? scores : scores.subList(scores.size() - 1, scores.size()), bounds);
            boolean last = tried.size() > MOST_TIGHTENINGS;
            double[] costs = scores.get(scores.size() - 1).costs();
            if (mix.feasible() || last) {
                // The choice rests on the earlier episodes, so the answer is scored on fresh ones, and is shown as they
                // measure it.
                Mixture plan = mixes ? Mixture.blend(tried, mix.weights()) : tried.get(tried.size() - 1);
                Tally fresh = play(plan, THOROUGH_SLOTS);
                boolean kept = fresh.score().keepsLimits(problem);
                if (kept || last) {
                    return withErrors(found, kept, plan, fresh.score(), fresh);
                }
                costs = upper(fresh, AIM_RISK).costs();
                for (int at = 0; at < bounds.length; at++) {
                    bounds[at] -=
                            Math.max(0, costs[at] - problem.limits().get(at).bound());
                }
            }
            for (int at = 0; at < bounds.length; at++) {
                multipliers[at] = costs[at] <= bounds[at]
                        ? multipliers[at]
                        : (multipliers[at] + 0.1) * (1 + 0.4 * Math.pow(2, tried.size() - 1.0));
            }
            tried.add(plans.apply(multipliers));
            scores.add(upper(play(tried.get(tried.size() - 1), THOROUGH_SLOTS), AIM_RISK));
        }
    }

    private Solution withErrors(Solution found, boolean kept, Mixture plan, Score score, Tally tally) {
        double[] ends = tally.estimate(RISK, 0).throughputInterval();
        double moved = Math.abs(score.throughput() - found.score().throughput());
        double unexplained = moved > 0
                ? moved + (ends[1] - ends[0]) / 2
                : Math.max(0, Math.max(ends[0] - score.throughput(), score.throughput() - ends[1]));
        return new Solution(
                kept,
                plan,
                score,
                found.multipliers(),
                kept ? found.dualityGap() + Math.max(0, found.score().throughput() - score.throughput()) : Double.NaN,
                kept ? new double[0] : score.outage(),
                found.throughputError() + unexplained,
                found.integration(),
                IntStream.range(0, score.costs().length)
                        .mapToDouble(at -> problem.limits().get(at).isVoid()
                                ? 0
                                : Math.max(
                                        tally.upperCost(at, risk) - score.costs()[at],
                                        score.costs()[at] - tally.lowerCost(at, risk)))
                        .toArray());
    }
}
