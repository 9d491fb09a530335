package org.nomarl.agents.internal.run;

import java.util.Optional;
import org.nomarl.env.Environment;
import org.nomarl.env.Sharing;

/** Why a model-based run fell back to model-free learning, and the steps that it had spent by then. */
public record Fallback(String reason, long steps) {
    /** Returns the fallback that follows from the environment's declarations, before any slot is played. */
    public static Optional<Fallback> declaredBy(Environment environment, OnlineSettings settings) {
        if (environment.sharing() == Sharing.INVALID) {
            return Optional.of(new Fallback("it declares sharing invalid", 0));
        }
        if (environment.problem().features().isEmpty()) {
            return Optional.empty();
        }
        return (environment.sharing() == Sharing.VALID
                        ? settings.binning(environment.problem()).obstacle()
                        : Optional.of("it shows features, and does not declare sharing valid"))
                .map(reason -> new Fallback(reason, 0));
    }

    public String warning() {
        return "no model can be counted from this environment, because " + reason + "; learning from it model-free";
    }
}
