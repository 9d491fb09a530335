package org.nomarl.agents;

/** Thrown when the training loss is NaN or infinite. The message can be shown without a stack trace. */
public final class DivergenceException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public DivergenceException(String message) {
        super(message);
    }
}
