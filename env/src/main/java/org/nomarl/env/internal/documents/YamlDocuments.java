package org.nomarl.env.internal.documents;

import java.util.ArrayList;
import java.util.List;
import org.nomarl.env.internal.SizeLimits;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML, anchors and merges included. It only composes the tree, so no tag can construct an object. */
final class YamlDocuments {
    private static final int MOST_CHARACTERS = 1 << 18;

    private YamlDocuments() {}

    static Node parse(String source, String text) {
        Node.Place start = new Node.Place(source, 0, "");
        if (text.length() > MOST_CHARACTERS) {
            throw start.error("is larger than the limit of " + (MOST_CHARACTERS >> 10) + " KB for YAML");
        }
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(SizeLimits.NESTING);
        options.setMaxAliasesForCollections(1000);
        try {
            ParserImpl parser = new ParserImpl(new StreamReader(text.replace((char) 0xA0, ' ')), options);
            org.yaml.snakeyaml.nodes.Node root = new Composer(parser, new Resolver(), options).getSingleNode();
            if (root == null) {
                throw start.error("the file is empty");
            }
            return convert(root, new Node.Place(source, line(root), ""), new TreeGuard(), 0);
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine() + 1;
            throw new Node.Place(source, line, "").error("not valid YAML: " + e.getProblem());
        } catch (YAMLException | NumberFormatException e) {
            throw start.error("not valid YAML: " + e.getMessage());
        }
    }

    private static Node convert(org.yaml.snakeyaml.nodes.Node yaml, Node.Place place, TreeGuard guard, int depth) {
        guard.enter(place, depth);
        if (yaml instanceof MappingNode mapping) {
            return convertMapping(mapping, place, guard, depth);
        }
        if (yaml instanceof SequenceNode sequence) {
            List<Node> items = new ArrayList<>();
            for (org.yaml.snakeyaml.nodes.Node item : sequence.getValue()) {
                items.add(convert(item, place.item(items.size(), line(item)), guard, depth + 1));
            }
            return Node.list(place, items);
        }
        return Node.scalar(place, yaml.getTag().equals(Tag.NULL) ? null : ((ScalarNode) yaml).getValue());
    }

    private static Node convertMapping(MappingNode mapping, Node.Place place, TreeGuard guard, int depth) {
        TreeGuard.Fields fields = new TreeGuard.Fields();
        List<Node> merged = new ArrayList<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw place.error("a key must be a plain name");
            }
            Node value = convert(entry.getValueNode(), place.child(key.getValue(), line(key)), guard, depth + 1);
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(value.oneOrMore());
            } else {
                fields.add(key.getValue(), value);
            }
        }
        merged.forEach(defaults -> defaults.fields().forEach(fields::addIfAbsent));
        return fields.toNode(place);
    }

    private static int line(org.yaml.snakeyaml.nodes.Node yaml) {
        return yaml.getStartMark().getLine() + 1;
    }
}
