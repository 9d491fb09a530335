package org.nomarl.experiments.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Svg;

/** A self-contained page, with each of its charts beside it as PDF, SVG and CSV, and each table as LaTeX. */
final class Page {
    private static final Pattern LINK = Pattern.compile("<a href=\"([a-z0-9-]+\\.(svg|csv|pdf|tex))\">");
    private static final List<String> CHART_FILES = List.of("pdf", "svg", "csv");

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final Map<String, Table> tables = new LinkedHashMap<>();
    private final List<Figure> figures = new ArrayList<>();

    Page(String title) {
        this.title = title;
        element("h1", title);
    }

    private Page element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(Svg.escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    Page heading(String text) {
        return element("h2", text);
    }

    Page paragraph(String text) {
        return element("p", text);
    }

    Page table(String id, Table table) {
        tables.put(id, table);
        body.append("<div class=\"wide\"><table>\n");
        row("th", table.header());
        table.rows().forEach(row -> row("td", row));
        body.append("</table></div>\n<p><a href=\"").append(id).append(".tex\">LaTeX</a></p>\n");
        return this;
    }

    private void row(String tag, List<?> cells) {
        body.append("<tr>");
        cells.forEach(cell -> element(tag, cell.toString()));
        body.append("</tr>\n");
    }

    Page figure(Figure figure) {
        figures.add(figure);
        heading(figure.title());
        body.append("<figure>\n")
                .append(Svg.of(figure.drawing(), figure.title()))
                .append("<figcaption>")
                .append(Svg.escape(figure.caption()))
                .append(CHART_FILES.stream()
                        .map(ending -> "<a href=\"" + figure.id() + "." + ending + "\">"
                                + ending.toUpperCase(Locale.ROOT) + "</a>")
                        .collect(Collectors.joining(" · ", " ", "")))
                .append("</figcaption>\n</figure>\n");
        return this;
    }

    /** Returns the page's file. */
    Path write(Path folder) {
        Path file = folder.resolve("report.html");
        List<String> earlier = linkedFrom(file);
        for (Figure figure : figures) {
            CHART_FILES.forEach(ending -> figure.write(folder.resolve(figure.id() + "." + ending)));
        }
        tables.forEach((id, table) -> AtomicFiles.write(folder.resolve(id + ".tex"), Latex.of(table)));
        AtomicFiles.write(
                file,
                String.format(
                        Locale.ROOT,
                        Build.resource(Page.class, "page.html"),
                        Svg.escape(title),
                        body,
                        Build.version()));
        // Stale charts could be mistaken for this page's. They are deleted last, so that a full disk loses nothing.
        earlier.stream()
                .filter(name -> body.indexOf("<a href=\"" + name + "\">") < 0)
                .forEach(name -> AtomicFiles.delete(folder.resolve(name)));
        return file;
    }

    private static List<String> linkedFrom(Path page) {
        try {
            return LINK.matcher(Files.isRegularFile(page) ? Files.readString(page, ISO_8859_1) : "")
                    .results()
                    .map(link -> link.group(1))
                    .toList();
        } catch (IOException e) {
            throw AtomicFiles.unwritable(page, e);
        }
    }
}
