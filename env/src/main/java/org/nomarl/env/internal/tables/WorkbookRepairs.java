package org.nomarl.env.internal.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.nomarl.env.internal.files.InputFile;

/**
 * Mends two things that the workbook format allows and fastexcel misreads. It refuses cells of the type for ISO dates,
 * so those become text. It takes {@code date1904="1"} for false, which shifts every date by four years.
 */
final class WorkbookRepairs {
    private static final Pattern TYPE = Pattern.compile("(<(?:\\w+:)?c\\s[^<>]{0,200}?\\bt=[\"'])d([\"'])");
    private static final Pattern EPOCH = Pattern.compile("(\\bdate1904\\s*=\\s*[\"'])1([\"'])");
    private static final int CHUNK = 1 << 16;

    private WorkbookRepairs() {}

    /** The workbook itself if it needs no repair, or else a copy that is deleted when the input closes. */
    static File readable(InputFile input) throws IOException {
        ZipFile zip = input.zip();
        boolean found = false;
        for (ZipEntry entry :
                zip.stream().filter(part -> isSheet(part) || isWorkbook(part)).toList()) {
            found |= rewrite(zip, entry, OutputStream.nullOutputStream());
        }
        if (!found) {
            return new File(zip.getName());
        }
        Path copy = Files.createTempFile("noma", ".xlsx");
        input.own(() -> Files.deleteIfExists(copy));
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
            out.setLevel(Deflater.BEST_SPEED);
            for (ZipEntry entry : zip.stream().toList()) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                rewrite(zip, entry, out);
            }
        }
        return copy.toFile();
    }

    private static boolean isWorkbook(ZipEntry entry) {
        return entry.getName().equals("xl/workbook.xml");
    }

    private static boolean isSheet(ZipEntry entry) {
        return entry.getName().startsWith("xl/worksheets/");
    }

    private static boolean rewrite(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
        boolean changed = false;
        try (InputStream in = zip.getInputStream(entry)) {
            String rest = "";
            for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
                String text = rest + new String(chunk, ISO_8859_1);
                // A tag that the chunk cuts through waits for the next.
                int whole = text.lastIndexOf('>') < 0 ? text.length() : text.lastIndexOf('>') + 1;
                String tags = text.substring(0, whole);
                String fixed = isSheet(entry) && (tags.contains("t=\"d\"") || tags.contains("t='d'"))
                        ? TYPE.matcher(tags).replaceAll("$1str$2")
                        : isWorkbook(entry) ? EPOCH.matcher(tags).replaceAll("$1true$2") : tags;
                changed |= fixed.length() != whole;
                out.write(fixed.getBytes(ISO_8859_1));
                rest = text.substring(whole);
            }
            out.write(rest.getBytes(ISO_8859_1));
        }
        return changed;
    }
}
