package org.nomarl.experiments.internal.chart;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Numbers;

/** A drawing under construction. It uses attributes only, so that it looks the same in a page and in a manuscript. */
public final class Svg {
    static final String INK = "#222222";
    static final String GRID = "#e4e4e4";
    /** Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
    private static final List<String> COLOURS =
            List.of("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777");

    private final StringBuilder body = new StringBuilder();

    static String colour(int index) {
        return COLOURS.get(index % COLOURS.size());
    }

    /** Makes any text safe inside an element or a quoted attribute, in SVG and in HTML. */
    public static String escape(String text) {
        return org.apache.commons.text.StringEscapeUtils.escapeXml10(text);
    }

    /** Names and values alternate. */
    void add(String element, Object... attributes) {
        open(element, attributes).append("/>\n");
    }

    private StringBuilder open(String element, Object... attributes) {
        body.append('<').append(element);
        for (int at = 0; at + 1 < attributes.length; at += 2) {
            body.append(' ')
                    .append(attributes[at])
                    .append("=\"")
                    .append(
                            attributes[at + 1] instanceof Double number
                                    ? Numbers.fixed(number, 2)
                                    : escape(attributes[at + 1].toString()))
                    .append('"');
        }
        return body;
    }

    void line(double fromX, double fromY, double toX, double toY, String colour, String dashes) {
        add("line", "x1", fromX, "y1", fromY, "x2", toX, "y2", toY, "stroke", colour, "stroke-dasharray", dashes);
    }

    void text(double x, double y, String anchor, String text) {
        text(x, y, anchor, text, INK, 12);
    }

    void text(double x, double y, String anchor, String text, String colour, int size) {
        open("text", "x", x, "y", y, "text-anchor", anchor, "fill", colour, "font-size", size)
                .append('>')
                .append(escape(text))
                .append("</text>\n");
    }

    void upright(double x, double y, String text) {
        open(
                        "text",
                        "transform",
                        "translate(" + point(x, y) + ") rotate(-90)",
                        "text-anchor",
                        "middle",
                        "fill",
                        INK,
                        "font-size",
                        12)
                .append('>')
                .append(escape(text))
                .append("</text>\n");
    }

    /** Shapes differ as well as colours, so that series can be told apart in grey. */
    void marker(double x, double y, Series series) {
        int index = series.look();
        int corners = List.of(16, 4, 3, 4, 3).get(index % 5);
        double turn = List.of(0.0, 0.125, 0.0, 0.0, 0.5).get(index % 5);
        String points = IntStream.range(0, corners)
                .mapToObj(corner -> {
                    double angle = 2 * Math.PI * (turn + (double) corner / corners);
                    double radius = corners > 4 ? 4 : 5.5;
                    return point(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
                })
                .collect(Collectors.joining(" "));
        add(
                "polygon",
                "points",
                points,
                "fill",
                colour(index),
                "fill-opacity",
                series.style() == Series.Style.HOLLOW_MARKERS ? 0.0 : 0.8,
                "stroke",
                colour(index));
    }

    static String point(double x, double y) {
        return Numbers.fixed(x, 2) + "," + Numbers.fixed(y, 2);
    }

    String finish(int width, int height, String title) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" viewBox=\"0 0 " + width + " " + height
                + "\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\">\n<title>" + escape(title)
                + "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n" + body + "</svg>\n";
    }
}
