package org.nomarl.experiments.internal.cli;

/** One of noma's commands. */
interface Subcommand {
    /** Returns the exit code. */
    int run(Terminal terminal);
}
