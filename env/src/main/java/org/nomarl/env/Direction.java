package org.nomarl.env;

public enum Direction {
    /** The access point sends, and a split shares out its power. */
    DOWNLINK,
    /** The vehicles send, each at a share of its own full power. Their decoding errors are correlated. */
    UPLINK
}
