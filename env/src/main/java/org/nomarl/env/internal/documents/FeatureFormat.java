package org.nomarl.env.internal.documents;

import java.util.List;
import org.nomarl.env.Feature;
import org.nomarl.env.internal.SizeLimits;

/** The features that a policy reads, as its file lists them. */
public final class FeatureFormat {
    private FeatureFormat() {}

    public static List<Json> write(List<Feature> features) {
        return features.stream()
                .map(feature -> new Json()
                        .put("name", feature.name())
                        .put("lowest", feature.lowest())
                        .put("highest", feature.highest())
                        .put("levels", feature.levels())
                        .put("user", feature.user() + 1)
                        .put("column", feature.column().name())
                        .put("labels", feature.column().labels()))
                .toList();
    }

    public static List<Feature> read(Node list) {
        return list.items().stream().map(FeatureFormat::feature).toList();
    }

    private static Feature feature(Node node) {
        String name = node.get("name").text();
        double lowest = node.get("lowest").number();
        double highest = node.get("highest").number();
        List<Double> levels =
                node.get("levels").items().stream().map(Node::number).toList();
        int user = node.get("user").integer(0, SizeLimits.USERS) - 1;
        Feature.Column column = new Feature.Column(
                node.get("column").text(),
                node.get("labels").items().stream().map(Node::number).toList());
        return node.build(() -> new Feature(name, lowest, highest, levels, user, column));
    }
}
