package org.nomarl.agents.internal.learner;

/** Identifiers from which random streams are derived. They determine what a seed produces, so they never change. */
public final class Streams {
    public static final long EXPLORATION = 1;
    public static final long ROUND = 2;
    public static final long MEASUREMENT = 3;
    public static final long WEIGHTS = 4;
    public static final long FOLD = 5;
    /** Appended to a stream's path to separate the channel's randomness from the learner's. */
    public static final long CHANNEL = 6;

    public static final long WARM_UP = 7;
    public static final long TEST = 8;
    public static final long HALVING = 9;
    public static final long REPLAY = 10;
    public static final long EXTENSION = 11;
    public static final long DOUBT = 12;
    public static final long PRICES = 13;

    private Streams() {}
}
