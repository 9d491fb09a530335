package org.nomarl.models.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Band;
import org.nomarl.env.Problem;
import org.nomarl.env.User;

/** Local search against the proved optimum, on random values with a service for each user and partner. */
class QuickMatchingTest {
    private static final int LANES = 100;

    @ParameterizedTest
    @CsvSource({"3, 2", "8, 4", "12, 3", "20, 5"})
    void itIsAMatchingNearTheBestAndLeavesBarredUsersOut(int users, int subchannels) {
        TransmissionCatalog catalog = catalog(users, subchannels);
        BatchedMatching matchings = BatchedMatching.quick(catalog, 0, LANES);
        Random random = new Random(users);
        for (float[] ofService : matchings.values) {
            for (int lane = 0; lane < LANES; lane++) {
                ofService[lane] = random.nextFloat() - 0.2f;
            }
        }
        matchings.evaluate();
        double found = 0;
        double best = 0;
        for (int lane = 0; lane < LANES; lane++) {
            int own = lane;
            double[] values = IntStream.range(0, catalog.serviceCount())
                    .mapToDouble(service -> matchings.values[service][own])
                    .toArray();
            best += catalog.matching(new int[users], values, 0).ceiling(Matching.MOST_BRANCHES);
            List<Double> earned = new ArrayList<>();
            matchings.fill(lane, (table, offer, size) -> earned.add(table.value(offer, size, values, 0)));
            found += earned.stream().mapToDouble(value -> value).sum();

            assertThat(earned).hasSizeLessThanOrEqualTo(subchannels);
            assertThat(served(matchings, lane, users)).doesNotHaveDuplicates();
            matchings.bar(0b11);
            assertThat(served(matchings, lane, users)).doesNotHaveDuplicates().doesNotContain(0, 1);
        }

        assertThat(found / best).isBetween(0.975, 1.000001);
    }

    private static List<Integer> served(BatchedMatching matchings, int lane, int users) {
        List<Integer> served = new ArrayList<>();
        matchings.offers(
                lane, (table, offer, size) -> IntStream.of(table.services()).forEach(at -> served.add(at / users)));
        return served;
    }

    private static TransmissionCatalog catalog(int users, int subchannels) {
        List<TransmissionCatalog.UserGroup> groups = new ArrayList<>();
        for (int user = 0; user < users; user++) {
            for (int partner = user; partner < users; partner++) {
                int[] services = IntStream.of(user * users + partner, partner * users + user)
                        .distinct()
                        .toArray();
                groups.add(new TransmissionCatalog.UserGroup(
                        1L << user | 1L << partner,
                        IntStream.of(user, partner).distinct().toArray(),
                        new TransmissionTable[] {new TransmissionTable(new int[1], new float[1], services, new float[0])
                        }));
            }
        }
        Problem problem = new Problem(
                1,
                Collections.nCopies(users, User.throughput(List.of(0, 1))),
                2,
                List.of(List.of(0.5, 0.5)),
                Band.SINGLE.withSubchannels(subchannels));
        return new TransmissionCatalog(
                problem,
                groups,
                IntStream.rangeClosed(0, users).map(user -> user * users).toArray(),
                new int[users]);
    }
}
