package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.Sections;

/** The transmissions that a factored network chooses among. Those dominated under the counted model are left out. */
public interface Shortlists {
    List<Shortlist> at(Observation observation);

    void write(DataOutput out) throws IOException;

    /** The shortlists of a problem without features: one for each code of the history. */
    record ByHistory(List<Shortlist> lists) implements Shortlists {
        public static ByHistory of(FactoredHead head, Lagrangian prices, IntFunction<Effect.Misses> afterHistory) {
            ObservationEncoder encoder = head.encoder();
            return new ByHistory(IntStream.range(0, encoder.history().size())
                    .mapToObj(afterHistory)
                    .map(misses -> Shortlist.of(
                            Sections.undominated(
                                    encoder.problem(),
                                    encoder.actions(),
                                    action -> new Effect(encoder.problem(), action, misses)),
                            head,
                            prices,
                            (signal, band) -> 1 - misses.of(signal)))
                    .toList());
        }

        @Override
        public List<Shortlist> at(Observation observation) {
            return List.of(lists.get(observation.history()));
        }

        @Override
        public void write(DataOutput out) throws IOException {
            for (Shortlist list : lists) {
                list.write(out);
            }
        }

        static ByHistory read(DataInput in, ObservationEncoder encoder, int partCount) throws IOException {
            List<Shortlist> lists = new ArrayList<>();
            while (lists.size() < encoder.history().size()) {
                lists.add(Shortlist.read(in, encoder.problem(), partCount));
            }
            return new ByHistory(lists);
        }
    }
}
