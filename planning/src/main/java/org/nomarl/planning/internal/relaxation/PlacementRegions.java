package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;

/**
 * A partition of the placements into regions, each with its own prices. A finer one gives a tighter bound.
 *
 * @param parts by user, the number of intervals into which its placements are cut
 */
public record PlacementRegions(CoupledProblem whole, int[] parts, List<CoupledProblem> regionProblems) {
    private static final int MOST = 256;

    /** With more moving users than this, one user's placement says little about the prices, so nothing is cut. */
    private static final int MOST_MOVING = 8;

    /** The most work for one step of dual descent, over all regions, at an effort of 1. */
    private static final double MOST_WORK = 2.5e7;

    private static final double FEWEST_DRAWS = 16;

    /** Adds an interval to each moving user in turn, for as long as the work fits the effort. */
    public static PlacementRegions of(CoupledProblem whole, double effort) {
        int[] parts = new int[whole.chains().size()];
        Arrays.fill(parts, 1);
        // Throughput users go first, as their rewards set the prices. Dependent placements are never cut.
        List<Integer> moving = IntStream.range(0, parts.length)
                .filter(user -> whole.chain(user).placeCount() > 1)
                .boxed()
                .sorted(Comparator.comparing(user -> whole.problem().processOfUser(user) >= 0))
                .toList();
        for (boolean grew = moving.size() <= MOST_MOVING
                        && whole.model().jointContextSampler().isEmpty();
                grew; ) {
            grew = false;
            for (int user : moving) {
                parts[user]++;
                boolean fits = parts[user] <= whole.chain(user).placeCount() && fits(whole, parts, user, effort);
                parts[user] -= fits ? 0 : 1;
                grew |= fits;
            }
        }
        return new PlacementRegions(whole, parts, whole.regions(parts));
    }

    private static boolean fits(CoupledProblem whole, int[] parts, int grown, double effort) {
        Problem problem = whole.problem();
        double count = Arrays.stream(parts).reduce(1, Math::multiplyExact);
        double perUser = problem.processes().stream()
                .mapToDouble(process -> 1.0 / parts[process.user()])
                .average()
                .orElse(0);
        // A lone reliable user is not cut, since its prices already depend on its own placement.
        return count <= MOST
                && (problem.processOfUser(grown) < 0 || problem.processes().size() > 1)
                && count * (perUser * whole.userProblemsWork() + FEWEST_DRAWS * whole.slotProblemsWork())
                        <= effort * MOST_WORK;
    }

    public Problem problem() {
        return whole.problem();
    }
}
