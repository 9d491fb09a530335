package org.nomarl.env.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;

/** The one place where users' files become text: byte-order marks, UTF-16 and Windows code pages. */
public final class TextFiles {

    private TextFiles() {}

    /** Decodes a stream whose first bytes are {@code head}; {@code whole} says that nothing follows them. */
    static BufferedReader decode(Path file, InputStream stream, byte[] head, boolean whole) throws IOException {
        Charset charset = charset(head, whole);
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

    private static Charset charset(byte[] head, boolean whole) {
        if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(head, 0xff, 0xfe) || (head.length > 3 && head[0] != 0 && head[1] == 0 && head[3] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if (startsWith(head, 0xfe, 0xff) || (head.length > 3 && head[0] == 0 && head[1] != 0 && head[2] == 0)) {
            return StandardCharsets.UTF_16BE;
        }

        boolean utf8 = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), whole)
                .isError();
        // Keys and numbers are ASCII, so the code page can only affect how a name is spelt.
        return utf8 ? UTF_8 : Charset.forName("windows-1252");
    }

    private static boolean startsWith(byte[] head, int... prefix) {
        return head.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(at -> head[at] == (byte) prefix[at]);
    }
}
