package org.nomarl.agents.internal.modelbased;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Row;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.FactoredPolicy;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.Shortlist;
import org.nomarl.models.internal.network.Shortlists;
import org.nomarl.models.internal.network.Terms;
import org.nomarl.models.internal.network.Valuation;

/**
 * The Q-function of a {@link FactoredHead}. The network gives each delivery's marginal value, and the counted model its
 * probability under an action. The counts give the mean reward too, so the network learns only the future value.
 */
final class FactoredQ implements QFunction<Terms> {
    private final FactoredHead head;
    private final Valuation valuation;
    private final Shortlists shortlists;

    /** The best slot's reward. Subtracting it from every future slot changes no choice and keeps values at most 0. */
    private final double baseline;

    /** How far below the baseline a slot's reward can fall under a policy that has given up on every payload. */
    private final double shortfall;

    FactoredQ(LearnerInfo info, FactoredHead head, Shortlists shortlists, Lagrangian prices) {
        this.head = head;
        this.shortlists = shortlists;
        Problem problem = info.problem();
        double unit = info.scales().rewardUnit();
        // Outputs must resolve single packets and span whole penalties, so their unit lies between the two.
        valuation = new Valuation(
                problem,
                prices,
                unit
                        + Math.sqrt(unit
                                        * IntStream.range(0, problem.limits().size())
                                                .filter(limit -> problem.limits()
                                                        .get(limit)
                                                        .profile()
                                                        .chargedByProcess())
                                                .mapToDouble(limit -> prices.charge(limit, 1)
                                                        / problem.deliveriesPerCost(
                                                                problem.limits().get(limit)))
                                                .average()
                                                .orElse(0))
                                / 2);
        // A throughput limit rewards deliveries by at most what it charges a slot without any.
        double most = unit
                - prices.of(
                        0, problem.limits().stream().mapToDouble(Limit::ofSlot).toArray());
        boolean sameEverySlot = problem.features().isEmpty() && info.history().slots() == 0;
        baseline = sameEverySlot
                ? Shortlist.best(
                                problem,
                                shortlists.at(new Observation(problem.initialState(), 0)),
                                new double[head.size()])
                        .terms()
                        .known()
                : most;
        shortfall = sameEverySlot ? 0 : most;
    }

    Policy policy(FrozenNetwork network) {
        return new FactoredPolicy(head, network, valuation, shortlists);
    }

    @Override
    public ObservationEncoder encoder() {
        return head.encoder();
    }

    @Override
    public double scale() {
        return valuation.scale();
    }

    @Override
    public double weight(int objective) {
        return 1 / scale();
    }

    @Override
    public Row<Terms> row(Observation observation, float[] outputs, int row) {
        State state = observation.state();
        int offset = row * head.size();
        double[] marginalValues = head.marginalValues(state, valuation, outputs, offset);
        return new Row<>() {
            @Override
            public Terms best() {
                return Shortlist.best(valuation.problem(), shortlists.at(observation), marginalValues)
                        .terms();
            }

            @Override
            public List<Terms> offered() {
                List<Terms> offered = new ArrayList<>();
                for (Shortlist list : shortlists.at(observation)) {
                    for (int place = 0; place < list.actions().length; place++) {
                        offered.add(new Shortlist.Pick(List.of(new Shortlist.Entry(list, place))).terms());
                    }
                }
                return offered;
            }

            @Override
            public double value(Terms terms, int objective) {
                return terms.value(marginalValues);
            }

            /** Clips the target to the feasible range, so that overestimates cannot compound over a long horizon. */
            @Override
            public double ahead(Terms terms, int objective) {
                double givingUp =
                        valuation.prices().of(0, head.encoder().problem().deadlineCosts(state))
                                - shortfall * state.slotsLeft();
                for (UserProcess process : valuation.problem().evolving()) {
                    givingUp -= valuation.penalty(process, state);
                }
                return Math.max(givingUp, Math.min(0, terms.value(marginalValues) - baseline));
            }

            @Override
            public double size(Terms terms) {
                double size = Math.abs(marginalValues[0]);
                for (int at = 0; at < terms.parts().length; at++) {
                    size += Math.abs(terms.shares()[at] * marginalValues[terms.parts()[at]]);
                }
                return size;
            }

            @Override
            public void addGradient(Terms terms, int objective, double slope, float[] slopes) {
                head.addGradient(state, terms, slope, slopes, offset);
            }
        };
    }
}
