package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.play.Episodes;

/**
 * The debts of largest debt first (Hou, Borkar and Kumar, 2009), carried from one round of episodes to the next. A
 * policy cannot remember earlier episodes, but priorities change only between rounds. So the run's long-run average is
 * that of a mixture which draws one round's priorities for each episode, and that mixture is the result.
 */
final class DebtRun {
    private static final int ROUNDS = 320;

    /** Debts start at 0, so the first rounds are not typical and stay out of the mixture. */
    private static final int WARM_UP_ROUNDS = 64;

    /** The debt from exceeding a limit by 100% for one round. */
    private static final double STEP = 0.3;

    /** Priorities are rounded to this many steps per doubling, so that rounds share policies and scoring is quick. */
    private static final double STEPS_PER_DOUBLING = 8;

    private static final double LEAST_BOUND = 1e-12;
    private static final int LANES = 256;

    private DebtRun() {}

    /** The limits on outage and age, which are those that have a debt. */
    static int[] limitsOf(Problem problem) {
        return Arrays.stream(problem.statedLimits())
                .filter(at -> problem.limits().get(at).profile().chargedByProcess())
                .toArray();
    }

    /**
     * Plays about {@code episodes} episodes, and returns the mixture of the priorities that were used.
     *
     * @param rule the scheduler at these factors on the users' priorities, each 1 plus the user's debt
     * @param aim the share of a rare limit beyond which debt grows; below 1, it leaves room for sampling error
     */
    static Mixture of(Scenario scenario, Function<double[], Policy> rule, double aim, long episodes, long seed) {
        Problem problem = scenario.problem();
        Episodes play = new Episodes(new NomaEnvironment(scenario), History.none(), LANES, Seeds.derive(seed, 5));
        Map<List<Double>, Policy> policies = new HashMap<>();
        List<Mixture> used = new ArrayList<>();
        double[] debts = new double[problem.limits().size()];
        for (int round = 0; round < ROUNDS; round++) {
            double[] factors = factors(problem, debts);
            Policy policy =
                    policies.computeIfAbsent(Arrays.stream(factors).boxed().toList(), unused -> rule.apply(factors));
            double[] costs = play.play(
                            Math.max(1, episodes / ROUNDS),
                            (states, histories) -> policy.choose(problem, states, histories))
                    .score()
                    .costs();
            for (int at : limitsOf(problem)) {
                Limit limit = problem.limits().get(at);
                double use = costs[at] / Math.max(LEAST_BOUND, limit.bound());
                debts[at] = Math.max(0, debts[at] + STEP * (use - Tuning.aimFor(limit, aim)));
            }
            if (round >= WARM_UP_ROUNDS) {
                used.add(Mixture.of(problem, policy));
            }
        }
        double[] weights = new double[used.size()];
        Arrays.fill(weights, 1.0 / weights.length);
        return Mixture.blend(used, weights);
    }

    private static double[] factors(Problem problem, double[] debts) {
        double[] byUser = new double[problem.users().size()];
        for (int at : limitsOf(problem)) {
            byUser[problem.limits().get(at).user()] += debts[at];
        }
        double step = Math.log(2) / STEPS_PER_DOUBLING;
        return Arrays.stream(byUser)
                .map(debt -> Math.exp(step * Math.rint(Math.log1p(debt) / step)))
                .toArray();
    }
}
