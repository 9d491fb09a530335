package org.nomarl.experiments.internal.chart;

import java.nio.file.Path;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Table;

/**
 * A drawn chart with its numbers.
 *
 * @param id its files' name, without the ending
 */
public record Figure(String id, String title, String caption, Drawing drawing, Table numbers) {
    /** In the form that the file's name asks for. */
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
