package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.relaxation.ParallelSimulator;

/**
 * Checks an optimum computed on a grid by trials on the true channel, run through a {@link Certifier}. If a limit is
 * broken there, column generation mixes in the grid's policies for higher multipliers until the measured costs keep the
 * limits. Each such step is a tightening. The last trial's confidence bounds give the answer's stated errors.
 */
final class TighteningTrials {
    /** A trial plays {@code QUICK_SLOTS} on a fine grid, and {@code THOROUGH_SLOTS} on a coarse one or in doubt. */
    private static final double QUICK_SLOTS = 1e6;

    private static final double THOROUGH_SLOTS = 6e6;

    /** Over all limits, the probability that a cost exceeds its stated error, or that a sound policy is rejected. */
    private static final double RISK = 1e-3;

    /** A tightened mixture aims about two standard errors under each limit. */
    private static final double AIM_RISK = 0.025;

    private static final int MOST_TIGHTENINGS = 7;

    /** The grid's answer takes up to two trials, and then each of the {@code MOST_TIGHTENINGS + 1} mixtures one. */
    private static final int MOST_TRIALS = MOST_TIGHTENINGS + 3;

    /** The first tightening may raise a multiplier by this share, and the share doubles with each later one. */
    private static final double FIRST_RAISE = 0.4;

    private static final double LEAST_MULTIPLIER = 0.1;

    private final Problem problem;
    private final Function<double[], Mixture> policyAt;
    private final Certifier certifier;
    private int played;

    /** {@code policyAt} gives the grid's best policy for any multipliers. */
    TighteningTrials(Scenario scenario, Function<double[], Mixture> policyAt) {
        this.policyAt = policyAt;
        problem = scenario.problem();
        Environment environment = new NomaEnvironment(scenario);
        ParallelSimulator simulator =
                new ParallelSimulator(problem, seed -> new Episodes(environment, History.none(), 1024, seed));
        certifier = new Certifier(
                problem,
                (policy, episodes) -> simulator.play(policy, episodes, Seeds.derive(0, played++, 0, 0, 0, 8)),
                RISK / Math.max(1, problem.limits().size()));
    }

    private long episodes(double slots) {
        return (long) Math.max(2000, slots / problem.slots() / problem.subchannels());
    }

    private Tally trial(Mixture policy, double slots) {
        return certifier.trial(policy, episodes(slots), certifier.risk() / MOST_TRIALS);
    }

    private Trial latest() {
        return certifier.trials().get(certifier.trials().size() - 1);
    }

    /** Whether some cost's lower confidence bound at this risk exceeds its limit. */
    private boolean breaksLimit(Tally tally, double risk) {
        return !new Score(0, tally.lowerCosts(risk)).keepsLimits(problem);
    }

    private static Score aimed(Tally tally) {
        return new Score(tally.score().objective(), tally.upperCosts(AIM_RISK));
    }

    /** The policy's measured objective, with upper confidence bounds in place of its costs. */
    Score upperCosts(Mixture policy) {
        trial(policy, THOROUGH_SLOTS);
        return latest().upper();
    }

    /** Returns {@code found} with measured errors or a tightened answer, which is a mixture only if {@code mixes}. */
    Solution check(Solution found, boolean fine, boolean mixes) {
        Tally tally = trial(found.policy(), fine ? QUICK_SLOTS : THOROUGH_SLOTS);
        if (fine && breaksLimit(tally, 0.05)) {
            tally = trial(found.policy(), THOROUGH_SLOTS);
        }
        // A fine grid is believed unless the trial refutes it, and a coarse one only if the trial leaves little doubt.
        if (found.score().keepsLimits(problem) && !breaksLimit(tally, fine ? certifier.risk() / MOST_TRIALS : 0.3)) {
            return withErrors(found, true, found.score(), tally);
        }
        double[] aims = problem.limitBounds();
        double[] scales = Arrays.stream(aims).map(unused -> LEAST_MULTIPLIER).toArray();
        double[] multipliers = found.multipliers();
        List<Mixture> columns = new ArrayList<>(List.of(found.policy()));
        List<Score> scores = new ArrayList<>(List.of(aimed(tally)));
        while (true) {
            Supplier<MixtureProgram.Weighting> master =
                    () -> MixtureProgram.solve(mixes ? scores : scores.subList(scores.size() - 1, scores.size()), aims);
            MixtureProgram.Weighting mix = master.get();
            boolean last = columns.size() > MOST_TIGHTENINGS;
            if (mix.feasible() || last) {
                // The weights were fitted to the earlier episodes, so an unbiased score needs fresh ones.
                Tally fresh = trial(
                        mixes ? Mixture.blend(columns, mix.weights()) : columns.get(columns.size() - 1),
                        THOROUGH_SLOTS);
                boolean kept = fresh.score().keepsLimits(problem);
                if (kept || last) {
                    return withErrors(found, kept, fresh.score(), fresh);
                }
                double[] costs = aimed(fresh).costs();
                Arrays.setAll(
                        aims,
                        at -> aims[at]
                                - Math.max(
                                        0, costs[at] - problem.limits().get(at).bound()));
                mix = master.get();
            }
            multipliers = new ColumnGeneration.Box(
                            multipliers, scales, 1 + FIRST_RAISE * Math.pow(2, columns.size() - 1.0))
                    .multipliers(mix, aims);
            columns.add(policyAt.apply(multipliers));
            scores.add(aimed(certifier.explore(columns.get(columns.size() - 1), episodes(THOROUGH_SLOTS))));
        }
    }

    /** The latest trial's policy with this score, and with errors that cover the trial's confidence intervals. */
    private Solution withErrors(Solution found, boolean kept, Score score, Tally tally) {
        double margin = tally.objectiveMargin(RISK);
        double moved = Math.abs(score.objective() - found.score().objective());
        double unexplained = moved > 0
                ? moved + margin
                : Math.max(0, Math.abs(tally.score().objective() - score.objective()) - margin);
        Trial trial = latest();
        return new Solution(
                kept,
                trial.policy(),
                score,
                found.multipliers(),
                kept ? found.dualityGap() + Math.max(0, found.score().objective() - score.objective()) : Double.NaN,
                kept ? new double[0] : score.outage(),
                found.throughputError() + unexplained,
                found.integration(),
                IntStream.range(0, score.costs().length)
                        .mapToDouble(at -> Math.max(
                                trial.upper().costs()[at] - score.costs()[at],
                                score.costs()[at] - trial.lower().costs()[at]))
                        .toArray());
    }
}
