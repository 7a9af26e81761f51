package dev.tailwatch.wire.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The schemas that releases wrote with. Each format has a resource, one schema a line, which never changes. */
public final class ReleasedSchemas {
    public static final int LATEST_FORMAT = 2;

    private ReleasedSchemas() {}

    /** The records of every released format, oldest first. */
    public static Stream<Schema> all() {
        return IntStream.rangeClosed(1, LATEST_FORMAT).boxed().flatMap(ReleasedSchemas::inFormat);
    }

    public static Schema of(String fullName, int format) {
        return inFormat(format)
                .filter(schema -> schema.getFullName().equals(fullName))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("Format " + format + " had no " + fullName + "."));
    }

    private static Stream<Schema> inFormat(int format) {
        String name = "/released/format-" + format + ".jsonl";
        try (InputStream in = Objects.requireNonNull(ReleasedSchemas.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8).lines().map(line -> new Schema.Parser().parse(line));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
