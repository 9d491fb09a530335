package org.nomarl.env;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.internal.UserProcess;

/** Lists a problem's limits. A new kind is added here. */
final class Limits {
    private Limits() {}

    static List<Limit> of(Problem problem) {
        List<Limit> all = new ArrayList<>();
        for (UserProcess process : problem.processes()) {
            User user = problem.users().get(process.user());
            if (user.status()) {
                all.add(new AgeLimit(process, user.maxMeanAge()));
                continue;
            }
            (user.zones().isCut() ? IntStream.range(0, user.zones().count()) : IntStream.of(Limit.NONE))
                    .forEach(zone -> all.add(new OutageLimit(process, user, zone, problem.features())));
        }
        for (int user = 0; user < problem.users().size(); user++) {
            if (problem.users().get(user).minThroughput() > 0) {
                all.add(ThroughputLimit.of(user, problem.users().get(user), problem.slots()));
            }
        }
        Band band = problem.band();
        if (band.limitsEnergy()) {
            if (!(band.slotJoules() > 0)) {
                throw new InvalidInputException("maxEnergyJoules", "needs powerDbm and slotSeconds");
            }
            double perSlot = band.subchannels()
                    * problem.powerSplits().stream()
                            .mapToDouble(Splits::sum)
                            .max()
                            .orElseThrow();
            all.add(new EnergyLimit(
                    band.maxEnergyJoules(),
                    band.slotJoules(),
                    problem.slots()
                            * Math.max(1e-9, Math.min(perSlot, problem.users().size()))));
        }
        return List.copyOf(all);
    }
}
