package org.nomarl.planning.internal.priced;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Payload;

/** What one reliable user meets at a set of prices: its services, their chances and prices, and how its context moves. */
public final class UserMarket {
    private final Payload payload;
    private final UserChain chain;
    private final UserServices services;
    private final double[][] prices;
    private final double[] outageCosts;

    UserMarket(Tariff tariff, Payload payload) {
        this.payload = payload;
        chain = tariff.market().chain(payload.user());
        services = tariff.market().services().get(payload.user());
        prices = tariff.prices()[payload.index()];
        outageCosts = new Buyer(tariff.market(), payload).outageCosts(tariff.multipliers());
    }

    public Payload payload() {
        return payload;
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

    public double chance(int context, int service) {
        return services.chance(context, service);
    }

    public double price(int slotsLeft, int context, int service) {
        return prices[slotsLeft - 1][context * services.count() + service];
    }

    public double outageCost(int context) {
        return outageCosts[context];
    }

    public int next(int context, UniformRandomProvider random) {
        double[] chances = chain.moves().chances(context);
        int move = 0;
        for (double left = chances.length == 1 ? -1 : random.nextDouble() - chances[0];
                left >= 0 && move + 1 < chances.length; ) {
            left -= chances[++move];
        }
        return chain.moves().targets(context)[move];
    }
}
