package org.nomarl.models.internal;

import org.nomarl.env.ActionTable;

/** Acknowledgements as bits by decoding position, counting only users who were sent packets. */
public final class AckPatterns {
    private AckPatterns() {}

    public static int of(ActionTable actions, int action, long acks) {
        int pattern = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            if (actions.rate(action, position) > 0) {
                pattern |= (int) (acks >>> actions.user(action, position) & 1) << position;
            }
        }
        return pattern;
    }

    /** The pattern in which everyone who was sent packets acknowledges. */
    public static int full(ActionTable actions, int action) {
        return of(actions, action, -1L);
    }

    /** The same acknowledgements as bits by user. */
    public static long acks(ActionTable actions, int action, int pattern) {
        long acks = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            acks |= (long) (pattern >> position & 1) << actions.user(action, position);
        }
        return acks;
    }
}
