package org.nomarl.env.internal.documents;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Direction;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/** Reads {@code powerSplits}: a list, or {@code {step}} for every split on that grid. */
public final class PowerSplits {
    private PowerSplits() {}

    static List<List<Double>> read(Node given, int superposedUsers, Direction direction) {
        if (!given.isObject()) {
            return given.items().stream()
                    .map(split -> split.items().stream().map(Node::number).toList())
                    .toList();
        }
        Node step = given.allowing("step", "partial").get("step");
        double parts = Math.rint(1 / step.number());
        if (!(parts >= 1 && Math.abs(parts * step.number() - 1) < 2e-3)) {
            throw step.error("must divide 1 evenly, as 0.1 and 0.25 do, but is " + Numbers.exact(step.number()));
        }
        boolean partial = given.find("partial").map(Node::flag).orElse(false);
        int shares = Math.max(1, Math.min(SizeLimits.SUPERPOSED_USERS, superposedUsers));
        boolean uplink = direction == Direction.UPLINK;
        double count = uplink ? Math.pow(parts + 1, shares) : 1;
        for (int free = 1; !uplink && free < shares + (partial ? 1 : 0); free++) {
            count *= (parts + free) / free;
        }
        if (count > SizeLimits.ACTIONS || parts > SizeLimits.ACTIONS) {
            throw step.error("makes more than the limit of " + Numbers.count(SizeLimits.ACTIONS)
                    + " actions; take a larger step");
        }
        return splits(shares, (int) parts, parts, partial || uplink, !uplink).toList();
    }

    /** Every split in steps of 1/{@code parts}. Unless {@code partial}, one uplink vehicle has full power. */
    public static List<List<Double>> fine(int parts, int superposedUsers, Direction direction, boolean partial) {
        boolean uplink = direction == Direction.UPLINK;
        return splits(superposedUsers, parts, parts, partial || uplink, !uplink)
                .filter(split -> !uplink || partial || split.contains(1.0))
                .toList();
    }

    /** Enumerates splits. If {@code pooled}, the shares divide one budget; otherwise each has its own. */
    private static Stream<List<Double>> splits(
            int shares, int partsLeft, double parts, boolean partial, boolean pooled) {
        if (shares == 1) {
            return IntStream.rangeClosed(partial ? 0 : partsLeft, partsLeft).mapToObj(last -> List.of(last / parts));
        }
        return IntStream.rangeClosed(0, partsLeft)
                .boxed()
                .flatMap(first -> splits(shares - 1, pooled ? partsLeft - first : partsLeft, parts, partial, pooled)
                        .map(rest -> Stream.concat(Stream.of(first / parts), rest.stream())
                                .toList()));
    }
}
