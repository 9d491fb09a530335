package org.nomarl.agents;

import org.nomarl.env.Problem;

/** How a run that plays its own episodes spends its steps. */
record OnlineSettings(
        long steps,
        int memory,
        boolean survey,
        double surveyShare,
        double confirmShare,
        boolean calibrate,
        double checkpointSeconds) {
    private static final long USUAL_STEPS = 1_000_000;
    private static final long STEPS_PER_ACTION = 500;

    static OnlineSettings read(SettingsReader reader) {
        return new OnlineSettings(
                reader.whole(
                        "steps",
                        0,
                        0,
                        1_000_000_000_000L,
                        "slots to simulate, confirmation included; 0 for a million, or 500 per action if that is more"),
                reader.integer("memory", 0, 0, 8, "how many of the latest slots the learner sees"),
                reader.technique("survey", "first try every action, and drop those that are clearly dominated"),
                reader.number("surveyShare", 0.1, 0.001, 0.4, "the share of the steps for the survey"),
                reader.number("confirmShare", 0.5, 0, 0.9, "the share of the steps for confirming the limits"),
                reader.technique("calibrate", "check replay estimates against real episodes before confirming"),
                reader.number("checkpointSeconds", 2, 0, 1e9, "the least time between checkpoints"));
    }

    long budget(Problem problem) {
        return steps > 0
                ? steps
                : Math.max(USUAL_STEPS, STEPS_PER_ACTION * problem.actions().size());
    }

    long confirmEpisodes(Problem problem) {
        return (long) (confirmShare * budget(problem)) / problem.slots();
    }

    /** A learner with memory needs the survey even when it drops nothing, to grade its transmissions. */
    long surveyEpisodes(Problem problem) {
        long episodes = survey || memory > 0 ? (long) (surveyShare * budget(problem)) / problem.slots() : 0;
        return Math.min(episodes, budget(problem) / problem.slots() - confirmEpisodes(problem));
    }

    long learningEpisodes(Problem problem) {
        return budget(problem) / problem.slots() - confirmEpisodes(problem) - surveyEpisodes(problem);
    }
}
