package org.nomarl.env.internal.documents;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/** The rules that JSON and YAML documents share: bounded size and depth, and no key twice. */
final class TreeGuard {
    private int values;

    void enter(Node.Place place, int depth) {
        if (depth > SizeLimits.NESTING) {
            throw new Node.Place(place.source(), place.line(), "")
                    .error("nested deeper than the limit of " + SizeLimits.NESTING + " levels");
        }
        if (++values > SizeLimits.DOCUMENT_VALUES) {
            throw place.error("more than the limit of " + Numbers.count(SizeLimits.DOCUMENT_VALUES) + " values");
        }
    }

    /** The fields of one object as they are read. */
    static final class Fields {
        private final Map<String, Node> byKey = new LinkedHashMap<>();
        private final Set<String> folded = new HashSet<>();

        void add(String key, Node value) {
            if (!addIfAbsent(key, value)) {
                throw value.error("the key '" + Names.shorten(key) + "' is repeated; keep one");
            }
        }

        boolean addIfAbsent(String key, Node value) {
            boolean fresh = folded.add(Names.fold(key));
            if (fresh) {
                byKey.put(Names.strip(key), value);
            }
            return fresh;
        }

        Node toNode(Node.Place place) {
            return Node.object(place, byKey);
        }
    }
}
