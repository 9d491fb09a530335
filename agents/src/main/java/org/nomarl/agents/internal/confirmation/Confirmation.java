package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.MixtureProgram;
import org.nomarl.models.internal.Tally;

/**
 * Confirms a mixture on fresh episodes.
 *
 * <p>Each trial's policy, size and risk are chosen before its episodes are played, and the risks sum to the
 * run's. All their bounds therefore hold together, and so does any weighting of them, however it is chosen.
 */
public final class Confirmation {

    private record Stage(double episodeShare, double riskShare, double caution) {}

    /** The main trial aims at the limit. The others measure partners that make up for its luck, either way. */
    private static final List<Stage> STAGES =
            List.of(new Stage(0.76, 0.75, 0), new Stage(0.14, 0.15, 1), new Stage(0.1, 0.1, 1));

    private static final double LONE_TRIAL_CAUTION = 2;
    private static final double FALLBACK_CAUTION = 3;
    private static final double PILOT_SHARE = 0.04;
    private static final int FURTHER_PILOTS = 3;
    private static final double MOST_EPISODES = 1e14;

    private final ScoredPolicies candidates;
    private final Problem problem;
    private final Measurer measurer;
    private final double risk;
    private final Calibration calibration;
    private final List<Mixture> measured = new ArrayList<>();
    private final List<Score> means = new ArrayList<>();
    private final List<Score> bounds = new ArrayList<>();

    public Confirmation(ScoredPolicies candidates, Measurer measurer, double risk) {
        this.candidates = candidates;
        this.measurer = measurer;
        this.risk = risk;
        problem = candidates.problem();
        calibration = new Calibration(problem.limitCount());
    }

    /** The outages that the search for multipliers should aim at. */
    public static double[] targets(Problem problem, long episodes, double risk) {
        Trial main = trial(STAGES.get(0), episodes, risk);
        return Arrays.stream(problem.maxOutages())
                .map(limit -> Math.max(limit / 2, main.aim(limit)))
                .toArray();
    }

    private static Trial trial(Stage stage, long episodes, double risk) {
        return new Trial((long) (stage.episodeShare() * episodes), stage.riskShare() * risk, stage.caution());
    }

    /** Spends the episodes; {@code stepsPerEpisode} turns episodes that are lacking into a whole run's steps. */
    public Verdict run(long episodes, boolean calibrate, double stepsPerEpisode) {
        boolean hasChoice = candidates.policies().size() > 1;
        long left = episodes - (calibrate && hasChoice ? pilot(episodes) : 0);
        ScoredPolicies estimates = candidates.adjusted(calibration);
        if (hasChoice && trial(STAGES.get(2), left, risk).confirms(estimates.score(estimates.safest()), problem)) {
            runStages(left);
        } else {
            Trial lone = new Trial(left, risk, LONE_TRIAL_CAUTION);
            measure(
                    lone.confirms(estimates.score(estimates.safest()), problem)
                            ? estimates.best(lone.aims(problem))
                            : estimates.safest(),
                    lone);
        }
        if (measured.isEmpty() || !bestMeasured().feasible()) {
            return unconfirmed(episodes, stepsPerEpisode);
        }
        double[] weights = bestMeasured().weights();
        return Verdict.confirmed(
                Mixture.blend(measured, weights),
                Score.mix(means, weights),
                Score.mix(bounds, weights).outage());
    }

    /** Until something is confirmed, enough episodes are held back to confirm the safest candidate. */
    private void runStages(long episodes) {
        List<Trial> trials =
                STAGES.stream().map(stage -> trial(stage, episodes, risk)).toList();
        Trial partner = trials.get(1);
        Trial last = trials.get(2);
        measure(plan(trials.get(0)), trials.get(0));
        ScoredPolicies estimates = candidates.adjusted(calibration);
        if (!bestMeasured().feasible()
                && !new Trial(last.episodes(), last.risk(), FALLBACK_CAUTION)
                        .confirms(estimates.score(estimates.safest()), problem)) {
            measure(
                    estimates.safest(),
                    new Trial(partner.episodes() + last.episodes(), partner.risk() + last.risk(), 0));
            return;
        }
        measure(plan(partner), partner);
        measure(
                bestMeasured().feasible()
                        ? plan(last)
                        : candidates.adjusted(calibration).safest(),
                last);
    }

