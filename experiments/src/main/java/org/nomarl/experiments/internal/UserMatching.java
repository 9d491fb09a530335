package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.Reordered;

/** Matches a policy's users to a scenario's by name or description, because their order in the list may differ. */
public final class UserMatching {
    private static final String[] LIMIT_KEYS = {"maxOutage", "maxMeanAge", "minThroughput", "zonesMeters", "zoneShares"
    };

    /** The keys that can change what is best for a user, without changing its states or its channel. */
    private static final String[] LOAD_KEYS = {"packets", "traffic", "weight"};

    private static final int LISTED_USERS = 8;

    private final List<Node> own;
    private final List<Node> asked;

    /** Whether both scenarios describe a channel. Those used for learning from a log do not. */
    private final boolean channelsKnown;

    private UserMatching(String madeFor, String playedOn) {
        own = users(madeFor);
        asked = users(playedOn);
        channelsKnown = Stream.of(own, asked)
                .allMatch(users -> users.get(0).find("fading").isPresent());
    }

    private static List<Node> users(String scenario) {
        return Documents.parse("scenario", scenario).get("users").items();
    }

    /**
     * Reorders the policy's users to match the scenario's, with a warning. If no match is found, the order stays.
     * {@code madeFor} and {@code playedOn} are scenarios as JSON text.
     */
    public static Mixture fit(Mixture policy, String madeFor, String playedOn, Consumer<String> warnings) {
        UserMatching matching = new UserMatching(madeFor, playedOn);
        if (matching.own.size() != matching.asked.size()) {
            return policy;
        }
        int[] inPlace = IntStream.range(0, matching.own.size()).toArray();
        int[] like = matching.by(user -> user.label("name").orElse(""))
                .filter(unused -> matching.namesDiffer())
                .or(() -> matching.by(matching::whole))
                .or(() -> matching.by(matching::withoutLimits))
                .or(() -> matching.by(matching::channel))
                .orElse(inPlace);
        if (!Arrays.equals(like, inPlace)) {
            warnings.accept("the scenario lists the policy's users in another order; users "
                    + listed(Arrays.stream(inPlace).filter(user -> like[user] != user)) + " are played as its users "
                    + listed(Arrays.stream(inPlace)
                            .filter(user -> like[user] != user)
                            .map(user -> like[user])));
        }
        matching.doubt(like).ifPresent(warnings);
        matching.changed(like, UserMatching::load, "other traffic or another weight")
                .ifPresent(warnings);
        return Arrays.equals(like, inPlace) ? policy : Reordered.of(policy, like);
    }

    private boolean namesDiffer() {
        return own.stream()
                        .flatMap(user -> user.label("name").stream())
                        .distinct()
                        .count()
                == own.size();
    }

    private Object whole(Node user) {
        Map<String, Object> fields = user.without("name", "zoneShares").plainFields();
        fields.keySet()
                .removeIf(key -> !channelsKnown
                        && !List.of("kind", "rates").contains(key)
                        && !ArrayUtils.contains(LOAD_KEYS, key)
                        && !ArrayUtils.contains(LIMIT_KEYS, key));
        return fields;
    }

    private Object withoutLimits(Node user) {
        return whole(user.without(LIMIT_KEYS));
    }

    private Object channel(Node user) {
        return withoutLimits(user.without(LOAD_KEYS));
    }

    private static Object load(Node user) {
        Map<String, Object> fields = user.plainFields();
        fields.keySet().retainAll(List.of(LOAD_KEYS));
        return fields;
    }

    /** Gives each of the scenario's users a policy's user with the same description, preferably at the same index. */
    private Optional<int[]> by(Function<Node, Object> description) {
        List<Object> mine = own.stream().map(description).toList();
        List<Object> theirs = asked.stream().map(description).toList();
        int[] like = IntStream.range(0, mine.size())
                .map(user -> mine.get(user).equals(theirs.get(user)) ? user : -1)
                .toArray();
        for (int user = 0; user < like.length; user++) {
            for (int other = 0; like[user] < 0 && other < like.length; other++) {
                like[user] =
                        !ArrayUtils.contains(like, other) && mine.get(other).equals(theirs.get(user)) ? other : -1;
            }
        }
        return Optional.of(like).filter(found -> !ArrayUtils.contains(found, -1));
    }

    /** A warning if a matched user has another channel, or if swapped users could not have been told apart. */
    private Optional<String> doubt(int[] like) {
        if (!channelsKnown) {
            boolean ambiguous = asked.get(0).find("fading").isPresent()
                    && !namesDiffer()
                    && own.stream().map(this::whole).distinct().count() < own.size();
            return Optional.of(
                            "the policy records no channel, so users with the same demands are matched by their place in the list; give them names to have that checked")
                    .filter(unused -> ambiguous);
        }
        return changed(like, this::channel, "another channel");
    }

    /** A warning that names the users who differ in this part from those they are played as. */
    private Optional<String> changed(int[] like, Function<Node, Object> part, String what) {
        return Optional.of(listed(IntStream.range(0, like.length)
                        .filter(user -> !part.apply(asked.get(user)).equals(part.apply(own.get(like[user]))))))
                .filter(users -> !users.isEmpty())
                .map(users -> "the policy was made for " + what + " of user" + (users.contains(",") ? "s " : " ")
                        + users + "; what was confirmed for it does not carry over");
    }

    private static String listed(IntStream users) {
        List<String> numbers = users.mapToObj(user -> String.valueOf(user + 1)).toList();
        return String.join(", ", numbers.subList(0, Math.min(LISTED_USERS, numbers.size())))
                + (numbers.size() > LISTED_USERS ? " and more" : "");
    }
}
