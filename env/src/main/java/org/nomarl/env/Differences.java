package org.nomarl.env;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;

/** Says how two problems' states or actions differ. */
final class Differences {
    private final List<String> found = new ArrayList<>();

    private Differences() {}

    static List<String> between(Problem mine, Problem theirs) {
        Differences all = new Differences();
        all.compare("slots", mine, theirs, Problem::slots);
        all.compare("link", mine, theirs, problem -> problem.isUplink() ? "uplink" : "downlink");
        all.compare("subchannels", mine, theirs, Problem::subchannels);
        all.compare("number of users", mine, theirs, problem -> problem.users().size());
        all.compare(
                "superposedUsers", mine, theirs, problem -> problem.actions().superposedUsers());
        all.compare("powerSplits", mine, theirs, Problem::powerSplits);
        for (int user = 0; user < Math.min(mine.users().size(), theirs.users().size()); user++) {
            User one = mine.users().get(user);
            User other = theirs.users().get(user);
            String label = "user " + (user + 1) + "'s ";
            all.compare(label + "kind", one, other, User::kind);
            all.compare(
                    label + "packets",
                    one,
                    other,
                    demands -> demands.sizes().size() == 1
                            ? demands.packets()
                            : List.copyOf(new TreeSet<>(demands.sizes())));
            if (one.reliable() && other.reliable()) {
                int own = user;
                all.compare(label + "traffic", mine, theirs, problem -> timing(problem, own));
            }
            all.compare(label + "rates", one, other, User::rates);
        }
        return all.found;
    }

    private <T> void compare(String what, T mine, T theirs, Function<T, Object> part) {
        if (!part.apply(mine).equals(part.apply(theirs))) {
            found.add(what + " (" + part.apply(mine) + " against " + part.apply(theirs) + ")");
        }
    }

    /** When a user's messages can arrive and are due. How probable they are changes no state, so it is left out. */
    private static String timing(Problem problem, int user) {
        Traffic traffic = problem.users().get(user).traffic();
        return !problem.processes().get(problem.processOfUser(user)).evolves()
                ? "one message"
                : (traffic == null ? Traffic.periodic(problem.slots()) : traffic)
                        .withProbability(1)
                        .inWords();
    }
}
