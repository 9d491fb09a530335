package org.nomarl.agents.internal.dual;

/** The loss stopped being a number. */
public final class Diverged extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    Diverged(String message) {
        super(message);
    }
}
