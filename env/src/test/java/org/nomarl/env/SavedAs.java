package org.nomarl.env;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The ways in which people's programs save the same text. */
public enum SavedAs {
    PLAIN,
    BYTE_ORDER_MARK,
    UTF_16_LITTLE,
    UTF_16_BIG,
    WINDOWS_CODE_PAGE,
    CRLF,
    NO_LAST_NEWLINE;

    public Path write(Path file, String text) throws IOException {
        return Files.write(
                file,
                switch (this) {
                    case PLAIN -> text.getBytes(UTF_8);
                    case BYTE_ORDER_MARK -> ("\uFEFF" + text).getBytes(UTF_8);
                    case UTF_16_LITTLE -> ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE);
                    case UTF_16_BIG -> text.getBytes(StandardCharsets.UTF_16);
                    case WINDOWS_CODE_PAGE -> text.getBytes(Charset.forName("windows-1252"));
                    case CRLF -> text.replace("\n", "\r\n").getBytes(UTF_8);
                    case NO_LAST_NEWLINE -> text.strip().getBytes(UTF_8);
                });
    }
}
