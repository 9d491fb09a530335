package org.nomarl.env;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** Checks of input whose messages name the field, so that a file reader can point at its line. */
public final class Checks {
    private Checks() {}

    public static void range(String field, double value, double lowest, double highest) {
        if (!(value >= lowest && value <= highest)) {
            throw new InvalidInputException(
                    field,
                    "must be between " + Numbers.exact(lowest) + " and " + Numbers.exact(highest) + ", but is "
                            + Numbers.exact(value));
        }
    }

    public static void positive(String field, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new InvalidInputException(field, "must be above 0, but is " + Numbers.exact(value));
        }
    }

    public static void count(String field, int size, int most) {
        if (size == 0) {
            throw new InvalidInputException(field, "is an empty list; give at least one entry");
        }
        if (size > most) {
            throw new InvalidInputException(field, "has " + size + " entries, above the limit of " + most);
        }
    }

    public static void distinctAndNotEmpty(String field, List<?> values) {
        count(field, values.size(), Integer.MAX_VALUE);
        Set<Object> seen = new HashSet<>();
        for (Object value : values) {
            if (!seen.add(value)) {
                throw new InvalidInputException(field, "lists " + value + " twice");
            }
        }
    }

    static void length(String field, int length, int wanted, String each) {
        if (length != wanted) {
            throw new InvalidInputException(
                    field, "needs one value per " + each + " (" + wanted + "), but has " + length);
        }
    }

    public static void ascending(String field, List<Double> values) {
        for (int at = 1; at < values.size(); at++) {
            if (values.get(at) <= values.get(at - 1)) {
                throw new InvalidInputException(
                        field,
                        "must be in ascending order, but " + Numbers.exact(values.get(at)) + " follows "
                                + Numbers.exact(values.get(at - 1)));
            }
        }
    }

    /** The known name that was meant, whatever its case and hyphens; a refusal suggests the nearest. */
    public static String oneOf(String what, String typed, Collection<String> known) {
        return Names.find(typed, known).orElseThrow(() -> new InvalidInputException(Names.unknown(what, typed, known)));
    }
}
