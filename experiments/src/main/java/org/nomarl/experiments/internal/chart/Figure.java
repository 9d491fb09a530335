package org.nomarl.experiments.internal.chart;

import java.nio.file.Path;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Table;

/** A drawn chart with its numbers. Its files are named {@code id} plus an extension. */
public record Figure(String id, String title, String caption, Drawing drawing, Table numbers) {
    /** Writes SVG, PDF or CSV, according to the file's extension. */
    public void write(Path file) {
        if (Names.hasEnding(file, ".svg")) {
            AtomicFiles.write(file, Svg.of(drawing, title));
        } else if (Names.hasEnding(file, ".pdf")) {
            Pdf.write(file, drawing);
        } else if (Names.hasEnding(file, ".csv")) {
            numbers.writeCsv(file);
        } else {
            throw new InvalidInputException(file + ": a figure's name must end in .pdf, .svg or .csv");
        }
    }
}
