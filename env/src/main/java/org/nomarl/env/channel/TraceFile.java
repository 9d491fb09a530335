package org.nomarl.env.channel;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.nomarl.env.channel.internal.MeasuredColumn;
import org.nomarl.env.internal.tables.Selection;

/** Reads a column of SNR values from a drive-test file. */
public final class TraceFile {
    private TraceFile() {}

    /**
     * The usable values of a column in dB, which is given by name or by number from 1. Missing and impossible ones are
     * skipped, and counted in one warning. Minus infinity stands for no signal.
     */
    public static double[] read(Path file, String column, Consumer<String> warnings) {
        return MeasuredColumn.read(
                        file, new MeasuredColumn.Request(column, "", Map.of(), Selection.whole(warnings)), warnings)
                .valuesDb();
    }
}
