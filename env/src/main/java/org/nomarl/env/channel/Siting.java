package org.nomarl.env.channel;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * How a user's large-scale gain is drawn at the start of each episode.
 *
 *
 * @param meters the distances to draw from uniformly, or the two ends of a range; otherwise empty
 * @param pathLoss null where the link's own gain is used
 * @param shadowingDb the standard deviation of a log-normal factor
 */
public record Siting(
        Kind kind, List<Double> meters, @Nullable PathLoss pathLoss, double shadowingDb) {
    /** The link's own gain in every episode. */
    public static final Siting FIXED = new Siting(Kind.FIXED, List.of(), null, 0);

    public enum Kind {
        FIXED,
        LIST,
        RANGE,
        /** The scenario's {@link Mobility} gives the distance. */
        TRAFFIC
    }

    public Siting {
        meters = List.copyOf(meters);
        Checks.range("shadowingDb", shadowingDb, 0, 30);
        if ((kind == Kind.FIXED) != (pathLoss == null)) {
            throw new InvalidInputException("pathLoss", "is needed where distances are drawn, and only there");
        }
        if (kind == Kind.LIST) {
            Checks.count("distanceMeters", meters.size(), SizeLimits.FEATURE_LEVELS);
        }
        if (kind == Kind.RANGE && !(meters.size() == 2 && meters.get(0) < meters.get(1))) {
            throw new InvalidInputException("distanceMeters", "must run from a nearer distance to a farther one");
        }
        for (double distance : meters) {
            checkDistance("distanceMeters", distance, requireNonNull(pathLoss));
        }
    }

    public static Siting list(PathLoss pathLoss, double... meters) {
        return new Siting(Kind.LIST, Arrays.stream(meters).boxed().toList(), pathLoss, 0);
    }

    public static Siting range(PathLoss pathLoss, double fromMeters, double toMeters) {
        return new Siting(Kind.RANGE, List.of(fromMeters, toMeters), pathLoss, 0);
    }

    public static Siting inTraffic(PathLoss pathLoss) {
        return new Siting(Kind.TRAFFIC, List.of(), pathLoss, 0);
    }

    /** Refuses a distance at which the law does not hold. */
    public static void checkDistance(String field, double meters, PathLoss law) {
        Checks.positive(field, meters);
        if (meters < law.nearestMeters() || meters > law.farthestMeters()) {
            throw new InvalidInputException(
                    field,
                    Numbers.exact(meters) + " is outside the range of "
                            + law.describe().get("model") + ", which is " + Numbers.exact(law.nearestMeters()) + " to "
                            + Numbers.exact(law.farthestMeters()) + " m");
        }
    }

    public Siting withShadowing(double deviationDb) {
        return new Siting(kind, meters, pathLoss, deviationDb);
    }

    public boolean varies() {
        return kind != Kind.FIXED || shadowingDb > 0;
    }

    /** Whether there are finitely many gains. */
    public boolean isFinite() {
        return shadowingDb == 0 && (kind == Kind.FIXED || kind == Kind.LIST);
    }

    /** The gain before shadowing. A traffic distance below the law's range is raised to its lower end. */
    public double gainAt(double distance) {
        PathLoss law = requireNonNull(pathLoss);
        return law.gain(kind == Kind.TRAFFIC ? Math.max(distance, Math.max(1, law.nearestMeters())) : distance);
    }
}
