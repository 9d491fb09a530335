package org.nomarl.experiments.internal.cli;

interface Subcommand {
    /** Returns the exit code. */
    int run(Terminal terminal);
}
