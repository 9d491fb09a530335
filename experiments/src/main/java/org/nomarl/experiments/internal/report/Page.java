package org.nomarl.experiments.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Svg;

/** A self-contained page, with each of its charts beside it as SVG and CSV. */
final class Page {
    private static final Pattern CHART_LINK = Pattern.compile("<a href=\"([a-z0-9-]+)\\.svg\">SVG</a>");

    private final String title;
    private final StringBuilder body = new StringBuilder();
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

    Page table(Table table) {
        body.append("<div class=\"wide\"><table>\n");
        row("th", table.header());
        table.rows().forEach(row -> row("td", row));
        body.append("</table></div>\n");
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
                .append(figure.svg())
                .append("<figcaption>")
                .append(Svg.escape(figure.caption()))
                .append(" <a href=\"")
                .append(figure.id())
                .append(".svg\">SVG</a> · <a href=\"")
                .append(figure.id())
                .append(".csv\">CSV</a></figcaption>\n</figure>\n");
        return this;
    }

    /** Returns the page's file. */
    Path write(Path folder) {
        Path file = folder.resolve("report.html");
        List<String> earlier = chartsOf(file);
        for (Figure figure : figures) {
            AtomicFiles.write(folder.resolve(figure.id() + ".svg"), figure.svg());
            figure.numbers().writeCsv(folder.resolve(figure.id() + ".csv"));
        }
        AtomicFiles.write(
                file,
                String.format(
                        Locale.ROOT,
                        Build.resource(Page.class, "page.html"),
                        Svg.escape(title),
                        body,
                        Build.version()));
        // An earlier page's charts would pass for this one's. They go last, so that a full disk loses nothing.
        earlier.stream()
                .filter(id -> figures.stream().noneMatch(figure -> figure.id().equals(id)))
                .flatMap(id -> Stream.of(id + ".svg", id + ".csv"))
                .forEach(name -> AtomicFiles.delete(folder.resolve(name)));
        return file;
    }

    private static List<String> chartsOf(Path page) {
        try {
            return CHART_LINK
                    .matcher(Files.isRegularFile(page) ? Files.readString(page, ISO_8859_1) : "")
                    .results()
                    .map(link -> link.group(1))
                    .toList();
        } catch (IOException e) {
            throw AtomicFiles.unwritable(page, e);
        }
    }
}
