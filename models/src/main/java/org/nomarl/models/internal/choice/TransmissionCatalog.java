package org.nomarl.models.internal.choice;

import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;

/**
 * All offers, grouped by the set of users that they serve.
 *
 * @param firstService by user, the offset of its services in an array of all users' services; last, that length
 * @param contextCounts by user, its number of contexts over all placements
 */
public record TransmissionCatalog(
        Problem problem, List<TransmissionCatalog.UserGroup> groups, int[] firstService, int[] contextCounts) {
    /** The offers to the users in the bit set {@code served}: one table, or on an uplink one per joint context. */
    public record UserGroup(long served, int[] users, TransmissionTable[] tables) {}

    /** Receives each chosen offer, with the number of users that it serves. */
    public interface Chosen {
        void accept(TransmissionTable table, int offer, int users);
    }

    public int serviceCount() {
        return firstService[firstService.length - 1];
    }

    /** The typical number of offers in one joint context. */
    public int size() {
        return groups.stream()
                .mapToInt(group -> group.tables()[group.tables().length / 2].size())
                .sum();
    }

    /** Whether the users, transmission numbers and services lie in their ranges. */
    public boolean fit() {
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

    public TransmissionTable table(UserGroup group, int[] contexts) {
        int joint = 0;
        for (int at = 0; group.tables().length > 1 && at < group.users().length; at++) {
            joint = joint * contextCounts[group.users()[at]] + contexts[group.users()[at]];
        }
        return group.tables()[joint];
    }

    /** The maximum-weight matching problem in which each user group weighs as much as its best offer. */
    public Matching matching(int[] contexts, double[] values, double powerPrice) {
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
