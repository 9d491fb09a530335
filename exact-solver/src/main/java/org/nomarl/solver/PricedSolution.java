package org.nomarl.solver;

import java.util.Optional;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;

/**
 * A priced plan beside the bound. The optimum lies between them, if the plan keeps its limits.
 *
 * @param estimate its score over fresh episodes. The intervals for its costs hold together at the stated confidence, and that for
 *     its throughput at 95%.
 * @param confirmed whether those intervals keep every limit
 * @param bound empty for fading with memory that is neither Markov nor Gauss–Markov
 */
public record PricedSolution(
        Mixture policy,
        Estimate estimate,
        boolean confirmed,
        long episodes,
        double[] multipliers,
        Optional<UpperBound> bound) {}
