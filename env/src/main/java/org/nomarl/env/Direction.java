package org.nomarl.env;

/** Who sends to whom. */
public enum Direction {
    /** The access point sends, and a split shares out its power. */
    DOWNLINK,
    /** The vehicles send, each with a share of its own full power, so that their acknowledgements depend on each other. */
    UPLINK
}
