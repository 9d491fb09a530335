package org.nomarl.env.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.nomarl.env.InvalidInputException;

/** What a file is, by its first bytes. */
public enum FileFormat {
    TEXT("text"),
    ZIP("a workbook or another zip archive"),
    NUMPY("a NumPy array"),
    MATLAB("a MATLAB file"),
    MATLAB_4("a MATLAB file");

    /** Version 4 has no signature, so its first variable's header identifies it. */
    private static final Pattern FIRST_VARIABLE = Pattern.compile(
            "(?s)(?:[\\x00-\\x34]\\x00{3}.{8}[\\x00\\x01]\\x00{3}.\\x00{3}|\\x00\\x00[\\x03\\x04].{9}\\x00{3}[\\x00\\x01]\\x00{3}.)[A-Za-z]\\w*\\x00");

    /** Formats that are recognised only to be refused: a pattern over the first bytes, and a description. */
    private static final List<List<String>> FOREIGN = List.of(
            List.of("MATLAB 7\\.3", "a MATLAB 7.3 (HDF5) file; save it with -v7"),
            List.of("\\x89HDF", "an HDF5 file"),
            List.of(
                    "\\xd0\\xcf\\x11\\xe0",
                    "an old or password-protected Office file; save it as .xlsx without a password"),
            List.of("PAR1", "a Parquet file"),
            List.of("ARROW1|FEA1", "an Arrow or Feather file"),
            List.of("SQLite format", "an SQLite database"),
            List.of("%PDF-", "a PDF document"),
            List.of("\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a", "an image"),
            List.of(
                    "BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|7z\\xbc\\xaf|Rar!\\x1a|\\x1f\\x8b",
                    "compressed in another way than by one gzip; unpack it"),
            List.of(".{257}ustar[\\x00 ]", "a tar archive; unpack it"),
            List.of("\\x80[\\x02-\\x05]", "a Python pickle"),
            List.of("RD[AX][23]\\n|X\\n\\x00\\x00\\x00", "an R data file"),
            List.of("\\xd4\\xc3\\xb2\\xa1|\\xa1\\xb2\\xc3\\xd4|\\x0a\\x0d\\x0d\\x0a.{4}\\x4d\\x3c", "a packet capture"),
            List.of("version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"),
            List.of("\\{\\\\rtf", "an RTF document; save it as plain text"));

    private final String description;

    FileFormat(String description) {
        this.description = description;
    }

    /** Detects the format, and refuses one that is recognised but not supported. */
    static FileFormat of(Path file, byte[] head) {
        String start = new String(head, 0, Math.min(head.length, 512), java.nio.charset.StandardCharsets.ISO_8859_1);
        for (List<String> foreign : FOREIGN) {
            if (Pattern.compile(foreign.get(0), Pattern.DOTALL).matcher(start).lookingAt()) {
                throw refusal(file, foreign.get(1));
            }
        }
        return start.startsWith("PK\3\4") || start.startsWith("PK\5\6")
                ? ZIP
                : start.startsWith("\u0093NUMPY")
                        ? NUMPY
                        : start.startsWith("MATLAB 5.0 MAT")
                                ? MATLAB
                                : FIRST_VARIABLE.matcher(start).lookingAt() ? MATLAB_4 : TEXT;
    }

    public static InvalidInputException refusal(Path file, String what) {
        return new InvalidInputException(file + ": seems to be " + what
                + (what.contains(";") ? "" : ", which cannot be read here; save it as plain text, such as CSV"));
    }

    public InvalidInputException refusal(Path file) {
        return refusal(file, description);
    }
}
