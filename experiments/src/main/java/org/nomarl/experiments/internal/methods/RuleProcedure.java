package org.nomarl.experiments.internal.methods;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.models.Mixture;

/**
 * A baseline that follows a rule, whose hyperparameters are {@link TunedRules tuned} first.
 *
 * @param needs what a problem must have for the rule to apply, in words
 */
record RuleProcedure(Function<TunedRules, Mixture> rule, Predicate<Problem> applies, String needs)
        implements Baseline.Procedure {
    /** Proportional fairness depends on running mean rates, which are not in the state, so it has only a score. */
    static final Baseline.Procedure PROPORTIONAL_FAIR = new Baseline.Procedure() {
        @Override
        public Outcome run(Baseline.Task task) {
            return new Outcome(task.name(), task.seed(), rules(task).proportionalFair(), null);
        }

        @Override
        public Optional<Mixture> policy(Baseline.Task task) {
            throw new InvalidInputException(
                    task.name() + " keeps running means, which no policy holds; it can only be scored");
        }
    };

    /** A rule is slower with more users, so its episodes are divided by users / this, and by at least 2. */
    private static final int USERS_PER_EPISODE = 4;

    private static final int LEAST_DIVISOR = 2;

    /** Tuning must see rare outages, so a small budget is multiplied by this, up to {@code TUNING_CAP} episodes. */
    private static final long TUNING_FACTOR = 15;

    private static final long TUNING_CAP = 30_000;

    /** A rule that is scored on no more slots than this gets a brief search. */
    private static final long FEW_SLOTS = 20_000;

    RuleProcedure(Function<TunedRules, Mixture> rule) {
        this(rule, problem -> true, "");
    }

    @Override
    public void check(String name, Problem problem) {
        if (!applies.test(problem)) {
            throw new InvalidInputException(name + " needs " + needs + ", and this scenario has none; try heuristic or "
                    + Method.LINK_ADAPTATION);
        }
    }

    private static long affordable(Baseline.Task task, long episodes) {
        return Math.max(
                2, episodes / Math.max(LEAST_DIVISOR, task.scenario().links().size() / USERS_PER_EPISODE));
    }

    private static TunedRules rules(Baseline.Task task) {
        return new TunedRules(
                task.scenario(),
                affordable(task, Math.max(task.episodes(), Math.min(TUNING_CAP, TUNING_FACTOR * task.episodes()))),
                task.episodes() * task.scenario().problem().slots() <= FEW_SLOTS,
                task.noDropping(),
                task.seed());
    }

    @Override
    public Outcome run(Baseline.Task task) {
        Mixture policy = rule.apply(rules(task));
        return new Outcome(
                task.name(),
                task.seed(),
                Evaluator.evaluate(task.scenario(), policy, affordable(task, task.episodes()), task.seed()),
                policy);
    }

    @Override
    public Optional<Mixture> policy(Baseline.Task task) {
        return Optional.of(rule.apply(rules(task)));
    }
}
