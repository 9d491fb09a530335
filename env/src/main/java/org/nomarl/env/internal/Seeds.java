package org.nomarl.env.internal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/** Independent random streams named by a seed and a path, so that no stream's state ever needs saving. */
public final class Seeds {
    private Seeds() {}

    public static long derive(long seed, long... path) {
        long mixed = new SplitMix64(seed).nextLong();
        for (long step : path) {
            mixed = new SplitMix64(mixed ^ step).nextLong();
        }
        return mixed;
    }

    public static UniformRandomProvider stream(long seed, long... path) {
        SplitMix64 seeder = new SplitMix64(derive(seed, path));
        return new XoRoShiRo128PlusPlus(seeder.nextLong(), seeder.nextLong());
    }
}
