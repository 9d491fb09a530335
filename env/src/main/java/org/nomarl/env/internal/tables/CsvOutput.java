package org.nomarl.env.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.files.AtomicFiles;

/** Writes CSV in which users' text stays text when a spreadsheet opens it. */
public final class CsvOutput {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private final CsvWriter writer;

    private CsvOutput(CsvWriter writer) {
        this.writer = writer;
    }

    /** Writes the file atomically, gzipped if its name ends in {@code .gz}. */
    public static void write(Path file, List<String> header, Consumer<CsvOutput> rows) {
        AtomicFiles.write(file, stream -> {
            OutputStream target = file.toString().endsWith(".gz") ? new GZIPOutputStream(stream, 1 << 16) : stream;
            CsvWriter writer =
                    CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(new OutputStreamWriter(target, UTF_8));
            CsvOutput output = new CsvOutput(writer);
            output.row(header);
            rows.accept(output);
            writer.flush();
            if (target instanceof GZIPOutputStream zipped) {
                zipped.finish();
            }
        });
    }

    /** Adds rows in one write, so that a reader sees all of them or none. */
    public static void append(Path file, Consumer<CsvOutput> rows) {
        StringWriter text = new StringWriter();
        try (CsvWriter writer =
                CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
            rows.accept(new CsvOutput(writer));
            writer.flush();
            Files.writeString(file, text.toString(), StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw AtomicFiles.unwritable(file, e);
        }
    }

    /** Numbers are written exactly, and NaN as an empty cell. */
    public void row(List<?> cells) {
        String[] texts = new String[cells.size()];
        for (int column = 0; column < texts.length; column++) {
            texts[column] = text(cells.get(column));
        }
        writer.writeRecord(texts);
    }

    private static String text(Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? "" : Numbers.exact(number);
        }
        String text = cell.toString();
        boolean formula = !(cell instanceof Number) && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
        return formula ? "'" + text : text;
    }
}
