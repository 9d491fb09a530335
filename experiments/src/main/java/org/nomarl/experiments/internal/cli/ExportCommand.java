package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.PolicyTable;
import org.nomarl.models.internal.FeatureMapping;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a policy as a CSV table.")
final class ExportCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Parameters(
            index = "1",
            paramLabel = "POLICY",
            description = "A saved policy, a run's folder, a policy table, or a baseline such as heuristic.")
    private Path policyPath;

    @Option(names = "--out", paramLabel = "TABLE.csv", required = true, description = "The table's file.")
    private Path out = Path.of("");

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {

        Mixture policy = ScenarioArgument.baseline(policyPath).isEmpty()
                ? stored()
                : ScenarioArgument.policy(policyPath, scenarioArgument.load(terminal), 1, terminal)
                        .orElseThrow(() -> new InvalidInputException("random actions have no table"));
        overwrite
                .backups(terminal, scenarioArgument.inputs(policyPath))
                .around(List.of(out), () -> PolicyTable.write(out, policy));
        format.print(
                terminal,
                new Json()
                        .put("table", out)
                        .put("components", policy.components().size()),
                "Wrote " + out);
        return Commands.DONE;
    }

    /** A table stores only a report's level, so the scenario's levels must mean the same as the policy's. */
    private Mixture stored() {
        Problem rules = scenarioArgument.rules();
        Mixture policy = Policies.load(policyPath, rules);
        if (FeatureColumns.names(policy.problem().features()).equals(FeatureColumns.names(rules.features()))) {
            Node.empty(policyPath.toString())
                    .build(() -> FeatureMapping.to(
                            rules,
                            "scenario",
                            policy,
                            feature -> feature.meaning().scale().isEmpty()
                                    ? OptionalDouble.of(0)
                                    : OptionalDouble.empty()));
        }
        return policy;
    }
}
