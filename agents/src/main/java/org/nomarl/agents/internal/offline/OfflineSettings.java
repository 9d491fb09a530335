package org.nomarl.agents.internal.offline;

import org.nomarl.agents.internal.learner.SettingsReader;

/** How often a log must hold an action for it to be played, and how many bagged learners each fold has. */
public record OfflineSettings(int leastTries, int bags) {
    public static OfflineSettings read(SettingsReader reader, boolean tabular) {
        return new OfflineSettings(
                reader.integer(
                        "leastTries",
                        20,
                        1,
                        Integer.MAX_VALUE,
                        "an action that the log holds fewer times than this is never played"),
                reader.integer(
                        "bags",
                        tabular && !reader.isTextbook() ? 0 : 1,
                        0,
                        100,
                        "learners per fold, each on a resampled log without reports; 0 for 6 on short logs and otherwise 1"));
    }
}
