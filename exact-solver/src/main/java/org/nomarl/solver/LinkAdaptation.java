package org.nomarl.solver;

import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.JointPolicy;
import org.nomarl.solver.internal.rules.LinkBudget;
import org.nomarl.solver.internal.rules.SchedulerSettings;
import org.nomarl.solver.internal.rules.Schedulers;

/**
 * The usual scheduler: it takes each user's latest report, less a margin, for its SNR, and sends at the highest rates that would then
 * decode. Without reports it goes by the mean SNR. It knows nothing of the fading law or the limits.
 *
 * <p>Reliable users come first, the one furthest behind most, once their payloads leave few slots to spare. Until then their packets
 * count a little more than the others'. The baseline of this name has more settings, and searches them.
 */
public final class LinkAdaptation implements JointPolicy {
    private static final double URGENT_WEIGHT = 1000;
    private static final double RELAXED_WEIGHT = 1.01;

    private final JointPolicy rule;

    /** Reliable users come first whenever the slots left pass what their payloads need by at most {@code spareSlots}. */
    public LinkAdaptation(Scenario scenario, double marginDb, int spareSlots) {
        double[] margins =
                scenario.links().stream().mapToDouble(link -> marginDb).toArray();
        rule = Schedulers.linkAdaptation(
                new LinkBudget(scenario),
                new SchedulerSettings(margins, 0, 0, spareSlots, RELAXED_WEIGHT, URGENT_WEIGHT, 0, 0));
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return rule.choose(states, histories);
    }
}
