package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * The {@link Certifier}'s strategy for scored candidates. A main trial aims at the limits. If its costs come out too
 * high, two smaller trials measure safer policies to mix in; if low, bolder ones. For small limits, one
 * {@link SteeredTrial} replaces all three.
 */
public final class StagedTrials {

    private record Stage(double episodeShare, double riskShare, double caution) {
        TrialDesign design(long episodes, double risk, ToDoubleFunction<Limit> spread) {
            return new TrialDesign((long) (episodeShare * episodes), riskShare * risk, caution, spread);
        }
    }

    /** The main trial, followed by the two smaller trials that measure policies to mix with it. */
    private static final List<Stage> STAGES =
            List.of(new Stage(0.76, 0.75, 0), new Stage(0.14, 0.15, 1), new Stage(0.1, 0.1, 1));

    private static final Stage MAIN = STAGES.get(0);

    /** From this many limits on, one trial often breaks some limit, so half the episodes are held back. */
    private static final int MANY_LIMITS = 2;

    private static final double LONE_TRIAL_CAUTION = 2;
    private static final double FALLBACK_CAUTION = 3;
    private static final double PILOT_SHARE = 0.04;
    private static final int FURTHER_PILOTS = 3;

    /** The most and the fewest episodes on which the costs' variances are measured, within a pilot's share. */
    private static final long SPREAD_EPISODES = 1000;

    private static final long FEWEST_SPREAD_EPISODES = 100;

    /** Another mixture than the measured one may vary this much more. */
    private static final double SPREAD_ALLOWANCE = 1.3;

    /**
     * The episodes and the risk that a confirmation may spend.
     *
     * @param risk the probability that each limit's confidence bound is wrong
     * @param steers whether small limits get a {@link SteeredTrial}
     */
    public record Terms(long episodes, double risk, boolean steers) {
        private Optional<SteeredTrial> steered(Problem problem) {
            return steers ? SteeredTrial.of(problem, episodes, risk) : Optional.empty();
        }

        /** Creates a certifier that may also mix in an earlier extension's policy, confirmed under its own risk. */
        Certifier certifier(Problem problem, Measurer measurer, Optional<Measured> earlier) {
            Certifier certifier = new Certifier(problem, measurer::measure, risk);
            earlier.map(Measured::asTrial).ifPresent(certifier::adopt);
            return certifier;
        }

        public boolean isSteered(Problem problem) {
            return steered(problem).isPresent();
        }

        /** The target costs of the multiplier search: {@code margins} confirmation margins below each limit. */
        public double[] targets(Problem problem, double margins) {
            double[] limits = problem.limitBounds();
            Optional<double[]> steered = steered(problem).map(SteeredTrial::aims);
            double[] aims = steered.orElseGet(
                    () -> MAIN.design(episodes, risk, limit -> 1).aims(problem));
            return IntStream.range(0, limits.length)
                    .mapToDouble(limit -> Math.max(
                            limits[limit] / (steered.isPresent() ? 8 : 2),
                            aims[limit] - (margins - 1) * (limits[limit] - aims[limit])))
                    .toArray();
        }
    }

    private final ScoredPolicies candidates;
    private final Problem problem;
    private final Certifier certifier;
    private final Terms terms;
    private final double risk;
    private final Calibration calibration;
    private final IdentityHashMap<Limit, Double> spreads = new IdentityHashMap<>();

    public StagedTrials(ScoredPolicies candidates, Measurer measurer, Terms terms, Optional<Measured> earlier) {
        this.terms = terms;

        this.candidates = candidates;
        certifier = terms.certifier(candidates.problem(), measurer, earlier);
        risk = terms.risk();
        problem = candidates.problem();
        calibration = new Calibration(problem.limits().size());
    }

    private TrialDesign trial(Stage stage, long episodes) {
        return stage.design(episodes, risk, this::spread);
    }

    private TrialDesign design(long episodes, double trialRisk, double caution) {
        return new TrialDesign(episodes, trialRisk, caution, this::spread);
    }

    private double spread(Limit limit) {
        return spreads.getOrDefault(limit, 1.0);
    }

    private double[] surest() {
        return candidates
                .adjusted(calibration)
                .surest(trial(MAIN, terms.episodes()).aims(problem));
    }

    /** Measures the variances of throughputs, ages and energy, for which the usual ones are far too large. Returns the episodes used. */
    private long measureSpreads() {
        long episodes = Math.min(SPREAD_EPISODES, (long) (PILOT_SHARE * terms.episodes()));
        if (episodes < FEWEST_SPREAD_EPISODES
                || problem.limits().stream().allMatch(limit -> limit.profile().rare())) {
            return 0;
        }
        Tally tally = certifier.explore(candidates.mixture(candidates.best(problem.limitBounds())), episodes);
        for (int at = 0; at < problem.limits().size(); at++) {
            Limit limit = problem.limits().get(at);
            double usual = limit.usualVariance(tally.total(at) / episodes);
            if (!limit.profile().rare() && usual > 0) {
                spreads.put(limit, SPREAD_ALLOWANCE * tally.costVariance(at) / usual);
            }
        }
        return episodes;
    }

    /** Runs the trials. The last two arguments only convert missing episodes into the steps to advise. */
    public Verdict run(boolean calibrate, double stepsPerEpisode, long stepsBefore) {
        return certifier
                .certify(unused -> chooseTrials(calibrate))
                .filter(Certifier.Certificate::confirmed)
                .map(certificate -> Verdict.confirmed(certificate.mixture()))
                .orElseGet(() -> unconfirmed(stepsPerEpisode, stepsBefore));
    }

