package org.nomarl.models.internal.network;

import java.io.IOException;

/** The data is sound, but holds weights for a network that only its author's code can build. */
public final class MissingNetworkException extends IOException {
    private static final long serialVersionUID = 1L;

    MissingNetworkException() {
        super("it holds the weights of a user's own network; open it from Java with the same NetworkFactory");
    }
}
