package org.nomarl.agents.internal.offline;

import org.nomarl.agents.internal.settings.SettingsReader;

/** How far a run trusts its log. */
public record OfflineSettings(int leastTries) {
    public static OfflineSettings read(SettingsReader reader) {
        return new OfflineSettings(reader.integer(
                "leastTries",
                20,
                1,
                Integer.MAX_VALUE,
                "an action that the log holds fewer times than this is never played"));
    }
}
