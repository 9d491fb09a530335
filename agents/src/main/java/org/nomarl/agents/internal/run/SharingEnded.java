package org.nomarl.agents.internal.run;

/** The environment has failed the test of sharing. */
final class SharingEnded extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final long steps;

    SharingEnded(String reason, long steps) {
        super(reason);
        this.steps = steps;
    }

    Fallback fallback() {
        return new Fallback(String.valueOf(getMessage()), steps);
    }
}
