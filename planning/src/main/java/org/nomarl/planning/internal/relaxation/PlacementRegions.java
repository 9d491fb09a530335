package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;

/**
 * A market cut into regions of placements, each with prices of its own. The finer they are, the lower the bound: with few
 * placements, each is a region.
 *
 * @param parts into how many stretches each user's placements are cut
 */
public record PlacementRegions(CoupledProblem whole, int[] parts, List<CoupledProblem> regionProblems) {
    private static final int MOST = 256;

    /** With more users who move, one user's place says little of the prices. */
    private static final int MOST_MOVING = 8;

    /** Of one step of the search for prices, in all regions together. */
    private static final double MOST_WORK = 2.5e7;

    private static final double FEWEST_DRAWS = 16;

    public static PlacementRegions of(CoupledProblem whole, double effort) {
        int[] parts = new int[whole.chains().size()];
        Arrays.fill(parts, 1);
        // What a slot can earn sets the prices, so throughput users go first. Vehicles in traffic are not independent.
        List<Integer> moving = IntStream.range(0, parts.length)
                .filter(user -> whole.chain(user).placeCount() > 1)
                .boxed()
                .sorted(Comparator.comparing(
                        user -> whole.problem().users().get(user).reliable()))
                .toList();
        for (boolean grew = moving.size() <= MOST_MOVING
                        && whole.model().tiedDraws().isEmpty();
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
        // A lone reliable user's prices depend on its own place already.
        return count <= MOST
                && (problem.limitOfUser(grown) < 0 || problem.processes().size() > 1)
                && count * (perUser * whole.userProblemsWork() + FEWEST_DRAWS * whole.slotProblemsWork())
                        <= effort * MOST_WORK;
    }

    public Problem problem() {
        return whole.problem();
    }
}