    /** Checks the estimates on real episodes, more of them if the first disagree. Returns the episodes used. */
    private long pilot(long episodes) {
        double[] targets = targets(problem, episodes, risk);
        long used = 0;
        for (int pilot = 0; pilot == 0 || (calibration.isCorrecting() && pilot <= FURTHER_PILOTS); pilot++) {
            ScoredPolicies estimates = candidates.adjusted(calibration);
            long size = (long) (PILOT_SHARE * episodes * (pilot == 0 ? 1 : 2));
            if (size > 0) {
                play(pilot == 1 ? estimates.safest() : estimates.best(targets), size);
            }
            used += size;
        }
        return used;
    }

    private Tally play(double[] weights, long episodes) {
        Tally tally = measurer.measure(candidates.mixture(weights), episodes);
        calibration.add(candidates.score(weights), tally);
        return tally;
    }

    /** The weights of the candidates that would best complete what is measured already. */
    private double[] plan(Trial trial) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        List<Score> columns = new ArrayList<>(
                estimates.adjusted(trial.expectedBounds(problem)).scores());
        columns.addAll(bounds);
        double[] weights = Arrays.copyOf(
                MixtureProgram.solve(columns, problem.maxOutages()).weights(),
                estimates.scores().size());
        double sum = Arrays.stream(weights).sum();
        return sum > 0
                ? Arrays.stream(weights).map(weight -> weight / sum).toArray()
                : estimates.best(trial.aims(problem));
    }

    private void measure(double[] weights, Trial trial) {
        if (trial.episodes() > 0) {
            Tally tally = play(weights, trial.episodes());
            measured.add(candidates.mixture(weights));
            means.add(tally.score());
            bounds.add(trial.bounds(tally, problem));
        }
    }

    private MixtureProgram.Weighting bestMeasured() {
        return MixtureProgram.solve(bounds, problem.maxOutages());
    }

    private Verdict unconfirmed(long episodes, double stepsPerEpisode) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        double[] safest = estimates.safest();
        Mixture policy = estimates.mixture(safest);
        int trial = measured.lastIndexOf(policy);
        Score replayed = estimates.score(safest);
        Score seen = trial < 0 ? replayed : means.get(trial);
        // After very few steps, the replay's prior alone can put an estimate past the limit.
        Score expected = !replayed.keepsLimits(problem) && seen.keepsLimits(problem) ? seen : replayed;
        double[] unknown =
                DoubleStream.generate(() -> 1).limit(problem.limitCount()).toArray();
        double needed = Math.max(1, 2.0 * episodes);
        while (needed < MOST_EPISODES
                && !(expected.worstLimitUse(problem) < 1
                        && new Trial((long) needed, risk, LONE_TRIAL_CAUTION).confirms(expected, problem))) {
            needed *= 1.2;
        }
        OptionalLong steps = needed < MOST_EPISODES
                ? OptionalLong.of(Verdict.roughly(needed * stepsPerEpisode))
                : OptionalLong.empty();
        return new Verdict(
                false,
                policy,
                seen,
                trial < 0 ? unknown : bounds.get(trial).outage(),
                steps,
                steps.isPresent()
                        ? "too few episodes to confirm the limit; roughly " + Numbers.count((double) steps.getAsLong())
                                + " steps would be needed"
                        : outOfReach(expected));
    }

    private String outOfReach(Score safest) {
        double[] limits = problem.maxOutages();
        int worst = IntStream.range(0, limits.length)
                .boxed()
                .max(Comparator.comparingDouble(limit -> safest.outage()[limit] / (limits[limit] + Double.MIN_NORMAL)))
                .orElseThrow();
        return limits[worst] == 0
                ? "no number of episodes can confirm " + Verdict.userOf(problem, worst) + "'s limit of 0"
                : "the safest policy found gives " + Verdict.userOf(problem, worst) + " an outage of about "
                        + Numbers.brief(safest.outage()[worst]) + " against a limit of " + Numbers.exact(limits[worst])
                        + (candidates.policies().size() > 1
                                ? "; more steps help only if they find a safer one, and the limit may be out of reach"
                                : "; it was the only candidate");
    }
}
