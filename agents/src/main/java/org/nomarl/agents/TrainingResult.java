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
 * The outcome of a training run.
 *
 * @param confirmed whether every limit is confirmed at the stated confidence; if not, the policy is the safest found
 * @param estimate the learner's own estimate of the policy's score
 * @param outageBounds simultaneous upper confidence bounds on each limit's cost; 1 if the policy was not measured
 * @param multipliers each limit's multiplier at the end of the search
 * @param converged whether every λ + unit stayed within a factor of 1.5 over the search's last ten rounds
 * @param steps the slots simulated, or read from the log
 * @param perUser whether values were learned for each user: as a decomposed Q, or at prices from the counted model
 * @param stepsNeeded when not confirmed, roughly how many steps would do, if any number would
 * @param advice when not confirmed, what is lacking; otherwise empty
 * @param blackBox whether the run was model-free
 * @param warnings the warnings that were sent to the listener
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
    /** Creates a result whose values were learned over the joint state of all users. */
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

    /** Creates a model-based result without warnings. */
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

    /** Returns the estimate with cost intervals. Each lower end only mirrors the upper bound and is no guarantee. */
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
