package org.nomarl.experiments.internal.cli;

import org.nomarl.env.internal.documents.Json;
import picocli.CommandLine.Option;

/** The choice between a result for people and one for programs. */
final class OutputFormat {
    @Option(names = "--json", order = 100, description = "Print the result as one JSON object.")
    private boolean json;

    void print(Terminal terminal, Json asJson, String asText) {
        print(terminal, asJson.put("warnings", terminal.warnings()).toString(), asText);
    }

    /** The JSON must hold the terminal's warnings. */
    void print(Terminal terminal, String asJson, String asText) {
        terminal.out().print(json ? asJson : asText + "\n");
        terminal.out().flush();
    }
}