    private void chooseTrials(boolean calibrate) {
        boolean hasChoice = candidates.policies().size() > 1;
        DoubleSummaryStatistics objectives =
                candidates.scores().stream().mapToDouble(Score::objective).summaryStatistics();
        Optional<SteeredTrial> steered = terms.steered(problem);
        if (objectives.getMax() == objectives.getMin()) {
            measure(candidates.safest(), new TrialDesign(terms.episodes(), risk, 0));
        } else if (hasChoice && steered.isPresent()) {
            certifier.sequentialTrial(risk, fresh -> steered.get().run(candidates, fresh));
        } else {
            runTrials(
                    terms.episodes()
                            - (hasChoice ? measureSpreads() : 0)
                            - (calibrate && hasChoice ? pilot(terms.episodes()) : 0),
                    hasChoice);
        }
    }

    private void runTrials(long episodes, boolean hasChoice) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        TrialDesign half = design(episodes / 2, risk / 2, LONE_TRIAL_CAUTION);
        if (hasChoice && trial(STAGES.get(2), episodes).confirms(estimates.score(surest()), problem)) {
            runStages(episodes);
        } else if (hasChoice
                && problem.limits().size() >= MANY_LIMITS
                && half.confirms(estimates.score(surest()), problem)) {
            measure(estimates.best(half.aims(problem)), half);
            measure(completing(half), half);
        } else {
            TrialDesign lone = design(episodes, risk, LONE_TRIAL_CAUTION);
            measure(
                    lone.confirms(estimates.score(surest()), problem) ? estimates.best(lone.aims(problem)) : surest(),
                    lone);
        }
    }

    /** Until something is confirmed, enough episodes are held back to confirm the safest candidate. */
    private void runStages(long episodes) {
        List<TrialDesign> trials =
                STAGES.stream().map(stage -> trial(stage, episodes)).toList();
        TrialDesign partner = trials.get(1);
        TrialDesign last = trials.get(2);
        measure(nextWeights(trials.get(0)), trials.get(0));
        ScoredPolicies estimates = candidates.adjusted(calibration);
        if (!certifier.isConfirmed()
                && !design(last.episodes(), last.risk(), FALLBACK_CAUTION)
                        .confirms(estimates.score(surest()), problem)) {
            measure(surest(), design(partner.episodes() + last.episodes(), partner.risk() + last.risk(), 0));
            return;
        }
        measure(nextWeights(partner), partner);
        measure(completing(last), last);
    }

    private double[] completing(TrialDesign last) {
        return certifier.isConfirmed() ? nextWeights(last) : surest();
    }

    /** Calibrates the estimates on real episodes, with more pilots if they disagree. Returns the episodes used. */
    private long pilot(long episodes) {
        double[] targets = terms.targets(problem, 1);
        long used = 0;
        for (int pilot = 0; pilot == 0 || (calibration.isCorrecting() && pilot <= FURTHER_PILOTS); pilot++) {
            ScoredPolicies estimates = candidates.adjusted(calibration);
            long size = (long) (PILOT_SHARE * episodes * (pilot == 0 ? 1 : 2));
            if (size > 0) {
                double[] weights = pilot == 1 ? surest() : estimates.best(targets);
                calibration.add(candidates.score(weights), certifier.explore(candidates.mixture(weights), size));
            }
            used += size;
        }
        return used;
    }

    /** Chooses the next trial's candidate weights, to give the best mixture with the trials already measured. */
    private double[] nextWeights(TrialDesign trial) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        List<Score> columns = new ArrayList<>(
                estimates.adjusted(trial.expectedBounds(problem)).scores());
        columns.addAll(certifier.upperBounds());
        double[] weights = Arrays.copyOf(
                MixtureProgram.solve(columns, problem.limitBounds()).weights(),
                estimates.scores().size());
        double sum = Arrays.stream(weights).sum();
        return sum > 0
                ? Arrays.stream(weights).map(weight -> weight / sum).toArray()
                : estimates.best(trial.aims(problem));
    }

    private void measure(double[] weights, TrialDesign trial) {
        if (trial.episodes() > 0) {
            calibration.add(
                    candidates.score(weights),
                    certifier.trial(candidates.mixture(weights), trial.episodes(), trial.risk()));
        }
    }

    private Verdict unconfirmed(double stepsPerEpisode, long stepsBefore) {
        ScoredPolicies estimates = candidates.adjusted(calibration);
        double[] safest = surest();
        Mixture policy = estimates.mixture(safest);
        Score replayed = estimates.score(safest);
        Optional<Trial> latest = certifier.trials().stream().reduce((first, second) -> second);
        Optional<Trial> trial = latest.filter(one -> one.policy().equals(policy));
        // If the safest mixture was not measured, the latest trial's costs serve as a cap on its costs.
        Score seen = trial.map(Trial::mean)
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
        return new Advice(problem, replayed, seen, latest.map(Trial::episodes).orElse(0L))
                .verdict(
                        policy,
                        seen,
                        trial.map(one -> one.upper().costs()).orElse(Verdict.unbounded(problem)),
                        2.0 * terms.episodes(),
                        risk,
                        stepsPerEpisode,
                        stepsBefore,
                        candidates.policies().size() > 1);
    }
}
