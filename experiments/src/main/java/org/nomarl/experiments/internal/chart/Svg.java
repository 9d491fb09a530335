package org.nomarl.experiments.internal.chart;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.nomarl.env.internal.Numbers;

/** Writes a drawing with attributes only, so that it looks the same in a page and in a manuscript. */
public final class Svg {
    private Svg() {}

    /** Makes any text safe inside an element or a quoted attribute, in SVG and in HTML. */
    public static String escape(String text) {
        return org.apache.commons.text.StringEscapeUtils.escapeXml10(text);
    }

    public static String of(Drawing drawing, String title) {
        String size = numbers(Drawing.WIDTH, drawing.height());
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + numbers(Drawing.WIDTH) + "pt\" height=\""
                + numbers(drawing.height()) + "pt\" viewBox=\"0 0 " + size
                + "\" role=\"img\" font-family=\"Liberation Sans, Arial, Helvetica, sans-serif\" font-size=\""
                + numbers(Drawing.FONT_SIZE) + "\" stroke-linejoin=\"round\">\n<title>" + escape(title)
                + "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n"
                + drawing.marks().stream()
                        .map(mark -> mark instanceof Drawing.Text text ? text(text) : shape((Drawing.Shape) mark))
                        .collect(Collectors.joining())
                + "</svg>\n";
    }

    /** Fixes the text's length, because a viewer that lacks the font may substitute a wider one. */
    private static String text(Drawing.Text text) {
        return "<text transform=\"translate(" + numbers(text.x(), text.y()) + ")"
                + (text.upright() ? " rotate(-90)" : "") + "\" textLength=\"" + numbers(Typeface.width(text.text()))
                + "\" lengthAdjust=\"spacingAndGlyphs\" fill=\"" + paint(text.colour()) + "\">"
                + escape(text.text()) + "</text>\n";
    }

    private static String shape(Drawing.Shape shape) {
        return "<" + (shape.closed() ? "polygon" : "polyline") + " points=\"" + numbers(shape.points()) + "\" fill=\""
                + paint(shape.fill()) + (shape.opacity() < 1 ? "\" fill-opacity=\"" + numbers(shape.opacity()) : "")
                + "\" stroke=\"" + paint(shape.stroke()) + "\" stroke-width=\"" + numbers(shape.thickness())
                + (shape.dashes().length > 0 ? "\" stroke-dasharray=\"" + numbers(shape.dashes()) : "") + "\"/>\n";
    }

    private static String paint(int colour) {
        return colour == Drawing.NONE
                ? "none"
                : "#" + HexFormat.of().toHexDigits(colour).substring(2);
    }

    private static String numbers(double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> Numbers.exact(Math.rint(100 * value) / 100))
                .collect(Collectors.joining(" "));
    }
}
