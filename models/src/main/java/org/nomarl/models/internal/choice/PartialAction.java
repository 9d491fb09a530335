package org.nomarl.models.internal.choice;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;

/** The parts of an action that have been chosen so far. */
public final class PartialAction {
    public static final PartialAction EMPTY = new PartialAction(new int[0], 0, null);

    private final int[] choices;
    private final int hash;
    private final @Nullable JointAction action;

    /** Caches the choices that may follow. It stays null in {@link #EMPTY}, which all problems share. */
    int @Nullable [] offered;

    private PartialAction(int[] choices, int hash, @Nullable JointAction action) {
        this.choices = choices;
        this.hash = hash;
        this.action = action;
    }

    PartialAction with(int next, @Nullable JointAction whole) {
        int[] longer = Arrays.copyOf(choices, choices.length + 1);
        longer[choices.length] = next;
        return new PartialAction(longer, (hash + next + 1) * 0x9E3779B1, whole);
    }

    /** The choices in the order made. The array must not be changed. */
    int[] choices() {
        return choices;
    }

    public int length() {
        return choices.length;
    }

    /** The whole action, once its last part is chosen. */
    public @Nullable JointAction action() {
        return action;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PartialAction partial
                && hash == partial.hash
                && Arrays.equals(choices, partial.choices);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
