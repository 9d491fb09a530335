package org.nomarl.experiments.internal.chart;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.nomarl.env.internal.files.AtomicFiles;

/** Writes a drawing as one vector page with its font embedded. */
public final class Pdf {
    private Pdf() {}

    public static void write(Path file, Drawing drawing) {
        AtomicFiles.write(file, stream -> {
            try (PDDocument document = new PDDocument();
                    InputStream typeface = Typeface.open()) {
                PDPage page = new PDPage(new PDRectangle((float) Drawing.WIDTH, (float) drawing.height()));
                document.addPage(page);
                // The default ID is the current time, but the same results must give the same bytes.
                document.setDocumentId(0L);
                PDType0Font font = PDType0Font.load(document, typeface);
                try (PDPageContentStream content = new PDPageContentStream(document, page)) {
                    content.setLineJoinStyle(1);
                    for (Drawing.Mark mark : drawing.marks()) {
                        if (mark instanceof Drawing.Text text) {
                            draw(content, text, font, drawing.height());
                        } else {
                            draw(content, (Drawing.Shape) mark, drawing.height());
                        }
                    }
                }
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                document.save(bytes, org.apache.pdfbox.pdfwriter.compress.CompressParameters.NO_COMPRESSION);
                bytes.writeTo(stream);
            }
        });
    }

    private static void draw(PDPageContentStream content, Drawing.Text text, PDType0Font font, double height)
            throws IOException {
        content.setNonStrokingColor(channel(text.colour(), 2), channel(text.colour(), 1), channel(text.colour(), 0));
        content.beginText();
        content.setFont(font, (float) Drawing.FONT_SIZE);
        content.setTextMatrix(org.apache.pdfbox.util.Matrix.getRotateInstance(
                text.upright() ? Math.PI / 2 : 0, (float) text.x(), (float) (height - text.y())));
        content.showText(Typeface.printable(text.text()));
        content.endText();
    }

    private static void draw(PDPageContentStream content, Drawing.Shape shape, double height) throws IOException {
        content.saveGraphicsState();
        if (shape.fill() != Drawing.NONE) {
            if (shape.opacity() < 1) {
                PDExtendedGraphicsState translucent = new PDExtendedGraphicsState();
                translucent.setNonStrokingAlphaConstant((float) shape.opacity());
                content.setGraphicsStateParameters(translucent);
            }
            content.setNonStrokingColor(channel(shape.fill(), 2), channel(shape.fill(), 1), channel(shape.fill(), 0));
        } else {
            content.setStrokingColor(
                    channel(shape.stroke(), 2), channel(shape.stroke(), 1), channel(shape.stroke(), 0));
            content.setLineWidth((float) shape.thickness());
            float[] dashes = new float[shape.dashes().length];
            IntStream.range(0, dashes.length).forEach(at -> dashes[at] = (float) shape.dashes()[at]);
            content.setLineDashPattern(dashes, 0);
        }
        double[] points = shape.points();
        content.moveTo((float) points[0], (float) (height - points[1]));
        for (int at = 2; at < points.length; at += 2) {
            content.lineTo((float) points[at], (float) (height - points[at + 1]));
        }
        if (shape.fill() != Drawing.NONE) {
            content.fill();
        } else if (shape.closed()) {
            content.closeAndStroke();
        } else {
            content.stroke();
        }
        content.restoreGraphicsState();
    }

    private static float channel(int colour, int place) {
        return ((colour >> (Byte.SIZE * place)) & 0xff) / 255f;
    }
}
