package org.nomarl.planning.internal.priced;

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
public record Offers(Problem problem, List<Offers.Section> sections, int[] firstService, int[] contextCounts) {
    /** On a downlink it has one sheet, and on an uplink one for each combination of its users' contexts. */
    public record Section(long served, int[] users, Sheet[] sheets) {}

    /** Is told of the offers that were chosen. */
    public interface Chosen {
        void accept(Sheet sheet, int offer, int users);
    }

    int serviceCount() {
        return firstService[firstService.length - 1];
    }

    /** The usual number of offers in one slot. */
    int size() {
        return sections.stream()
                .mapToInt(section -> section.sheets()[section.sheets().length / 2].size())
                .sum();
    }

    /** Whether every number and place lies in its range. */
    boolean fit() {
        return firstService.length == contextCounts.length + 1
                && sections.stream()
                        .allMatch(section -> section.sheets().length > 0
                                && Arrays.stream(section.users())
                                        .allMatch(user -> user >= 0 && user < contextCounts.length)
                                && Arrays.stream(section.sheets())
                                        .allMatch(sheet -> sheet.powers().length == sheet.size()
                                                && sheet.services().length == sheet.size() * section.users().length
                                                && Arrays.stream(sheet.numbers())
                                                        .allMatch(
                                                                number -> number >= 0 && number < problem.actionCount())
                                                && Arrays.stream(sheet.services())
                                                        .allMatch(
                                                                service -> service >= 0 && service < serviceCount())));
    }

    Sheet sheet(Section section, int[] contexts) {
        int joint = 0;
        for (int at = 0; section.sheets().length > 1 && at < section.users().length; at++) {
            joint = joint * contextCounts[section.users()[at]] + contexts[section.users()[at]];
        }
        return section.sheets()[joint];
    }

    /** A matching of each section's best offer. */
    Matching matching(int[] contexts, double[] values, double powerPrice) {
        Matching matching = Matching.cleared(problem.subchannels());
        for (int place = 0; place < sections.size(); place++) {
            Section section = sections.get(place);
            Sheet sheet = sheet(section, contexts);

            double most = 0;
            for (int offer = 0; offer < sheet.size(); offer++) {
                double value = sheet.value(offer, section.users().length, values, powerPrice);
                most = value > most ? value : most;
            }
            matching.offerNew(section.served(), most, place);
        }
        return matching;
    }
}
