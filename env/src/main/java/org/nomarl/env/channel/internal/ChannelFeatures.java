package org.nomarl.env.channel.internal;

import org.nomarl.env.Feature;
import org.nomarl.env.internal.tables.FeatureColumns;

/** The names and ranges of what a scenario shows beside the state. */
public final class ChannelFeatures {
    public static final String MEAN_SNR = FeatureColumns.MEAN_SNR;

    public static final String REPORT = "report_";

    /** Shadowing is drawn within this many standard deviations, so that mean SNRs have bounds. */
    public static final double SHADOWING_REACH = 6;

    /** Reported SNRs are clipped to this range, which is too wide to affect the choice of an action. */
    public static final double LOWEST_REPORT_DB = -100;

    public static final double HIGHEST_REPORT_DB = 150;

    private ChannelFeatures() {}

    public static boolean isReport(Feature feature) {
        return feature.name().startsWith(REPORT);
    }
}
