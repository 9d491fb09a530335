package org.nomarl.solver;

import java.util.List;
import java.util.Optional;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;

/**
 * An index policy with an upper bound. If the policy keeps its limits, the optimum lies between the two.
 *
 * @param estimate the policy's score on fresh episodes. The intervals for its costs hold together at the stated
 *     confidence, and that for its throughput at 95%.
 * @param confirmed whether the upper ends of those intervals keep every limit
 * @param bound empty if it was not asked for, or if the fading has memory that is neither Markov nor Gauss–Markov
 * @param warnings why the bound may be loose, or why the limits could not be confirmed, where that is known
 */
public record PricedSolution(
        Mixture policy,
        Estimate estimate,
        boolean confirmed,
        long episodes,
        double[] multipliers,
        Optional<UpperBound> bound,
        List<String> warnings) {
    public PricedSolution(
            Mixture policy,
            Estimate estimate,
            boolean confirmed,
            long episodes,
            double[] multipliers,
            Optional<UpperBound> bound) {
        this(policy, estimate, confirmed, episodes, multipliers, bound, List.of());
    }
}
