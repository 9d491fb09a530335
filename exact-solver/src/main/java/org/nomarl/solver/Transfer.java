package org.nomarl.solver;

import java.util.OptionalDouble;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.FeatureMapping;

/** Adapts a policy to a scenario that has extra features, or that fixes a mean SNR which the policy reads. */
public final class Transfer {

    private Transfer() {}

    /** Refuses a policy made for other states or actions, or one that reads a feature that the scenario lacks. */
    public static Mixture to(Scenario scenario, Mixture policy) {
        return FeatureMapping.to(
                scenario.problem(),
                "scenario",
                policy,
                feature -> feature.name().equals(ChannelFeatures.MEAN_SNR + (feature.user() + 1))
                        ? OptionalDouble.of(Decibels.of(scenario.meanSnr(feature.user())))
                        : OptionalDouble.empty());
    }
}
