package org.nomarl.env;

import java.util.ArrayList;
import java.util.List;
import org.nomarl.env.internal.UserProcess;

/** Lists a problem's processes. A new kind of user is added here. */
final class Processes {
    private Processes() {}

    /** The reliable users' processes in file order, and then the status users'. */
    static List<UserProcess> of(List<User> users, int slots) {
        for (int user = 0; user < users.size(); user++) {
            User own = users.get(user);
            if (own.weight() == 0
                    && !own.reliable()
                    && own.minThroughput() == 0
                    && Double.isInfinite(own.maxMeanAge())) {
                throw new InvalidInputException(
                        "users", "has user " + (user + 1) + " with neither a limit nor a weight above 0");
            }
        }
        List<UserProcess> all = new ArrayList<>();
        for (User.Kind kind : List.of(User.Kind.RELIABLE, User.Kind.STATUS)) {
            for (int user = 0; user < users.size(); user++) {
                if (users.get(user).kind() == kind) {
                    all.add(of(all.size(), user, users.get(user), slots));
                }
            }
        }
        return List.copyOf(all);
    }

    private static UserProcess of(int index, int user, User demands, int slots) {
        if (demands.status()) {
            return new StatusAge(index, user, slots, demands.maxRate(), demands.weight());
        }
        return hasOneMessage(demands, slots) && demands.weight() == 0
                ? new Payload(index, user, demands.packets(), demands.maxRate())
                : new MessageQueue(index, user, demands, slots);
    }

    /** Whether one message of a known size always waits from the first slot, and is due in the last. */
    private static boolean hasOneMessage(User demands, int slots) {
        Traffic traffic = demands.traffic();
        return demands.sizes().get(0) == demands.packets()
                && (traffic == null
                        || (traffic.deadline() == slots && traffic.offset() == 0 && traffic.probability() == 1));
    }
}
