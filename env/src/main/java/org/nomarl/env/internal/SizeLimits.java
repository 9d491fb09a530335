package org.nomarl.env.internal;

/** The stated size limits. Anything past one is refused before memory is spent on it. */
public final class SizeLimits {
    /** Acknowledgements are the bits of a long. */
    public static final int USERS = 64;

    public static final int SUPERPOSED_USERS = 6;
    public static final int SUBCHANNELS = 16;
    public static final int ZONES = 32;
    public static final int RATES = 256;
    public static final int FEATURES = 1024;
    public static final int FEATURE_LEVELS = 4096;
    public static final int REPORT_DELAY = 1_000;
    public static final int ACTIONS = 1_000_000;
    public static final int SLOTS = 100_000;
    public static final int PACKETS = 1_000_000;
    public static final int QUEUE_STATES = 100_000;
    public static final int MESSAGE_SIZES = 64;
    public static final int TABLE_STATES = 10_000_000;
    public static final int Q_TABLE_ENTRIES = 100_000_000;
    public static final int NETWORK_OUTPUTS = 50_000_000;
    public static final int TRACE_VALUES = 5_000_000;
    public static final int DOCUMENT_BYTES = 2 << 20;

    /** The limit grows with the heap, so that a large network can be opened wherever it could be trained. */
    public static final int POLICY_BYTES =
            (int) Math.max(32 << 20, Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 16));

    public static final int DOCUMENT_VALUES = 300_000;
    public static final int NESTING = 32;
    public static final int ROW_CHARACTERS = 1 << 18;

    private SizeLimits() {}
}
