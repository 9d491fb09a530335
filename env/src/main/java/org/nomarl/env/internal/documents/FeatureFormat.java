package org.nomarl.env.internal.documents;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
                        .put("labels", feature.column().labels())
                        .put("scale", feature.meaning().scale())
                        .put("delay", feature.meaning().delay()))
                .toList();
    }

    /** Reads features. Files before 0.3.0 state no meaning, so it is derived from their scenario. */
    public static List<Feature> read(Node list, Node scenario) {
        return list.items().stream()
                .map(node -> feature(node)
                        .meaning(node.find("scale")
                                .map(scale -> new Feature.Meaning(
                                        scale.text(), node.get("delay").integer()))
                                .orElseGet(() -> meaning(node, scenario))))
                .toList();
    }

    private static Feature.Meaning meaning(Node feature, Node scenario) {
        Function<Optional<Node>, List<Double>> numbers = list -> list.map(Node::items).orElse(List.of()).stream()
                .map(Node::number)
                .toList();
        return scenario.find("reports")
                .filter(reports -> feature.get("name").text().startsWith("report_"))
                .map(reports -> Feature.Meaning.ofReport(
                        reports.get("delay").integer(),
                        numbers.apply(reports.find("snrThresholdsDb")),
                        numbers.apply(scenario.get("users")
                                .items()
                                .get(feature.get("user")
                                                .integer(
                                                        1,
                                                        scenario.get("users")
                                                                .items()
                                                                .size())
                                        - 1)
                                .find("fading")
                                .flatMap(law -> law.find("gainsDb")))))
                .orElse(Feature.Meaning.UNSTATED);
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
