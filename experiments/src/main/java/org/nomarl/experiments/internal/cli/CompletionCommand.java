package org.nomarl.experiments.internal.cli;

import picocli.CommandLine.Command;

@Command(description = "Print tab completion for bash and zsh. Use it with: source <(noma completion)")
final class CompletionCommand implements Subcommand {
    @Override
    public int run(Terminal terminal) {
        terminal.out().print(picocli.AutoComplete.bash("noma", Commands.wholeTree()));
        return Commands.DONE;
    }
}
