package org.nomarl.agents.internal.learner;

/** The first step of each random stream's path. The numbers decide what a seed gives, so they never change. */
public final class Streams {
    public static final long EXPLORATION = 1;
    public static final long ROUND = 2;
    public static final long MEASUREMENT = 3;
    public static final long WEIGHTS = 4;
    public static final long FOLD = 5;
    /** A further step that parts the channel's stream from the learner's. */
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
