package org.nomarl.agents;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;

/**
 * What a run returns.
 *
 * @param confirmed whether every limit is confirmed at the stated confidence; if not, the policy is the safest found
 * @param estimate the learner's own estimate of the policy's score
 * @param outageBounds upper confidence bounds on the costs of the problem's limits, which hold together; 1 where the policy was not
 *     measured
 * @param multipliers where the search ended, for each limit
 * @param converged whether every λ + unit stayed within a factor of 1.5 over the search's last ten rounds
 * @param steps the slots simulated, or read from the log
 * @param perUser whether it learned each user's values alone, at prices that it found on its counts
 * @param stepsNeeded when not confirmed, roughly how many steps would do, if any number would
 * @param advice when not confirmed, what is lacking; otherwise empty
 * @param blackBox whether no experience was shared between states
 * @param warnings those that the listener heard
 * @param logBasis present for a result from a log
 */
public record TrainingResult(
        boolean confirmed,
        Mixture policy,
        Score estimate,
        double[] outageBounds,
        double[] multipliers,
        boolean converged,
        long steps,
        OptionalLong stepsNeeded,
        String advice,
        List<CurvePoint> curve,
        boolean blackBox,
        List<String> warnings,
        Optional<LogBasis> logBasis,
        boolean perUser) {
    /** A result in the joint form. */
    public TrainingResult(
            boolean confirmed,
            Mixture policy,
            Score estimate,
            double[] outageBounds,
            double[] multipliers,
            boolean converged,
            long steps,
            OptionalLong stepsNeeded,
            String advice,
            List<CurvePoint> curve,
            boolean blackBox,
            List<String> warnings,
            Optional<LogBasis> logBasis) {
        this(
                confirmed,
                policy,
                estimate,
                outageBounds,
                multipliers,
                converged,
                steps,
                stepsNeeded,
                advice,
                curve,
                blackBox,
                warnings,
                logBasis,
                false);
    }

    /** A result from shared experience, without warnings. */
    public TrainingResult(
            boolean confirmed,
            Mixture policy,
            Score estimate,
            double[] outageBounds,
            double[] multipliers,
            boolean converged,
            long steps,
            OptionalLong stepsNeeded,
            String advice,
            List<CurvePoint> curve) {
        this(
                confirmed,
                policy,
                estimate,
                outageBounds,
                multipliers,
                converged,
                steps,
                stepsNeeded,
                advice,
                curve,
                false,
                List.of(),
                Optional.empty());
    }

    public TrainingResult withWarnings(List<String> others) {
        return new TrainingResult(
                confirmed,
                policy,
                estimate,
                outageBounds,
                multipliers,
                converged,
                steps,
                stepsNeeded,
                advice,
                curve,
                blackBox,
                List.copyOf(others),
                logBasis,
                perUser);
    }

    public TrainingResult fromLog(LogBasis basis) {
        return new TrainingResult(
                confirmed,
                policy,
                estimate,
                outageBounds,
                multipliers,
                converged,
                steps,
                stepsNeeded,
                advice,
                curve,
                blackBox,
                warnings,
                Optional.of(basis),
                perUser);
    }

    /** The estimate with its bounds. No lower ones are worked out, so each interval reaches as far below its estimate as above. */
    public Estimate bounded() {
        double[] costs = estimate.costs();
        return Estimate.of(
                policy.problem(),
                estimate,
                new double[] {Double.NaN, Double.NaN},
                IntStream.range(0, costs.length)
                        .mapToObj(at -> new double[] {
                            outageBounds[at] == 1 ? 0 : Math.max(0, 2 * costs[at] - outageBounds[at]), outageBounds[at]
                        })
                        .toList());
    }

    /** The result without its policy and curve, as {@code result.json} holds it. */
    public String toJson() {
        Json json = Json.document("noma-result", 1)
                .put("feasible", confirmed)
                .put("steps", steps)
                .put("throughput", estimate.throughput())
                .put("outage", estimate.outage())
                .put(
                        "outageBounds",
                        bounded().outageIntervals().stream()
                                .map(ends -> ends[1])
                                .toList())
                .put("multipliers", ScoreFigures.byReliableUser(policy.problem(), multipliers))
                .putAll(ScoreFigures.json(policy.problem(), bounded(), multipliers))
                .put("converged", converged)
                .put("blackBox", blackBox)
                .put("form", perUser ? Form.PER_USER : Form.JOINT)
                .put("warnings", warnings);
        logBasis.ifPresent(basis -> json.put("assumption", basis.assumption())
                .put(
                        "slotsNeeded",
                        basis.slotsNeeded().entrySet().stream()
                                .map(need -> new Json()
                                        .put("number", need.getKey())
                                        .put(
                                                "action",
                                                policy.problem().actions().get(need.getKey()))
                                        .put("slots", need.getValue()))
                                .toList()));
        stepsNeeded.ifPresent(needed -> json.put("stepsNeeded", needed));
        return (confirmed ? json : json.put("advice", advice)).toString();
    }
}
