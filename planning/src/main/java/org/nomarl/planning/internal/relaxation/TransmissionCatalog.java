package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.choice.Matching;

/**
 * All that the access point can send, by the set of users that it serves.
 *
 * @param firstService where each user's services start in a row of them all, and last the row's length
 * @param contextCounts by user
 */
public record TransmissionCatalog(
        Problem problem, List<TransmissionCatalog.UserGroup> groups, int[] firstService, int[] contextCounts) {
    /** On a downlink it has one sheet, and on an uplink one for each combination of its users' contexts. */
    public record UserGroup(long served, int[] users, TransmissionTable[] tables) {}

    /** Is told of the offers that were chosen. */
    public interface Chosen {
        void accept(TransmissionTable table, int offer, int users);
    }

    int serviceCount() {
        return firstService[firstService.length - 1];
    }

    /** The usual number of offers in one slot. */
    int size() {
        return groups.stream()
                .mapToInt(group -> group.tables()[group.tables().length / 2].size())
                .sum();
    }

    /** Whether every number and place lies in its range. */
    boolean fit() {
        return firstService.length == contextCounts.length + 1
                && groups.stream()
                        .allMatch(group -> group.tables().length > 0
                                && Arrays.stream(group.users())
                                        .allMatch(user -> user >= 0 && user < contextCounts.length)
                                && Arrays.stream(group.tables())
                                        .allMatch(table -> table.powers().length == table.size()
                                                && table.services().length == table.size() * group.users().length
                                                && Arrays.stream(table.numbers())
                                                        .allMatch(
                                                                number -> number >= 0 && number < problem.actionCount())
                                                && Arrays.stream(table.services())
                                                        .allMatch(
                                                                service -> service >= 0 && service < serviceCount())));
    }

    TransmissionTable table(UserGroup group, int[] contexts) {
        int joint = 0;
        for (int at = 0; group.tables().length > 1 && at < group.users().length; at++) {
            joint = joint * contextCounts[group.users()[at]] + contexts[group.users()[at]];
        }
        return group.tables()[joint];
    }

    /** A matching of each section's best offer. */
    Matching matching(int[] contexts, double[] values, double powerPrice) {
        Matching matching = Matching.cleared(problem.subchannels());
        for (int place = 0; place < groups.size(); place++) {
            UserGroup group = groups.get(place);
            TransmissionTable table = table(group, contexts);

            double most = 0;
            for (int offer = 0; offer < table.size(); offer++) {
                double value = table.value(offer, group.users().length, values, powerPrice);
                most = value > most ? value : most;
            }
            matching.offerNew(group.served(), most, place);
        }
        return matching;
    }
}
