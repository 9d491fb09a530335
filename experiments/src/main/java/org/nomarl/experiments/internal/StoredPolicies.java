package org.nomarl.experiments.internal;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.solver.Transfer;

/** Opens a policy to be played on a scenario. */
public final class StoredPolicies {
    private StoredPolicies() {}

    /** Refuses one that reads what the scenario cannot show, and warns of any that was made for something else. */
    public static Mixture open(Path path, Scenario scenario, Consumer<String> warnings) {
        Mixture policy = load(path, scenario, warnings);
        Node.empty(path.toString()).build(() -> Transfer.to(scenario, policy));
        FeatureMapping.otherDelay(scenario.problem(), policy).ifPresent(warnings);
        return policy;
    }

    private static Mixture load(Path path, Scenario scenario, Consumer<String> warnings) {
        try {
            return Policies.load(path, scenario.problem());
        } catch (InvalidInputException unfit) {
            OtherTraffic recast = OtherTraffic.of(path, scenario).orElseThrow(() -> unfit);
            warnings.accept(recast.warning());
            return recast.policy();
        }
    }
}
