package org.nomarl.agents.internal.dual;

import java.util.List;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.RoundRecord;

/** The outcome of a run. Its {@code multipliers} are those at the end of the search. */
public record RunResult(
        Verdict verdict,
        double[] multipliers,
        boolean converged,
        long steps,
        List<RoundRecord> curve,
        boolean modelFree,
        boolean perUser) {}
