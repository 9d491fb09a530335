package org.nomarl.agents.internal.dual;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;

/**
 * The settings of the primal-dual loop, online and offline.
 *
 * @param lambda fixed multipliers, or empty to search for them
 * @param warmUp the fraction of the search during which the multipliers keep their initial values
 * @param gradual whether the learner needs many rounds to follow a change in the multipliers
 * @param perUser whether the learner has the per-user form, and so finds its own multipliers
 */
public record LoopSettings(
        long seed,
        double confidence,
        double[] lambda,
        int rounds,
        boolean mixture,
        boolean noDropping,
        boolean replayEstimates,
        double warmUp,
        boolean gradual,
        Function<Problem, Updater> updater,
        boolean perUser) {

    public static final String NO_DROPPING = "noDropping";

    public static LoopSettings read(SettingsReader reader, int defaultRounds, boolean offline, boolean gradual) {
        return new LoopSettings(
                reader.whole("seed", 1, Long.MIN_VALUE, Long.MAX_VALUE, "names every random stream"),
                reader.number(
                        "confidence",
                        0.99,
                        0.5,
                        1 - 1e-9,
                        "the probability that a confirmed policy keeps all its limits"),
                reader.numbers(
                        "lambda",
                        "fixed multipliers, one for all or one per limit, in packets per outage, packet or joule; searched for if empty"),
                reader.integer("rounds", defaultRounds, 1, 100_000, "multiplier updates"),
                reader.technique(
                        "mixture", "mix candidates of several multipliers; if off, return the last greedy policy"),
                reader.flag(NO_DROPPING, false, "mix only policies that drop no payload on purpose"),
                offline
                        || (!reader.isModelFree()
                                && reader.technique(
                                        "replayEstimates",
                                        "score greedy policies on all experience, not on the round's episodes")),
                gradual
                        ? reader.number(
                                "warmUp",
                                reader.isTextbook() ? 0 : 0.35,
                                0,
                                1,
                                "the share of the search for which multipliers stay at twice an episode's reward")
                        : 0,
                gradual,
                updater(reader, gradual),
                false);
    }

    private static Function<Problem, Updater> updater(SettingsReader reader, boolean gradual) {
        String kind =
                reader.choice("updater", List.of("dual-ascent", "pid"), "how multipliers move: dual-ascent or pid");
        boolean scaleFree = reader.technique("scaleFree", "dual ascent in relative terms with a step that adapts");
        boolean sized = reader.flag(
                "sizedStep",
                reader.isTextbook() && !scaleFree && !reader.isGiven("dualStep"),
                "without scaleFree, multiply the step by an episode's most reward over the root of the limit");
        double step = reader.number(
                "dualStep",
                scaleFree ? (gradual ? 0.2 : 0.5) : sized ? 1 : 5,
                0,
                1e12,
                "the first step of dual ascent; its only step if not scale-free");
        double proportional = reader.number("pidProportional", 0.1, 0, 100, "the PID gain on the relative violation");
        double integral = reader.number("pidIntegral", 0.3, 0, 100, "the PID gain on its sum");
        double derivative = reader.number("pidDerivative", 0.05, 0, 100, "the PID gain on its rise");
        reader.idleIf(
                kind.equals("pid"), "it applies only with updater=dual-ascent", "scaleFree", "dualStep", "sizedStep");
        reader.idleIf(
                !kind.equals("pid"),
                "it applies only with updater=pid",
                "pidProportional",
                "pidIntegral",
                "pidDerivative");
        reader.idleIf(scaleFree, "it applies only with scaleFree=false", "sizedStep");
        if (kind.equals("pid")) {
            return problem -> new PidController(proportional, integral, derivative);
        }
        return problem -> scaleFree
                ? new DualAscent(step)
                : (multiplier, cost, target, unit) -> Updater.fixedStep(
                                sized ? step * unit * problem.slots() / Math.sqrt(Math.max(1e-12, target)) : step)
                        .update(multiplier, cost, target, unit);
    }

    public LoopSettings withUpdater(Function<Problem, Updater> other) {
        return new LoopSettings(
                seed,
                confidence,
                lambda,
                rounds,
                mixture,
                noDropping,
                replayEstimates,
                warmUp,
                gradual,
                other,
                perUser);
    }

    /** For a decomposed Q, which follows the multipliers sooner than a plain one. */
    public LoopSettings withShortWarmUp() {
        return new LoopSettings(
                seed,
                confidence,
                lambda,
                rounds,
                mixture,
                noDropping,
                replayEstimates,
                warmUp / 3,
                gradual,
                updater,
                perUser);
    }

    /** For a learner that finds its own multipliers and candidates, in rounds that are fewer and longer. */
    public LoopSettings forPerUser(int count) {
        return new LoopSettings(
                seed, confidence, lambda, count, false, noDropping, replayEstimates, 0, false, updater, true);
    }

    /** Whether the result is mixed from candidates, as opposed to being the last greedy policy. */
    public boolean mixes() {
        return mixture && lambda.length == 0;
    }

    /** Divides the risk evenly among the limits, so that by the union bound all hold at the stated confidence. */
    public double riskPerLimit(Problem problem) {
        return (1 - confidence) / Math.max(1, problem.limits().size());
    }

    /** With a warm-up, an outage starts at twice what dropping a user could gain, so that all users get served. */
    public double[] initialMultipliers(Problem problem, double unit) {
        double[] multipliers =
                lambda.length > 1 ? lambda.clone() : new double[problem.limits().size()];
        if (lambda.length == 1) {
            Arrays.fill(multipliers, lambda[0]);
        } else if (lambda.length == 0 && warmUp > 0) {
            Arrays.setAll(
                    multipliers,
                    limit -> problem.limits().get(limit).profile().chargedByProcess()
                            ? 2
                                    * unit
                                    * problem.slots()
                                    / Math.max(1, problem.processes().size() / 2.0)
                            : 0);
            return multipliers;
        }
        return Lagrangian.ofPrices(problem, multipliers).multipliers();
    }
}
