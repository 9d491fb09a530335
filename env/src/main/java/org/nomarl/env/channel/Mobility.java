package org.nomarl.env.channel;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.internal.FloatingCarFile;
import org.nomarl.env.internal.Digests;
import org.nomarl.env.internal.SizeLimits;

/** Snapshots of traffic. An episode draws one of them, and then a different vehicle in it for each user. Immutable. */
public final class Mobility {
    /** Distances in metres, as {@code [snapshot][vehicle]}, nearest first. */
    private final double[][] snapshots;

    private final DoubleSummaryStatistics range;
    private final String digest;

    /** Each snapshot holds its vehicles' distances from the access point in metres. */
    public Mobility(List<double[]> snapshots) {
        Checks.count("snapshots", snapshots.size(), SizeLimits.TRACE_VALUES);
        this.snapshots = snapshots.stream()
                .map(vehicles -> Arrays.stream(vehicles).sorted().toArray())
                .toArray(double[][]::new);
        range = Arrays.stream(this.snapshots)
                .flatMapToDouble(Arrays::stream)
                .peek(meters -> Checks.range("snapshots", meters, 0, 1e7))
                .summaryStatistics();
        digest = Digests.of(FloatingCarFile.pack(Arrays.asList(this.snapshots)));
    }

    /** From a SUMO floating-car file in metres: XML or CSV, gzipped or not. */
    public static Mobility read(Path file, double accessPointX, double accessPointY, double radiusMeters) {
        return new Mobility(new FloatingCarFile(false, accessPointX, accessPointY, radiusMeters).read(file));
    }

    /** From a floating-car file in degrees, as {@code --fcd-output.geo} writes it. */
    public static Mobility readDegrees(Path file, double longitude, double latitude, double radiusMeters) {
        return new Mobility(new FloatingCarFile(true, longitude, latitude, radiusMeters).read(file));
    }

    /** The snapshots that have a vehicle for every user. */
    Mobility withAtLeast(int vehicles) {
        List<double[]> enough = Arrays.stream(snapshots)
                .filter(snapshot -> snapshot.length >= vehicles)
                .toList();
        if (enough.isEmpty()) {
            throw new InvalidInputException(
                    "mobility",
                    "has too few vehicles in range: the scenario has " + vehicles
                            + " users, and no time step has more than "
                            + Arrays.stream(snapshots)
                                    .mapToInt(snapshot -> snapshot.length)
                                    .max()
                                    .orElse(0) + "; widen radiusMeters or move accessPoint");
        }
        return enough.size() == snapshots.length ? this : new Mobility(enough);
    }

    public int snapshotCount() {
        return snapshots.length;
    }

    public double nearestMeters() {
        return range.getMin();
    }

    public double farthestMeters() {
        return range.getMax();
    }

    public double meanMeters() {
        return range.getAverage();
    }

    /** The probability that a drawn vehicle's distance passes this test. */
    double share(DoublePredicate test) {
        return Arrays.stream(snapshots)
                .mapToDouble(vehicles ->
                        (double) Arrays.stream(vehicles).filter(test).count() / vehicles.length)
                .average()
                .orElseThrow();
    }

    long count(DoublePredicate test) {
        return Arrays.stream(snapshots)
                .flatMapToDouble(Arrays::stream)
                .filter(test)
                .count();
    }

    /** Fills in one distance per user. */
    public void draw(UniformRandomProvider random, double[] meters) {
        double[] vehicles = snapshots[random.nextInt(snapshots.length)];
        int[] taken = new int[meters.length];
        for (int user = 0; user < meters.length; user++) {
            do {
                taken[user] = random.nextInt(vehicles.length);
            } while (isRepeated(taken, user));
            meters[user] = vehicles[taken[user]];
        }
    }

    private static boolean isRepeated(int[] taken, int latest) {
        for (int earlier = 0; earlier < latest; earlier++) {
            if (taken[earlier] == taken[latest]) {
                return true;
            }
        }
        return false;
    }

    Map<String, Object> describe() {
        return new TreeMap<>(Map.of("snapshots", snapshots.length, "digest", digest));
    }
}
