package org.nomarl.experiments.internal.cli;

import picocli.CommandLine.Option;

/** The choice between a result for people and one for programs. */
final class OutputFormat {
    @Option(names = "--json", order = 100, description = "Print the result as one JSON object.")
    private boolean json;

    void print(Terminal terminal, Object asJson, String asText) {
        terminal.out().print(json ? asJson : asText + "\n");
        terminal.out().flush();
    }
}
