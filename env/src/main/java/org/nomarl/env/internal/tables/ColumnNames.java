package org.nomarl.env.internal.tables;

import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Names;

/** Finds columns by name, and reads the unit that a name states, as in {@code x (ft)}, {@code x [m]} or {@code x_ft}. */
final class ColumnNames {
    private static final Pattern UNIT = Pattern.compile(
            "(?i)(?<=\\S)(?:\\s*[(\\[]([^()\\[\\]]*)[)\\]]|[_ /](ft|feet|m|km|cm|mm|deg|db|lin|linear))$");

    private ColumnNames() {}

    /**
     * The places of the columns that match most closely. An exact match wins, because MATLAB tells {@code h} from
     * {@code H}. Next comes a match as {@link Names#fold} compares, and last, if allowed, one without the unit.
     */
    static int[] find(String name, List<String> columns, boolean ignoringUnits) {
        int[] found = matching(name, columns, column -> column);
        if (found.length == 0) {
            found = matching(Names.fold(name), columns, Names::fold);
        }
        return found.length > 0 || !ignoringUnits
                ? found
                : matching(
                        Names.fold(name),
                        columns,
                        column -> Names.fold(UNIT.matcher(column).replaceFirst("")));
    }

    static boolean has(String name, List<String> columns) {
        return find(name, columns, true).length > 0;
    }

    private static int[] matching(String wanted, List<String> columns, UnaryOperator<String> form) {
        return IntStream.range(0, columns.size())
                .filter(at -> form.apply(columns.get(at)).equals(wanted))
                .toArray();
    }

    /** The unit in lower case, or an empty text if the name states none. */
    static String unit(String column) {
        Matcher stated = UNIT.matcher(column);
        return stated.find()
                ? Names.strip(stated.group(stated.group(1) == null ? 2 : 1)).toLowerCase(Locale.ROOT)
                : "";
    }
}
