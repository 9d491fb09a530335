package org.nomarl.experiments.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.nomarl.experiments.internal.Table;

/** A table as a LaTeX {@code tabular}, which needs no package. */
final class Latex {
    private static final Map<Character, String> SPELLINGS = Map.ofEntries(
            Map.entry('\\', "\\textbackslash{}"),
            Map.entry('~', "$\\sim$"),
            Map.entry('^', "\\textasciicircum{}"),
            Map.entry('<', "$<$"),
            Map.entry('>', "$>$"),
            Map.entry('|', "$|$"),
            Map.entry('[', "{[}"),
            Map.entry(']', "{]}"),
            Map.entry('*', "{*}"),
            Map.entry('÷', "$\\div$"),
            Map.entry('×', "$\\times$"),
            Map.entry('±', "$\\pm$"),
            Map.entry('λ', "$\\lambda$"),
            Map.entry('δ', "$\\delta$"),
            Map.entry('−', "$-$"),
            Map.entry('…', "\\ldots{}"),
            Map.entry('–', "--"));

    private Latex() {}

    static String of(Table table) {
        String rule = "\\hline\n";
        return "\\begin{tabular}{" + "l".repeat(table.header().size()) + "}\n" + rule + row(table.header()) + rule
                + table.rows().stream().map(Latex::row).collect(Collectors.joining()) + rule + "\\end{tabular}\n";
    }

    private static String row(List<?> cells) {
        return cells.stream().map(cell -> escape(cell.toString())).collect(Collectors.joining(" & ", "", " \\\\\n"));
    }

    static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            escaped.append(SPELLINGS.getOrDefault(
                    letter,
                    "{}$&#_%".indexOf(letter) >= 0
                            ? "\\" + letter
                            : Character.isISOControl(letter) ? " " : String.valueOf(letter)));
        }
        return escaped.toString();
    }
}
