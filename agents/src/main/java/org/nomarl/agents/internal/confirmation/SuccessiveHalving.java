package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.Finalists;

/** Successive halving (Karnin et al., 2013): each rung keeps the half of the candidates most useful to a mixture. */
public final class SuccessiveHalving {
    private static final int FINALISTS = 6;

    /**
     * The positions, counted from the last candidate, of two that were learned at high multipliers and always survive.
     * Early rungs are too short to see rare outages, and would drop every safe candidate for its low throughput.
     */
    private static final int[] SAFE_PLACES = {1, 7};

    private SuccessiveHalving() {}

    /** Returns the finalists with their scores over all rungs, using at most {@code episodes} episodes. */
    public static ScoredPolicies run(
            ScoredPolicies candidates, Measurer measurer, long episodes, double[] targets, double[] multipliers) {
        List<Mixture> survivors = candidates.policies();
        int finalists = FINALISTS + 2 * Math.max(0, targets.length - 1);
        int rungs = 1 + Math.max(0, (int) Math.ceil(Math.log((double) survivors.size() / finalists) / Math.log(2)));
        if (survivors.size() == 1 || episodes / rungs < survivors.size()) {
            return candidates;
        }
        List<Mixture> safe = Arrays.stream(SAFE_PLACES)
                .filter(place -> place <= candidates.policies().size())
                .mapToObj(
                        place -> candidates.policies().get(candidates.policies().size() - place))
                .toList();
        IdentityHashMap<Mixture, Tally> tallies = new IdentityHashMap<>();
        for (int rung = 0; ; rung++) {
            List<Score> scores = new ArrayList<>();
            for (Mixture survivor : survivors) {
                Tally tally = tallies.computeIfAbsent(survivor, unused -> new Tally(candidates.problem()));
                tally.add(measurer.measureOnCommonDraws(survivor, episodes / rungs / survivors.size(), rung));
                scores.add(tally.posteriorMeanScore());
            }
            if (rung + 1 == rungs) {
                return new ScoredPolicies(survivors, scores);
            }
            // The mixture's dual prices rest on few outages, so they are averaged with the search's multipliers.
            Set<Integer> kept = new TreeSet<>(Finalists.selectKeepingTies(
                    scores,
                    targets,
                    Math.max(finalists, (survivors.size() + 1) / 2),
                    own -> MathArrays.scale(0.5, MathArrays.ebeAdd(own, multipliers))));
            safe.stream().map(survivors::indexOf).forEach(kept::add);
            survivors = kept.stream().map(survivors::get).toList();
        }
    }
}
