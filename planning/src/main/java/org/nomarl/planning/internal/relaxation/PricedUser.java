package org.nomarl.planning.internal.relaxation;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.UserProcess;

/** One reliable user's subproblem as an MDP that a learner can sample: its services, prices and context chain. */
public final class PricedUser {
    private final UserProcess process;
    private final UserChain chain;
    private final UserServices services;
    private final double[][] prices;
    private final double[] outageCosts;

    PricedUser(DualVariables duals, UserProcess process) {
        this.process = process;
        chain = duals.coupled().chain(process.user());
        services = duals.coupled().services().get(process.user());
        prices = duals.prices()[process.index()];
        outageCosts = new UserSubproblem(duals.coupled(), process).outageCosts(duals.multipliers());
    }

    public UserProcess process() {
        return process;
    }

    public int contexts() {
        return chain.size();
    }

    public int services() {
        return services.count();
    }

    public int rate(int service) {
        return services.rates()[service];
    }

    public double successProbability(int context, int service) {
        return services.successProbability(context, service);
    }

    public double price(int slotsLeft, int context, int service) {
        return prices[slotsLeft - 1][context * services.count() + service];
    }

    public double outageCost(int context) {
        return outageCosts[context];
    }

    /** Samples the next context. */
    public int next(int context, UniformRandomProvider random) {
        double[] row = chain.moves().probabilities(context);
        int move = 0;
        for (double left = row.length == 1 ? -1 : random.nextDouble() - row[0]; left >= 0 && move + 1 < row.length; ) {
            left -= row[++move];
        }
        return chain.moves().targets(context)[move];
    }
}
