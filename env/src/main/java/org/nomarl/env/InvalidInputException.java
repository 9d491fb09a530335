package org.nomarl.env;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Input that the user can correct. The message is complete and fit to show without a stack trace. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final @Nullable String field;

    public InvalidInputException(String message) {
        super(message);
        this.field = null;
    }

    /** A fault in one named field, which lets a file reader point at its line. */
    public InvalidInputException(String field, String cause) {
        super(field + " " + cause);
        this.field = field;
    }

    public Optional<String> field() {
        return Optional.ofNullable(field);
    }
}
