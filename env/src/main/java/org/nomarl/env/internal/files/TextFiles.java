package org.nomarl.env.internal.files;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;

/** The one place where users' files become text: byte-order marks, UTF-16 and Windows code pages. */
public final class TextFiles {

    /** ICU's confidence in UTF-16 rises by 10 with each letter that fits, so a stray NUL or two stay below this. */
    private static final int CLEAR_EVIDENCE = 40;

    private TextFiles() {}

    /** Decodes a stream whose first bytes are {@code head}. */
    static BufferedReader decode(Path file, InputStream stream, byte[] head) throws IOException {
        Charset charset = charset(head);
        if (looksBinary(new String(head, 0, Math.min(head.length, 512), charset))) {
            throw new InvalidInputException(file + ": holds binary data, not text");
        }
        BufferedReader reader = new BufferedReader(new InputStreamReader(stream, charset), 1 << 16);
        do {
            reader.mark(1);
        } while (reader.read() == 0xFEFF);
        reader.reset();
        return reader;
    }

    /** The whole of a file that may hold at most {@code limit} characters. */
    public static String read(InputFile input, int limit) {
        Path file = input.path();
        try {
            Reader reader = input.text();
            StringBuilder text = new StringBuilder();
            char[] chunk = new char[1 << 13];
            for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
                if (text.length() + count > limit) {
                    throw new InvalidInputException(file + ": is larger than the limit of " + (limit >> 20) + " MB");
                }
                text.append(chunk, 0, count);
            }
            return text.toString();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    public static InvalidInputException unreadable(Path file, IOException cause) {
        return new InvalidInputException(file + ": cannot be read: " + reason(cause));
    }

    public static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException taken) {
            return taken.getFile() + " is a file, not a folder";
        }
        if (cause instanceof EOFException) {
            return "it is cut short";
        }
        if (String.valueOf(cause.getMessage()).contains("Garbage after")) {
            return "it is damaged after one of its gzip members";
        }
        if (cause.getCause() != null && cause.getCause().toString().equals(cause.getMessage())) {
            // A library has wrapped its parser's complaint.
            return "it is damaged ("
                    + Names.shorten(
                            String.valueOf(cause.getCause().getMessage()).replaceAll("[\\w.]*Exception:? ?|\\R.*", ""))
                    + ")";
        }
        return String.valueOf(cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage());
    }

    /** Loggers leave a stray NUL in a field now and then, so one alone proves nothing. */
    private static boolean looksBinary(String start) {
        return start.chars().filter(letter -> letter < '\t').count() > Math.min(8, start.length() / 16);
    }

    /** Keys and numbers are ASCII, so a code page can affect only how a name is spelt, and one stands for all. */
    private static Charset charset(byte[] head) {
        return Charset.forName(Arrays.stream(new CharsetDetector().setText(head).detectAll())
                .filter(match -> match.getName().equals("UTF-8")
                        || (match.getName().startsWith("UTF") && match.getConfidence() >= CLEAR_EVIDENCE))
                .map(CharsetMatch::getName)
                .findFirst()
                .orElse("windows-1252"));
    }
}
