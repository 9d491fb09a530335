package org.nomarl.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;

/** The transmissions that a baseline may use. */
@FunctionalInterface
public interface ActionFilter {
    boolean allows(ActionTable actions, int action);

    static ActionFilter all() {
        return (actions, action) -> true;
    }

    /** Decodes the listed users (from 0) in this order whenever they are superposed. */
    static ActionFilter order(List<Integer> users) {
        return (actions, action) -> {
            int reached = -1;
            for (int position = 0; position < actions.superposedUsers(); position++) {
                int rank = users.indexOf(actions.user(action, position));
                if (rank >= 0 && rank < reached) {
                    return false;
                }
                reached = Math.max(reached, rank);
            }
            return true;
        };
    }

    /** Orthogonal access: packets for at most one user on each subchannel. */
    static ActionFilter oneUserPerSlot() {
        return (actions, action) -> IntStream.range(0, actions.superposedUsers())
                        .filter(position -> actions.rate(action, position) > 0)
                        .count()
                <= 1;
    }
}
