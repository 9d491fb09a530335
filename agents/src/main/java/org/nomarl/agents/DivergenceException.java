package org.nomarl.agents;

/** The loss stopped being a number. The message is fit to show without a stack trace. */
public final class DivergenceException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public DivergenceException(String message) {
        super(message);
    }
}
