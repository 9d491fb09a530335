package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;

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

    /** With so many, a lone trial is likely to miss one, so half of the episodes are held back for the safest candidate. */
    private static final int MANY_LIMITS = 5;

    private static final double LONE_TRIAL_CAUTION = 2;
    private static final double FALLBACK_CAUTION = 3;
    private static final double PILOT_SHARE = 0.04;
    private static final int FURTHER_PILOTS = 3;

    /**
     * What a confirmation may spend.
     *
     * @param risk the chance that each limit's bound may fail
     * @param steers whether small limits get a {@link SteeredTrial}
     */
    public record Terms(long episodes, double risk, boolean steers) {
        private Optional<SteeredTrial> steered(Problem problem) {
            return steers ? SteeredTrial.of(problem, episodes, risk) : Optional.empty();
        }

        public boolean isSteered(Problem problem) {
            return steered(problem).isPresent();
        }

        /** The outages that the search for multipliers should aim at, so many margins under the limits. */
        public double[] targets(Problem problem, double margins) {
            double[] limits = problem.limitBounds();
            Optional<double[]> steered = steered(problem).map(SteeredTrial::aims);
            double[] aims =
                    steered.orElseGet(() -> trial(STAGES.get(0), episodes, risk).aims(problem));
            return IntStream.range(0, limits.length)
                    .mapToDouble(limit -> Math.max(
                            limits[limit] / (steered.isPresent() ? 8 : 2),
                            aims[limit] - (margins - 1) * (limits[limit] - aims[limit])))
                    .toArray();
        }
    }

    private final ScoredPolicies candidates;
    private final Problem problem;
    private final Measurer measurer;
    private final Terms terms;
    private final double risk;
    private final Calibration calibration;
    private final List<Measured> measured = new ArrayList<>();
    private long latestEpisodes;

    /** What an earlier look has confirmed, under a risk of its own, can be part of the answer. */
    public Confirmation(ScoredPolicies candidates, Measurer measurer, Terms terms, Optional<Measured> earlier) {
        this.terms = terms;
        earlier.ifPresent(measured::add);
        this.candidates = candidates;
        this.measurer = measurer;
        risk = terms.risk();
        problem = candidates.problem();
        calibration = new Calibration(problem.limits().size());
    }

    private static Trial trial(Stage stage, long episodes, double risk) {
        return new Trial((long) (stage.episodeShare() * episodes), stage.riskShare() * risk, stage.caution());
    }

    /** Spends the episodes. The other two arguments turn episodes that are lacking into a whole run's steps. */
    public Verdict run(boolean calibrate, double stepsPerEpisode, long stepsBefore) {
        boolean hasChoice = candidates.policies().size() > 1;
        DoubleSummaryStatistics throughputs =
                candidates.scores().stream().mapToDouble(Score::throughput).summaryStatistics();
        Optional<SteeredTrial> steered = terms.steered(problem);
        if (throughputs.getMax() == throughputs.getMin()) {
            measure(candidates.safest(), new Trial(terms.episodes(), risk, 0));
        } else if (hasChoice && steered.isPresent()) {
            measured.add(steered.get().run(candidates, measurer));
            latestEpisodes = terms.episodes();
        } else {
            runTrials(terms.episodes() - (calibrate && hasChoice ? pilot(terms.episodes()) : 0), hasChoice);
        }
        if (measured.isEmpty() || !bestMeasured().feasible()) {
            return unconfirmed(stepsPerEpisode, stepsBefore);
        }
        double[] weights = bestMeasured().weights();
        return Verdict.confirmed(
                Mixture.blend(measured.stream().map(Measured::policy).toList(), weights),
                Score.mix(measured.stream().map(Measured::mean).toList(), weights),
                Score.mix(bounds(), weights).costs());
    }

    private void runTrials(long episodes, boolean hasChoice) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        Trial half = new Trial(episodes / 2, risk / 2, LONE_TRIAL_CAUTION);
        if (hasChoice && trial(STAGES.get(2), episodes, risk).confirms(estimates.score(estimates.safest()), problem)) {
            runStages(episodes);
        } else if (hasChoice
                && problem.limits().size() >= MANY_LIMITS
                && half.confirms(estimates.score(estimates.safest()), problem)) {
            measure(estimates.best(half.aims(problem)), half);
            measure(completing(half), half);
        } else {
            Trial lone = new Trial(episodes, risk, LONE_TRIAL_CAUTION);
            measure(
                    lone.confirms(estimates.score(estimates.safest()), problem)
                            ? estimates.best(lone.aims(problem))
                            : estimates.safest(),
                    lone);
        }
    }

    private List<Score> bounds() {
        return measured.stream().map(Measured::bound).toList();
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
        measure(completing(last), last);
    }

    private double[] completing(Trial last) {
        return bestMeasured().feasible()
                ? plan(last)
                : candidates.adjusted(calibration).safest();
    }

    /** Checks the estimates on real episodes, more of them if the first disagree. Returns the episodes used. */
    private long pilot(long episodes) {
        double[] targets = terms.targets(problem, 1);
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
        columns.addAll(bounds());
        double[] weights = Arrays.copyOf(
                MixtureProgram.solve(columns, problem.limitBounds()).weights(),
                estimates.scores().size());
        double sum = Arrays.stream(weights).sum();
        return sum > 0
                ? Arrays.stream(weights).map(weight -> weight / sum).toArray()
                : estimates.best(trial.aims(problem));
    }

    private void measure(double[] weights, Trial trial) {
        if (trial.episodes() > 0) {
            Tally tally = play(weights, trial.episodes());
            measured.add(new Measured(candidates.mixture(weights), tally.score(), trial.bounds(tally, problem)));
            latestEpisodes = trial.episodes();
        }
    }

    private MixtureProgram.Weighting bestMeasured() {
        return MixtureProgram.solve(bounds(), problem.limitBounds());
    }

    private Verdict unconfirmed(double stepsPerEpisode, long stepsBefore) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        double[] safest = estimates.safest();
        Mixture policy = estimates.mixture(safest);
        Score replayed = estimates.score(safest);
        Optional<Measured> latest = measured.stream().reduce((first, second) -> second);
        Optional<Measured> trial = latest.filter(one -> one.policy().equals(policy));
        // A trial of bolder policies still shows how safe the safest is at least.
        Score seen = trial.map(Measured::mean)
                .orElseGet(() -> candidates
                        .score(safest)
                        .withCosts(
                                problem,
                                IntStream.range(0, problem.limits().size())
                                        .mapToDouble(limit -> Math.min(
                                                replayed.costs()[limit],
                                                latest.map(one -> one.mean().costs()[limit])
                                                        .orElse(1.0)))
                                        .toArray()));
        return new Advice(problem, replayed, seen, latestEpisodes)
                .verdict(
                        policy,
                        seen,
                        trial.map(one -> one.bound().costs()).orElse(Verdict.unbounded(problem)),
                        2.0 * terms.episodes(),
                        risk,
                        stepsPerEpisode,
                        stepsBefore,
                        candidates.policies().size() > 1);
    }
}
