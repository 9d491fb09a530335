package org.nomarl.agents.internal.run;

import java.util.List;
import java.util.Optional;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelbased.Binning;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;

/**
 * How a run that plays its own episodes spends its steps.
 *
 * @param usualSteps the budget where none is given and the actions are few
 * @param testShare the share for scoring greedy policies on real episodes, where no counted model can score them
 * @param replayedSteps the fewest slots to learn from; the counted model simulates those that the budget lacks
 */
public record OnlineSettings(
        long steps,
        long usualSteps,
        int memory,
        boolean survey,
        double surveyShare,
        double testShare,
        double confirmShare,
        boolean calibrate,
        long replayedSteps,
        double checkpointSeconds,
        boolean steer,
        int bins,
        boolean tabular,
        boolean onPolicy,
        boolean modelBased,
        String form) {
    private static final long MODEL_BASED_STEPS = 1_000_000;
    private static final long WITH_FEATURES = 5;
    private static final long STEPS_PER_ACTION = 500;

    /** A network that builds actions in steps gets the usual budget per this many users, whatever the action count. */
    private static final int USERS_PER_BUDGET = 32;

    /** The per-user form's default budget allows this many outages at the tightest limit, up to the cap below. */
    private static final double PER_USER_OUTAGES = 600;

    private static final double MOST_PER_USER_STEPS = 2e7;

    /** The per-user form's least transmissions per usual step, as a slot with few subchannels yields few samples. */
    private static final double PER_USER_TRANSMISSIONS = 4;

    /** A decomposed table's usual budget. The plain table needs five times as much. */
    private static final long DECOMPOSED_TABLE_STEPS = 10_000_000;

    /** A run keeps dozens of copies of a decomposed Q's tables, and DQN computes all their rows again and again. */
    private static final double MOST_DECOMPOSED_ROWS = 2e5;

    static OnlineSettings read(SettingsReader reader, Algorithm algorithm) {
        boolean modelBased = !reader.isModelFree();
        long usual = modelBased ? MODEL_BASED_STEPS : algorithm.modelFreeSteps();
        return new OnlineSettings(
                reader.whole(
                        "steps",
                        0,
                        0,
                        1_000_000_000_000L,
                        "slots to simulate, confirmation included; 0 for " + Numbers.count((double) usual)
                                + (modelBased ? ", five times that with placements or reports" : "")
                                + ", or 500 per action if that is more"
                                + (modelBased || algorithm.tabular()
                                        ? ""
                                        : "; where actions come in parts, more only past 32 users")
                                + (modelBased
                                        ? "; in the per-user form, enough for 600 outages"
                                        : algorithm.isBuiltIn()
                                                ? "; in the per-user form, at most 10 million over the root of the subchannels, or enough for 600 outages"
                                                : "")),
                usual,
                reader.integer("memory", 0, 0, 8, "how many of the latest slots the learner sees"),
                modelBased
                        && reader.technique(
                                "survey",
                                "begin with an exploration phase: try every action, and drop those that are clearly dominated"),
                modelBased
                        ? reader.number(
                                "surveyShare", 0.1, 0.001, 0.4, "the share of the steps for the exploration phase")
                        : 0,
                reader.number(
                        "testShare",
                        0.16,
                        0.001,
                        0.4,
                        "the share of the steps for scoring greedy policies, where the counted model cannot"),
                reader.number(
                        "confirmShare",
                        usualConfirmShare(modelBased),
                        0,
                        0.9,
                        "the share of the steps for confirming the limits"
                                + (modelBased
                                        ? "; the default is halved where policies are scored on real episodes"
                                        : "; tight limits raise the default up to half")),
                modelBased
                        && reader.technique(
                                "calibrate", "check replay estimates against real episodes before confirming"),
                modelBased && algorithm.isOnPolicy() ? replayedSteps(reader) : 0,
                reader.number("checkpointSeconds", 2, 0, 1e9, "the least time between checkpoints"),
                reader.technique("steer", "confirm small limits by one trial that grows safer or bolder as it goes"),
                modelBased || algorithm.tabular() ? Scales.readBins(reader) : 0,
                algorithm.tabular(),
                algorithm.isOnPolicy(),
                modelBased,
                algorithm.isBuiltIn()
                        ? reader.choice(
                                "form",
                                List.of(Form.AUTO, Form.JOINT, Form.PER_USER),
                                "joint values over all users' states, per-user ones, or auto for the latter where users are many")
                        : Form.JOINT);
    }

    OnlineSettings joint() {
        return new OnlineSettings(
                steps,
                usualSteps,
                memory,
                survey,
                surveyShare,
                testShare,
                confirmShare,
                calibrate,
                replayedSteps,
                checkpointSeconds,
                steer,
                bins,
                tabular,
                onPolicy,
                modelBased,
                Form.JOINT);
    }

    boolean isPerUser(Problem problem) {
        return modelBased && binning(problem).isPerUser();
    }

    /** Whether a model-free learner has a Q-function, or PPO a critic, with a term for each user. */
    boolean isDecomposed(Problem problem) {
        return !modelBased
                && (form.equals(Form.AUTO)
                        ? (onPolicy ? LearnerInfo.keepsDraws(problem) : !Form.suitsPlainQ(problem, tabular))
                        : form.equals(Form.PER_USER))
                && obstacleToDecomposing(problem).isEmpty();
    }

    Optional<String> obstacleToDecomposing(Problem problem) {
        Binning binning = Binning.perUser(problem, bins);
        return binning.obstacle()
                .or(() -> Optional.of(binning.perUserRows())
                        .filter(rows -> rows > MOST_DECOMPOSED_ROWS)
                        .map(rows -> "the users have " + Numbers.count(rows)
                                + " states over all slots, above the limit of " + Numbers.count(MOST_DECOMPOSED_ROWS)));
    }

    static double usualConfirmShare(boolean modelBased) {
        return modelBased ? 0.5 : 0.14;
    }

    static long replayedSteps(SettingsReader reader) {
        return reader.whole(
                "replayedSteps",
                reader.isTextbook() ? 0 : 4_000_000,
                0,
                1_000_000_000_000L,
                "add episodes drawn from the counted model, up to this many slots of learning");
    }

    long budget(Problem problem) {
        return steps > 0 ? steps : usualBudget(problem);
    }

    long usualBudget(Problem problem) {
        if (isPerUser(problem) || isDecomposed(problem)) {
            double tightest = problem.rarestBound();
            // Only an uplink needs separate counts for each transmission.
            double wanted = Math.max(
                    PER_USER_OUTAGES / tightest * problem.slots(),
                    problem.isUplink() ? (double) STEPS_PER_ACTION * problem.actionCount() / problem.subchannels() : 0);
            double usual = modelBased
                    ? usualSteps
                            * (problem.features().isEmpty() ? 1.0 : 3.0)
                            * Math.max(1, PER_USER_TRANSMISSIONS / problem.subchannels())
                    : Math.min(usualSteps, DECOMPOSED_TABLE_STEPS) / Math.sqrt(problem.subchannels());
            return Verdict.roughly(Math.max(usual, Math.min(MOST_PER_USER_STEPS, wanted)));
        }
        return Math.max(
                usualSteps * (modelBased && !problem.features().isEmpty() ? WITH_FEATURES : 1),
                !modelBased && !tabular && LearnerInfo.isStepwise(problem, problem.actionCount())
                        ? usualSteps * problem.users().size() / USERS_PER_BUDGET
                        : STEPS_PER_ACTION * problem.actionCount());
    }

    Binning binning(Problem problem) {
        return new Binning(problem, bins, tabular, memory, form);
    }
}
