package org.nomarl.agents.internal.dual;

/** Thrown when the training loss is NaN or infinite. */
public final class Diverged extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    Diverged(String message) {
        super(message);
    }
}
