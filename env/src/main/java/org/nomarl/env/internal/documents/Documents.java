package org.nomarl.env.internal.documents;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;

/** Reads JSON, with comments and trailing commas, or YAML. The content decides which, so pipes work too. */
public final class Documents {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES,
                    JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(SizeLimits.POLICY_BYTES)
                    .build())
            .build();

    private Documents() {}

    public static Node read(Path file) {
        return read(file, SizeLimits.DOCUMENT_BYTES);
    }

    public static Node read(Path file, int sizeLimit) {
        try (InputFile input = InputFile.open(file)) {
            return read(input, sizeLimit);
        }
    }

    public static Node read(InputFile input, int sizeLimit) {
        Path file = input.path();
        String text = TextFiles.read(input, sizeLimit);
        return Names.hasEnding(file, ".yaml") || Names.hasEnding(file, ".yml")
                ? YamlDocuments.parse(file.toString(), text)
                : parse(file.toString(), text);
    }

    public static Node parse(String source, String text) {
        if (!looksLikeJson(text)) {
            return YamlDocuments.parse(source, text);
        }
        // Pasted text often has no-break spaces in its indentation. Those inside names are kept.
        String plain = text.indexOf(0xA0) < 0 ? text : text.replaceAll("(?m)(?:^|\\G|(?<=[:,]))[\\u00a0 ]", " ");
        try (JsonParser parser = JSON.createParser(plain)) {
            return parseJson(source, parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the first thing after any comment lines opens a JSON value. */
    public static boolean looksLikeJson(String text) {
        return text.substring(0, Math.min(text.length(), 1 << 16))
                .lines()
                .map(Names::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith("//"))
                .findFirst()
                .map(line -> line.startsWith("{") || line.startsWith("[") || line.startsWith("/*"))
                .orElse(false);
    }

    private static Node parseJson(String source, JsonParser parser) throws IOException {
        try {
            parser.nextToken();
            Node root = value(parser, new Node.Place(source, line(parser), ""), new TreeGuard(), 0);
            if (parser.nextToken() != null) {
                throw new Node.Place(source, line(parser), "").error("there is more text after the closing bracket");
            }
            return root;
        } catch (JsonProcessingException e) {
            throw new Node.Place(source, parser.currentLocation().getLineNr(), "").error(cause(e));
        }
    }

    private static String cause(JsonProcessingException failure) {
        String message = failure.getOriginalMessage();
        if (failure instanceof JsonEOFException || message.contains("end-of-input")) {
            return "the file ends before its brackets close; it may be cut short";
        }
        return "not valid JSON: " + message.replaceAll("(?s) \\((for \\w+ starting|start marker).*", "")
                + (message.contains("escape")
                        ? "; write a path with / in place of \\, and save the file as UTF-8"
                        : "");
    }

    private static Node value(JsonParser parser, Node.Place place, TreeGuard guard, int depth) throws IOException {
        guard.enter(place, depth);
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            TreeGuard.Fields fields = new TreeGuard.Fields();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                Node.Place child = place.child(key, line(parser));
                parser.nextToken();
                fields.add(key, value(parser, child, guard, depth + 1));
            }
            return fields.toNode(place);
        }
        if (token == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(parser, place.item(items.size(), line(parser)), guard, depth + 1));
            }
            return Node.list(place, items);
        }
        return Node.scalar(place, token == JsonToken.VALUE_NULL ? null : parser.getText());
    }

    private static int line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }
}
