package org.nomarl.agents.internal.run;

import java.util.Optional;
import org.nomarl.env.Environment;
import org.nomarl.env.Sharing;

/**
 * Why a run that was to share experience is a black box.
 *
 * @param steps those spent before that was known
 */
public record Fallback(String reason, long steps) {
    /** What can be told without playing a slot. */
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
        return "this environment's slots cannot be shared between states, because " + reason
                + "; learning from it model-free";
    }
}
