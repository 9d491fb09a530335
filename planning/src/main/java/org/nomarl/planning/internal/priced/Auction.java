package org.nomarl.planning.internal.priced;

import java.util.Arrays;
import org.nomarl.models.internal.choice.Matching;

/**
 * Fills the subchannels of many episodes at once, from what each service is worth in each. Offers are weighed for all the episodes in
 * one loop, which the processor does several at a time. It serves one thread.
 */
public final class Auction {
    public static final int MOST_LANES = 128;

    /** So many more transmissions than fit are picked greedily, and the best matching is sought among their users. */
    private static final int SPARE = 1;

    private final Offers offers;
    private final double powerPrice;
    private final int lanes;

    /** By service and then lane. */
    public final float[][] values;

    /** By lane and then user. */
    public final int[][] contexts;

    private final float[][] bests;
    private final long[] served;
    private final float[] column;
    private final int[] open;

    public Auction(Offers offers, double powerPrice, int lanes) {
        this.offers = offers;
        this.powerPrice = powerPrice;
        this.lanes = lanes;
        values = new float[offers.serviceCount()][lanes];
        contexts = new int[lanes][offers.contextCounts().length];
        bests = new float[offers.sections().size()][lanes];
        served = offers.sections().stream().mapToLong(Offers.Section::served).toArray();
        column = new float[served.length];
        open = new int[served.length];
    }

    /** To be called once the values and contexts are set. */
    public void weigh() {
        for (int place = 0; place < bests.length; place++) {
            Offers.Section section = offers.sections().get(place);
            Arrays.fill(bests[place], 0);
            Sheet sheet = section.sheets()[0];
            for (int offer = 0; section.sheets().length == 1 && offer < sheet.size(); offer++) {
                raise(bests[place], sheet, offer, section.users().length);
            }
            for (int lane = 0; section.sheets().length > 1 && lane < lanes; lane++) {
                Sheet own = offers.sheet(section, contexts[lane]);
                bests[place][lane] = own.size() == 0
                        ? 0
                        : Math.max(
                                0, value(own, best(own, section.users().length, lane), section.users().length, lane));
            }
        }
    }

    private void raise(float[] best, Sheet sheet, int offer, int users) {
        float cost = (float) (powerPrice * sheet.powers()[offer]);
        int at = offer * users;
        if (users == 2 && sheet.shares().length == 0) {
            raise(best, values[sheet.services()[at]], values[sheet.services()[at + 1]], cost);
        } else if (users == 2) {
            raise(
                    best,
                    values[sheet.services()[at]],
                    values[sheet.services()[at] + 1],
                    sheet.shares()[at],
                    values[sheet.services()[at + 1]],
                    values[sheet.services()[at + 1] + 1],
                    sheet.shares()[at + 1],
                    cost);
        } else {
            for (int lane = 0; lane < lanes; lane++) {
                best[lane] = Math.max(best[lane], value(sheet, offer, users, lane));
            }
        }
    }

    private static void raise(float[] best, float[] first, float[] second, float cost) {
        for (int lane = 0; lane < best.length; lane++) {
            best[lane] = Math.max(best[lane], first[lane] + second[lane] - cost);
        }
    }

    private static void raise(
            float[] best,
            float[] first,
            float[] firstNext,
            float firstShare,
            float[] second,
            float[] secondNext,
            float secondShare,
            float cost) {
        for (int lane = 0; lane < best.length; lane++) {
            best[lane] = Math.max(
                    best[lane],
                    first[lane]
                            + firstShare * (firstNext[lane] - first[lane])
                            + second[lane]
                            + secondShare * (secondNext[lane] - second[lane])
                            - cost);
        }
    }

    private float value(Sheet sheet, int offer, int users, int lane) {
        float value = (float) (-powerPrice * sheet.powers()[offer]);
        for (int at = offer * users; at < (offer + 1) * users; at++) {
            float own = values[sheet.services()[at]][lane];
            value += sheet.shares().length == 0
                    ? own
                    : own + sheet.shares()[at] * (values[sheet.services()[at] + 1][lane] - own);
        }
        return value;
    }

    private int best(Sheet sheet, int users, int lane) {
        int best = 0;
        float most = Float.NEGATIVE_INFINITY;
        for (int offer = 0; offer < sheet.size(); offer++) {
            float value = value(sheet, offer, users, lane);
            if (value > most) {
                most = value;
                best = offer;
            }
        }
        return best;
    }

    /** Tells of the offers that fill one lane's subchannels. */
    public void award(int lane, Offers.Chosen chosen) {
        int subchannels = offers.problem().subchannels();
        int count = 0;
        for (int place = 0; place < served.length; place++) {
            column[place] = bests[place][lane];
            open[count] = place;
            count += column[place] > 0 ? 1 : 0;
        }
        long pool = 0;
        int best = -1;
        for (int turn = 0; turn < (subchannels == 1 ? 1 : subchannels + SPARE) && count > 0; turn++) {
            best = dearest(count);
            pool |= served[best];
            count = subchannels == 1 ? 0 : without(served[best], count);
        }
        for (int place : subchannels > 1 ? match(pool) : best < 0 ? new int[0] : new int[] {best}) {
            Offers.Section section = offers.sections().get(place);
            Sheet sheet = offers.sheet(section, contexts[lane]);
            chosen.accept(sheet, best(sheet, section.users().length, lane), section.users().length);
        }
    }

    private int dearest(int count) {
        int best = open[0];
        float most = column[best];
        for (int at = 1; at < count; at++) {
            if (column[open[at]] > most) {
                best = open[at];
                most = column[best];
            }
        }
        return best;
    }

    private int without(long users, int count) {
        int left = 0;
        for (int at = 0; at < count; at++) {
            open[left] = open[at];
            left += (served[open[at]] & users) == 0 ? 1 : 0;
        }
        return left;
    }

    private int[] match(long pool) {
        Matching matching = Matching.cleared(offers.problem().subchannels());
        for (int place = 0; place < served.length; place++) {
            if ((served[place] & ~pool) == 0) {
                matching.offerNew(served[place], column[place], place);
            }
        }
        return matching.best(Seller.QUICK_BRANCHES);
    }
}
