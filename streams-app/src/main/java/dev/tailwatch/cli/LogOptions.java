package dev.tailwatch.cli;

import ch.qos.logback.classic.Level;
import picocli.CommandLine.Option;

/** The options that shape the log. Each takes effect as it is parsed, so a command needs only the mixin. */
final class LogOptions {
    enum Threshold {
        OFF,
        ERROR,
        WARN,
        INFO,
        DEBUG;

        Level level() {
            return Level.toLevel(name());
        }
    }

    @Option(
            names = "--log-format",
            paramLabel = "FORMAT",
            description = "The form of the log: text (the default) or json.")
    void format(LogFormat format) {
        Logging.setFormat(format);
    }

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            description = "How much Tailwatch logs: off, error, warn, info (the default) or debug.")
    void level(Threshold threshold) {
        Logging.setOwn(threshold.level());
    }

    @Option(
            names = "--kafka-log-level",
            paramLabel = "LEVEL",
            description =
                    "How much Kafka, Jetty and other libraries log: off (the default), error, warn, info or debug.")
    void libraryLevel(Threshold threshold) {
        Logging.setLibraries(threshold.level());
    }
}
