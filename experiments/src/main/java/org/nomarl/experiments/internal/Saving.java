package org.nomarl.experiments.internal;

import java.nio.file.Path;
import java.util.Map;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.models.Mixture;
import org.nomarl.models.PolicyTable;
import org.nomarl.models.SavedPolicy;

/** Writes a policy in the form that its file's name asks for. */
public final class Saving {
    private Saving() {}

    public static void policy(
            Path file, Mixture policy, Scenario scenario, String method, Map<String, Object> settings, long seed) {
        if (Names.hasEnding(file, ".csv")) {
            PolicyTable.write(file, policy);
        } else {
            new SavedPolicy(policy, scenario.toJson(), method, settings, seed).write(file);
        }
    }
}
