package org.nomarl.experiments;

import org.nomarl.experiments.internal.launch.Launcher;

/** The class to name to {@code spark-submit}. It takes the arguments of {@code noma sweep}. */
public final class SparkSweep {
    private SparkSweep() {}

    public static void main(String[] arguments) {
        int exitCode = Launcher.find().sweepOnSpark(arguments);
        // A cluster manager treats a driver that calls System.exit as failed, so success just returns.
        if (exitCode != 0) {
            System.exit(exitCode);
        }
    }
}
