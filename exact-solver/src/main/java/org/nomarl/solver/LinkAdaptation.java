package org.nomarl.solver;

import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.JointPolicy;
import org.nomarl.solver.internal.rules.LinkBudget;
import org.nomarl.solver.internal.rules.SchedulerSettings;
import org.nomarl.solver.internal.rules.Schedulers;

/**
 * Conventional link adaptation. It takes each user's latest report, or its mean SNR if there is none, less a margin,
 * and sends at the highest rates that would decode at that SNR. It uses neither the fading law nor the limits.
 *
 * <p>Once their payloads leave few slots to spare, reliable users have priority, weighted by the slots that each still
 * needs. Until then their packets count slightly more than others'. The baseline of this name tunes further settings.
 */
public final class LinkAdaptation implements JointPolicy {
    private static final double URGENT_WEIGHT = 1000;
    private static final double RELAXED_WEIGHT = 1.01;

    private final JointPolicy rule;

    /** Reliable users have priority once at most {@code spareSlots} slots remain beyond what their payloads need. */
    public LinkAdaptation(Scenario scenario, double marginDb, int spareSlots) {
        double[] margins =
                scenario.links().stream().mapToDouble(link -> marginDb).toArray();
        double[] priorities = scenario.links().stream().mapToDouble(link -> 1).toArray();
        rule = Schedulers.linkAdaptation(
                new LinkBudget(scenario),
                new SchedulerSettings(margins, 0, 0, spareSlots, RELAXED_WEIGHT, URGENT_WEIGHT, 0, 0, priorities));
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return rule.choose(states, histories);
    }
}
