package org.nomarl.experiments.internal;

import java.util.List;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Mixture;

/** The result of {@code solve}: a policy, with its report and warnings. */
public interface Answer {
    Mixture policy();

    /** Whether the policy keeps its limits, exactly or as confirmed. */
    boolean feasible();

    List<String> warnings();

    Json json();

    String text();
}
