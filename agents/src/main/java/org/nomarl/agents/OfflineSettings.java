package org.nomarl.agents;

/** How far a run trusts its log. */
record OfflineSettings(int leastTries) {
    static OfflineSettings read(SettingsReader reader) {
        return new OfflineSettings(reader.integer(
                "leastTries",
                20,
                1,
                Integer.MAX_VALUE,
                "an action that the log holds fewer times than this is never played"));
    }
}
