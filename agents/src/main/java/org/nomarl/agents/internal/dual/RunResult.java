package org.nomarl.agents.internal.dual;

import java.util.List;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.RoundRecord;

/**
 * What a run came to.
 *
 * @param multipliers where the search ended
 */
public record RunResult(
        Verdict verdict,
        double[] multipliers,
        boolean converged,
        long steps,
        List<RoundRecord> curve,
        boolean modelFree,
        boolean perUser) {}
