package org.nomarl.env.channel;

import com.carrotsearch.hppc.DoubleArrayList;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Limits;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.TableReader;

/** Reads a column of SNR values from a drive-test file. */
public final class TraceFile {
    static final double LARGEST_DB = 100;

    private TraceFile() {}

    /** The usable values in dB. Missing and impossible ones are skipped, and counted in one warning. */
    public static double[] read(Path file, String column, Consumer<String> warnings) {
        DoubleArrayList values = new DoubleArrayList();
        long missing = 0;
        long impossible = 0;
        try (TableReader table = TableReader.open(file, List.of(column))) {
            int at = table.column(column);
            while (table.next()) {
                String cell = table.cell(at);
                boolean hasUnit = cell.regionMatches(true, cell.length() - 2, "dB", 0, 2);
                double value = Numbers.parse(hasUnit ? cell.substring(0, cell.length() - 2) : cell);
                if (Double.isNaN(value)) {
                    missing++;
                } else if (Math.abs(value) > LARGEST_DB) {
                    impossible++;
                } else if (values.size() == Limits.TRACE_VALUES) {
                    throw table.error("more than the limit of " + Numbers.count(Limits.TRACE_VALUES) + " values");
                } else {
                    values.add(value);
                }
            }
        }
        String skipped = missing + " missing and " + impossible + " impossible (beyond ±100 dB)";
        if (values.isEmpty()) {
            throw new InvalidInputException(file + ": column '" + column + "' has no usable values: " + skipped);
        }
        if (missing + impossible > 0) {
            warnings.accept(file + ": column '" + column + "': using " + values.size() + " values, skipped " + skipped);
        }
        return values.toArray();
    }
}
