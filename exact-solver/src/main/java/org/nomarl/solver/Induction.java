package org.nomarl.solver;

import java.util.Optional;
import org.nomarl.models.Score;
import org.nomarl.models.TablePolicy;

/** Finds the best deterministic policy for given prices. One thread's workspace. */
interface Induction {
    /** The objective of one pass. With a reward weight of 0, only outages count. */
    record Prices(double rewardWeight, double[] multipliers) {}

    record Column(Prices prices, Score score) {}

    Column solve(Prices prices);

    TablePolicy policy(Prices prices);

    /** The number of actions that no other dominates. */
    int usefulActionCount();

    /** A second workspace, where a pass is long enough to be worth another thread. */
    Optional<Induction> helper();
}
