package org.nomarl.experiments.internal.cli;

import org.nomarl.env.internal.documents.Json;
import picocli.CommandLine.Option;

final class OutputFormat {
    @Option(names = "--json", order = 100, description = "Print the result as one JSON object.")
    private boolean json;

    void print(Terminal terminal, Json asJson, String asText) {
        print(terminal, asJson.put("warnings", terminal.warnings()).toString(), asText);
    }

    /** Prints the result. The caller must already have put the terminal's warnings into {@code asJson}. */
    void print(Terminal terminal, String asJson, String asText) {
        terminal.out().print(json ? asJson : asText + "\n");
        terminal.out().flush();
    }
}
