package org.nomarl.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.solver.Transfer;

public final class StoredPolicies {
    private StoredPolicies() {}

    /** Throws if the policy needs a feature that the scenario lacks, and warns if it was made for another scenario. */
    public static Mixture open(Path path, Scenario scenario, Consumer<String> warnings) {
        Mixture policy = load(path, scenario, warnings);
        Node.empty(path.toString()).build(() -> Transfer.to(scenario, policy));
        FeatureMapping.otherDelay(scenario.problem(), policy).ifPresent(warnings);
        return policy;
    }

    private static Mixture load(Path path, Scenario scenario, Consumer<String> warnings) {
        Optional<SavedPolicy> saved = Policies.saved(path);
        if (saved.filter(known -> known.policy().problem().users().size()
                        != scenario.problem().users().size())
                .isEmpty()) {
            return load(path, saved, scenario.problem(), scenario.toJson(), warnings);
        }
        OtherTraffic recast = Node.empty(path.toString()).build(() -> OtherTraffic.of(saved.orElseThrow(), scenario));
        warnings.accept(recast.warning());
        return recast.policy();
    }

    /** Opens a policy for use with a log, where the problem is known but the channel is not. */
    public static Mixture open(Path path, Problem problem, Consumer<String> warnings) {
        Mixture policy = load(
                path,
                Policies.saved(path),
                problem,
                ProblemFormat.write(problem).toString(),
                warnings);
        FeatureMapping.otherDelay(problem, policy).ifPresent(warnings);
        return policy;
    }

    /** Matches a saved policy's users to the scenario's. A policy table describes no users, and loads unchanged. */
    private static Mixture load(
            Path path, Optional<SavedPolicy> saved, Problem problem, String scenario, Consumer<String> warnings) {
        return saved.map(known -> Node.empty(
                                (Files.isDirectory(path) ? path.resolve(SavedPolicy.FILE_NAME) : path).toString())
                        .build(() -> {
                            List<String> doubts = new ArrayList<>();
                            Mixture policy = UserMatching.fit(known.policy(), known.scenario(), scenario, doubts::add);
                            policy.checkRules(problem);
                            doubts.forEach(warnings);
                            return new Mixture(
                                    problem.withFeatures(policy.problem().features()),
                                    policy.history(),
                                    policy.components());
                        }))
                .orElseGet(() -> Policies.load(path, problem));
    }
}
