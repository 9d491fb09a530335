package org.nomarl.models.internal.network;

import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.History;

/** Thermometer codes of a state: slots left, each backlog, each user's slack, the slack of all, and the history. */
final class StateEncoder {
    private static final int MOST_LEVELS = 48;
    private static final int SLACK_LEVELS = 16;
    private static final int SIGNALS = 2 * History.GRADES;

    private final Problem problem;
    private final History history;
    private final int[] maxRates;
    private final int slackLevels;
    private final int size;
    private final boolean knowsRules;

    StateEncoder(Problem problem, History history, int[] maxRates, boolean knowsRules) {
        this.knowsRules = knowsRules;
        this.problem = problem;
        this.history = history;
        this.maxRates = maxRates;
        slackLevels = Math.max(4, SLACK_LEVELS / Math.max(1, maxRates.length));
        int levels = levels(problem.slots()) + (maxRates.length > 1 ? SLACK_LEVELS : 0);
        for (int payload : problem.payloads()) {
            levels += levels(payload) + slackLevels + (knowsRules ? 0 : 1);
        }
        size = levels + history.slots() * problem.users().size() * SIGNALS;
    }

    private static int levels(int largest) {
        return Math.min(largest, MOST_LEVELS);
    }

    int size() {
        return size;
    }

    void encode(State state, int code, float[] into, int offset) {
        Arrays.fill(into, offset, offset + size, 0);
        int at = thermometer(state.slotsLeft(), problem.slots(), into, offset);
        float slotsNeeded = 0;
        for (int limit = 0; limit < maxRates.length; limit++) {
            long slack = (long) maxRates[limit] * state.slotsLeft() - state.backlog(limit);
            // By the rules, a payload that can no longer fit asks as little of the future as one that is delivered.
            int backlog = knowsRules && slack < 0 ? 0 : state.backlog(limit);
            if (!knowsRules) {
                into[at++] = slack < 0 ? 1 : 0;
            }
            at = thermometer(backlog, problem.reliableUser(limit).packets(), into, at);
            at = thermometer(backlog == 0 ? 0 : (float) Math.max(0, slackLevels - slack), slackLevels, into, at);
            slotsNeeded += backlog == 0 ? 0 : (float) ((backlog - 1) / Math.max(1, maxRates[limit]) + 1);
        }
        if (maxRates.length > 1) {
            at = thermometer(
                    Math.max(0, Math.min(SLACK_LEVELS, slotsNeeded - state.slotsLeft() + SLACK_LEVELS / 2f)),
                    SLACK_LEVELS,
                    into,
                    at);
        }
        for (int age = 0; age < history.slots(); age++) {
            for (int user = 0; user < problem.users().size(); user++, at += SIGNALS) {
                int signal = history.signal(code, age, user);
                if (signal > 0) {
                    into[at + signal - 1] = 1;
                }
            }
        }
    }

    private static int thermometer(float value, int largest, float[] into, int at) {
        int levels = levels(largest);
        float height = levels == largest ? value : value * levels / largest;
        for (int level = 0; level < levels && level < height; level++) {
            into[at + level] = Math.min(1, height - level);
        }
        return at + levels;
    }
}
