package org.nomarl.experiments.internal.cli;

import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Yardstick;
import picocli.CommandLine.Option;

/** Whether a score is compared with the optimum or its upper bound, which requires solving the scenario. */
final class YardstickOption {
    @Option(
            names = "--no-share",
            description = "Leave out the share of the optimum, or of its bound, which takes a solve.")
    private boolean omitted;

    Yardstick of(Scenario scenario) {
        return omitted ? Yardstick.NONE : Yardstick.of(scenario);
    }
}
