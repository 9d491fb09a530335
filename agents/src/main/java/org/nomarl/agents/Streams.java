package org.nomarl.agents;

/** The first step of each random stream's path. The numbers decide what a seed gives, so they never change. */
final class Streams {
    static final long SURVEY = 1;
    static final long ROUND = 2;
    static final long MEASUREMENT = 3;
    static final long WEIGHTS = 4;
    static final long FOLD = 5;
    /** A further step that parts the channel's stream from the learner's. */
    static final long CHANNEL = 6;

    private Streams() {}
}
