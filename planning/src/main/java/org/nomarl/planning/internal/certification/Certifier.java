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
 * Confirms that a policy keeps its limits. This is the safety test of high-confidence policy improvement (Thomas, Theocharous and
 * Ghavamzadeh, 2015), extended to mixtures.
 *
 * <p>A {@link Strategy} chooses the trials. Each trial's policy, size and risk are fixed before its episodes are played, and the
 * risks add up to at most the whole. By the union bound, all the trials' confidence bounds then hold together. So does any weighting
 * of them, even one that is chosen afterwards, and the answer is the best weighting whose bounds are within the limits.
 */
public final class Certifier {
    /** Decides which policies get trials, and how the episodes and the risk are shared among them. */
    public interface Strategy {
        void runTrials(Certifier certifier);
    }

    /** Plays a policy on episodes that nothing else has seen. */
    public interface FreshEpisodes {
        Tally play(Mixture policy, long episodes);
    }

    /** The best mixture of the trials; if it is not {@code confirmed}, the one that passes its limits least. */
    public record Certificate(Trial mixture, boolean confirmed) {}

    private final Problem problem;
    private final FreshEpisodes fresh;
    private final double risk;
    private final List<Trial> trials = new ArrayList<>();
    private final List<Trial> adopted = new ArrayList<>();
    private double riskSpent;

    /** The risk is the chance that each limit's bound may fail, over all trials. */
    public Certifier(Problem problem, FreshEpisodes fresh, double risk) {
        this.problem = problem;
        this.fresh = fresh;
        this.risk = risk;
    }

    public double risk() {
        return risk;
    }

    /** Lets the answer include a trial that was paid for with a risk of its own, as in an earlier part of a run. */
    public void adopt(Trial earlier) {
        adopted.add(earlier);
    }

    /** Empty if the strategy played no trial, and none was adopted. */
    public Optional<Certificate> certify(Strategy strategy) {
        strategy.runTrials(this);
        return all().isEmpty() ? Optional.empty() : Optional.of(certificate());
    }

    /** Plays episodes that only guide the choice of trials. They cost no risk, and support no claim. */
    public Tally explore(Mixture policy, long episodes) {
        return fresh.play(policy, episodes);
    }

    /** Plays a trial, whose costs are bounded as each limit asks. Returns its episodes' totals. */
    public Tally trial(Mixture policy, long episodes, double trialRisk) {
        spend(trialRisk);
        Tally tally = fresh.play(policy, episodes);
        record(policy, tally, tally.score(), tally.lowerCosts(trialRisk), tally.upperCosts(trialRisk));
        return tally;
    }

    /** The same for a mixture that gives payloads up in a known share of the episodes, which then needs no statistical margin. */
    public Tally trialOfGivingUp(Mixture policy, long episodes, double trialRisk, UniformRandomProvider random) {
        spend(trialRisk);
        SparedTally tally = new SparedTally(policy, episodes, random, fresh::play);
        record(policy, tally.all(), tally.score(), tally.lowerCosts(trialRisk), tally.upperCosts(trialRisk));
        return tally.all();
    }

    /** Runs a trial that changes its policy as it goes, and so must bring a bound of its own that is valid at this risk. */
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

    /** The trials that were played here, in order. */
    public List<Trial> trials() {
        return Collections.unmodifiableList(trials);
    }

    private List<Trial> all() {
        return Stream.concat(adopted.stream(), trials.stream()).toList();
    }

    /** The {@link Trial#upper upper bounds} of all that the answer can be mixed from. */
    public List<Score> upperBounds() {
        return all().stream().map(Trial::upper).toList();
    }

    /** Whether some mixture of the trials so far is confirmed. */
    public boolean isConfirmed() {
        return !all().isEmpty()
                && MixtureProgram.solve(upperBounds(), problem.limitBounds()).feasible();
    }

    /** The answer so far. There must have been a trial. */
    public Certificate certificate() {
        List<Trial> all = all();
        double[] bounds = problem.limitBounds();
        MixtureProgram.Weighting best = MixtureProgram.solve(upperBounds(), bounds);
        double[] weights = best.weights();
        Function<Function<Trial, Score>, Score> mixed =
                part -> Score.mix(all.stream().map(part).toList(), weights);
        double[] upper = mixed.apply(Trial::upper).costs();
        if (best.feasible()) {
            // A mixture that sits on a limit can pass it in the last digit.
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
