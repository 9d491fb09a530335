package org.nomarl.models.internal.choice;

/**
 * Maps the logits of {@link StepwiseParts} to a network with one row of outputs per user. For each decoding position
 * and each rate at the previous position, a row scores its user, its rates, and for each rate the digits of the power
 * shares. A digit's logit is the sum of the scores of the transmission's users.
 */
public final class UserOutputs {
    private final StepwiseParts parts;
    private final int perRate;
    private final int perPlace;

    public UserOutputs(StepwiseParts parts) {
        this.parts = parts;
        perRate = 1 + parts.digits * parts.base;
        perPlace = 1 + parts.rates.length * perRate;
    }

    /** The outputs in a row. Output 0 of the first user's row is the logit of leaving the rest idle. */
    public int size() {
        return start(parts.width, 0);
    }

    private int start(int position, int rateBefore) {
        return 1 + perPlace * (position == 0 ? 0 : 1 + (position - 1) * parts.rates.length + rateBefore);
    }

    private int start(int position, int[] choices, int begin) {
        return start(position, position == 0 ? 0 : parts.value(choices, begin + 2 * position - 1));
    }

    /** Implements {@code ActorView.places}; {@code rowOf[first + user]} is each user's row. */
    public int places(PartialAction partial, int[] offered, int[] rowOf, int first, int[] into) {
        int[] choices = partial.choices();
        int step = choices.length % parts.steps;
        int begin = choices.length - step;
        int lowest = parts.firstChoice[step];
        int size = size();
        if (step >= 2 * parts.width) {
            for (int position = 0; position < parts.width; position++) {
                int own = rowOf[first + parts.value(choices, begin + 2 * position)] * size
                        + start(position, choices, begin)
                        + parts.value(choices, begin + 2 * position + 1) * perRate
                        + 2
                        + (step - 2 * parts.width) * parts.base;
                for (int at = 0; at < offered.length; at++) {
                    into[at * parts.width + position] = own + offered[at] - lowest;
                }
            }
            return parts.width;
        }
        int start = start(step / 2, choices, begin);
        int ofUser = step % 2 == 1 ? rowOf[first + parts.value(choices, choices.length - 1)] * size + start + 1 : 0;
        for (int at = 0; at < offered.length; at++) {
            into[at] = step % 2 == 1
                    ? ofUser + (offered[at] - lowest) * perRate
                    : offered[at] == 0 ? rowOf[first] * size : rowOf[first + offered[at] - lowest] * size + start;
        }
        return 1;
    }
}
