package org.nomarl.experiments.internal.cli;

import org.nomarl.agents.Setting;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List an agent's hyperparameters and their defaults.")
final class SettingsCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "AGENT", description = "q-learning, dqn, ppo, planner, fqi or cql.")
    private String agent;

    @Option(
            names = {"--model-free", "--black-box"},
            description = "List those of the model-free level.")
    private boolean modelFree;

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Json json = new Json();
        Table table = new Table("setting", "default", "meaning");
        for (Setting setting : Trainer.of(
                        agent, modelFree ? Settings.defaults().with("blackBox", true) : Settings.defaults())
                .settings()) {
            json.put(setting.name(), setting.value());
            table.add(
                    setting.name(),
                    setting.value() instanceof Double number ? Numbers.exact(number) : setting.value(),
                    setting.help());
        }

        format.print(terminal, json, table.text());
        return Commands.DONE;
    }
}
