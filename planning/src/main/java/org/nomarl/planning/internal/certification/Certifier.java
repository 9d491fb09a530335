package org.nomarl.planning.internal.certification;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * Confirms that a policy keeps its limits. This is the safety test of high-confidence policy improvement (Thomas,
 * Theocharous and Ghavamzadeh, 2015), extended to mixtures.
 *
 * <p>A {@link Strategy} chooses the trials, fixing each one's policy, size and risk in advance. The risks sum to at
 * most {@link #risk()}, so by the union bound all confidence bounds hold together, as does any weighted mean of them,
 * even one chosen afterwards. The answer is the best mixture whose upper bounds are within the limits.
 */
public final class Certifier {
    /** Decides which policies get trials, and how the episodes and the risk are shared among them. */
    public interface Strategy {
        void runTrials(Certifier certifier);
    }

    /** Plays a policy on new episodes, independent of all that were used to choose it. */
    public interface FreshEpisodes {
        Tally play(Mixture policy, long episodes);
    }

    /** The best mixture of the trials or, if none is {@code confirmed}, the one that exceeds its limits least. */
    public record Certificate(Trial mixture, boolean confirmed) {}

    private final Problem problem;
    private final FreshEpisodes fresh;
    private final double risk;
    private final List<Trial> trials = new ArrayList<>();
    private final List<Trial> adopted = new ArrayList<>();
    private double riskSpent;

    /** The {@code risk} is the allowed probability, for each limit, that any trial's upper confidence bound fails. */
    public Certifier(Problem problem, FreshEpisodes fresh, double risk) {
        this.problem = problem;
        this.fresh = fresh;
        this.risk = risk;
    }

    public double risk() {
        return risk;
    }

    /** Lets the mixture include a trial whose risk was budgeted elsewhere, as in an earlier part of a run. */
    public void adopt(Trial earlier) {
        adopted.add(earlier);
    }

    /** Runs the strategy's trials. The result is empty if no trial was played or adopted. */
    public Optional<Certificate> certify(Strategy strategy) {
        strategy.runTrials(this);
        return all().isEmpty() ? Optional.empty() : Optional.of(certificate());
    }

    /** Plays episodes that only guide the choice of trials. They cost no risk, and support no claim. */
    public Tally explore(Mixture policy, long episodes) {
        return fresh.play(policy, episodes);
    }

    /** Plays a trial, bounds each cost by the method that suits its limit, and returns the episodes' totals. */
    public Tally trial(Mixture policy, long episodes, double trialRisk) {
        spend(trialRisk);
        Tally tally = fresh.play(policy, episodes);
        record(policy, tally, tally.score(), tally.lowerCosts(trialRisk), tally.upperCosts(trialRisk));
        return tally;
    }

    /** A trial of a mixture that gives payloads up with a known probability, which needs no statistical margin. */
    public Tally trialOfGivingUp(Mixture policy, long episodes, double trialRisk, UniformRandomProvider random) {
        spend(trialRisk);
        SparedTally tally = new SparedTally(policy, episodes, random, fresh::play);
        record(policy, tally.all(), tally.score(), tally.lowerCosts(trialRisk), tally.upperCosts(trialRisk));
        return tally.all();
    }

    /** Runs a trial that adapts its policy as it plays, and so must supply its own bounds at {@code trialRisk}. */
    public void sequentialTrial(double trialRisk, Function<FreshEpisodes, Trial> trial) {
        spend(trialRisk);
        trials.add(trial.apply(fresh));
    }

    private void spend(double trialRisk) {
        riskSpent += trialRisk;
        if (riskSpent > risk * (1 + 1e-9)) {
            throw new IllegalStateException(
                    "the trials spend a risk of " + riskSpent + ", and only " + risk + " is allowed");
        }
    }

    private void record(Mixture policy, Tally tally, Score mean, double[] lower, double[] upper) {
        trials.add(new Trial(
                policy, estimate(mean, tally.objectiveMargin(Trial.OBJECTIVE_RISK), lower, upper), tally.episodes()));
    }

    private Estimate estimate(Score mean, double objectiveMargin, double[] lower, double[] upper) {
        return Estimate.of(
                problem,
                mean,
                problem.objective().interval(mean.objective(), objectiveMargin),
                IntStream.range(0, lower.length)
                        .mapToObj(at -> new double[] {lower[at], upper[at]})
                        .toList());
    }

    /** The trials played so far, in order, without the adopted ones. */
    public List<Trial> trials() {
        return Collections.unmodifiableList(trials);
    }

    private List<Trial> all() {
        return Stream.concat(adopted.stream(), trials.stream()).toList();
    }

    /** The {@link Trial#upper upper bounds} of all adopted and played trials. */
    public List<Score> upperBounds() {
        return all().stream().map(Trial::upper).toList();
    }

    /** Whether some mixture of the trials so far is confirmed. */
    public boolean isConfirmed() {
        return !all().isEmpty()
                && MixtureProgram.solve(upperBounds(), problem.limitBounds()).feasible();
    }

    /** The best mixture so far. At least one trial must have been played or adopted. */
    public Certificate certificate() {
        List<Trial> all = all();
        double[] bounds = problem.limitBounds();
        MixtureProgram.Weighting best = MixtureProgram.solve(upperBounds(), bounds);
        double[] weights = best.weights();
        Function<Function<Trial, Score>, Score> mixed =
                part -> Score.mix(all.stream().map(part).toList(), weights);
        double[] upper = mixed.apply(Trial::upper).costs();
        if (best.feasible()) {
            // Rounding can put a mixture that exactly meets a limit just above it.
            Arrays.setAll(upper, at -> Math.min(bounds[at], upper[at]));
        }
        double margin = Math.sqrt(IntStream.range(0, weights.length)
                .filter(at -> weights[at] > 0)
                .mapToDouble(at -> Math.pow(weights[at] * all.get(at).objectiveMargin(), 2))
                .sum());
        return new Certificate(
                new Trial(
                        Mixture.blend(all.stream().map(Trial::policy).toList(), weights),
                        estimate(
                                mixed.apply(Trial::mean),
                                margin,
                                mixed.apply(Trial::lower).costs(),
                                upper),
                        trials.stream().mapToLong(Trial::episodes).sum()),
                best.feasible());
    }
}
