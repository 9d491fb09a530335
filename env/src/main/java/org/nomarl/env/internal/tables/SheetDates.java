package org.nomarl.env.internal.tables;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;

/** The ways in which people write a date that a workbook holds. */
final class SheetDates {
    /** Formats 14 and 22 are shown in the reader's own locale, whatever the file says. */
    private static final Set<Integer> LOCAL_FORMATS = Set.of(14, 22);

    private static final List<String> LOCAL_DAYS =
            List.of("M/d/yyyy", "d/M/yyyy", "M/d/yy", "d/M/yy", "d.M.yyyy", "d.M.yy", "d-M-yyyy", "yyyy/M/d");
    /** The spellings of the East Asian and Thai built-in formats, which a file numbers without describing them. */
    private static final List<String> REGIONAL_DAYS =
            List.of("yyyy年M月d日", "M月d日", "yyyy年M月", "yyyy년 M월 d일", "d/M/yyyy");

    private static final Pattern ISO = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:T(\\d\\d:\\d\\d[\\d:.]*)Z?)?");
    private static final Pattern CODE = Pattern.compile("(?i)\"[^\"]*\"|\\\\.|\\[[^]]*]|AM/PM|y+|m+|d+|h+|s+|.");

    private final Map<String, List<DateTimeFormatter>> formatters = new HashMap<>();

    /** The spellings of a date cell, with the ISO form first; empty for any other cell. */
    List<String> spellings(Cell cell) {
        List<DateTimeFormatter> shown = formatters.computeIfAbsent(
                cell.getDataFormatId() + cell.getDataFormatString(), unused -> formatters(cell));
        return moment(cell, !shown.isEmpty())
                .map(moment -> {
                    List<String> all = new ArrayList<>(
                            List.of(moment.toString(), moment.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME)));
                    all.addAll(List.of(
                            all.get(0).replace('T', ' '),
                            all.get(1).replace('T', ' '),
                            moment.toLocalDate().toString()));
                    shown.forEach(formatter -> all.add(moment.format(formatter)));
                    return all;
                })
                .orElse(List.of());
    }

    private static Optional<LocalDateTime> moment(Cell cell, boolean formatted) {
        try {
            if (cell.getValue() instanceof String text) {
                Matcher iso = ISO.matcher(text);
                return iso.matches()
                        ? Optional.of(LocalDateTime.parse(
                                iso.group(1) + "T" + (iso.group(2) == null ? "00:00" : iso.group(2))))
                        : Optional.empty();
            }
            return formatted && cell.getValue() instanceof Number ? Optional.of(cell.asDate()) : Optional.empty();
        } catch (DateTimeException | ArithmeticException noDate) {
            return Optional.empty();
        }
    }

    private static List<DateTimeFormatter> formatters(Cell cell) {
        Integer id = cell.getDataFormatId();
        Stream<String> own = Stream.ofNullable(cell.getDataFormatString()).flatMap(format -> pattern(format).stream());
        Stream<String> local = id == null
                ? Stream.empty()
                : LOCAL_FORMATS.contains(id)
                        ? LOCAL_DAYS.stream().map(day -> id == 14 ? day : day + " H:mm")
                        : cell.getDataFormatString() == null && isRegionalDate(id)
                                ? REGIONAL_DAYS.stream()
                                : Stream.empty();
        return Stream.concat(own, local)
                .map(pattern -> DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH))
                .toList();
    }

    /** The ranges are those of ECMA-376, part 1, section 18.8.30. */
    private static boolean isRegionalDate(int id) {
        return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
    }

    /** Java's pattern for a number format, if that shows a date or a time. */
    private static Optional<String> pattern(String format) {
        List<String> codes = CODE.matcher(format)
                .results()
                .map(MatchResult::group)
                .takeWhile(code -> !code.equals(";"))
                .filter(code -> !code.startsWith("["))
                .toList();
        List<String> fields =
                codes.stream().filter(code -> code.matches("(?i)[ymdhs]+")).toList();
        boolean twelveHours = codes.stream().anyMatch("AM/PM"::equalsIgnoreCase);
        StringBuilder pattern = new StringBuilder();
        int field = 0;
        for (String code : codes) {
            if (code.matches("(?i)[ymdhs]+")) {
                boolean minutes = (field > 0 && fields.get(field - 1).matches("(?i)h+"))
                        || (field + 1 < fields.size() && fields.get(field + 1).matches("(?i)s+"));
                pattern.append(field(code, minutes, twelveHours));
                field++;
            } else {
                String literal = code.replaceAll("[\"\\\\']", "");
                pattern.append(code.equalsIgnoreCase("AM/PM") ? "a" : literal.isEmpty() ? "" : "'" + literal + "'");
            }
        }
        return fields.isEmpty()
                ? Optional.empty()
                : Optional.of(pattern.toString().replace("''", ""));
    }

    private static String field(String code, boolean minutes, boolean twelveHours) {
        int length = Math.min(4, code.length());
        return switch (Character.toLowerCase(code.charAt(0))) {
            case 'y' -> length > 2 ? "yyyy" : "yy";
            case 'm' -> minutes && length <= 2 ? "mm" : "M".repeat(length);
            case 'd' -> (length > 2 ? "E" : "d").repeat(length);
            case 'h' -> twelveHours ? "h" : "H";
            default -> "ss";
        };
    }
}
