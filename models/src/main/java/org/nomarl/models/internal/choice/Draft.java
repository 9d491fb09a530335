package org.nomarl.models.internal.choice;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;

/**
 * The parts of an action that have been chosen so far. Immutable.
 *
 * @param earlier null before the first part
 * @param action the whole action, once its last part is chosen
 */
public record Draft(@Nullable Draft earlier, int choice, int length, int hash, @Nullable JointAction action) {
    public static final Draft EMPTY = new Draft(null, -1, 0, 0, null);

    Draft with(int next, @Nullable JointAction whole) {
        return new Draft(this, next, length + 1, (hash + next + 1) * 0x9E3779B1, whole);
    }

    /** In the order chosen. */
    public int[] choices() {
        int[] choices = new int[length];
        for (Draft draft = this; draft != null && draft.length > 0; draft = draft.earlier) {
            choices[draft.length - 1] = draft.choice;
        }
        return choices;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Draft draft && hash == draft.hash && choice == draft.choice && Objects.equals(earlier, draft.earlier);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
