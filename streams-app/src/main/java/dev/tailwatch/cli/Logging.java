package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.LoggerFactory;

/** Sets logback up in code, which starts far sooner than reading XML. Logback finds it as a service. */
public final class Logging extends ContextAwareBase implements Configurator {
    private static final String OWN = "dev.tailwatch";
    private static final String APPENDER = "standard-error";

    private static final class StandardError extends AppenderBase<ILoggingEvent> {
        volatile LogFormat format = LogFormat.TEXT;

        @Override
        protected void append(ILoggingEvent event) {
            System.err.writeBytes((format.line(event) + System.lineSeparator()).getBytes(UTF_8));
            System.err.flush();
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        StandardError appender = new StandardError();
        appender.setName(APPENDER);
        appender.setContext(context);
        appender.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        context.getLogger(OWN).setLevel(Level.toLevel(System.getenv("TAILWATCH_LOG_LEVEL"), Level.INFO));
        setLibraries(context, Level.toLevel(System.getenv("TAILWATCH_KAFKA_LOG"), Level.OFF));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    static void setFormat(LogFormat format) {
        if (context().getLogger(Logger.ROOT_LOGGER_NAME).getAppender(APPENDER) instanceof StandardError appender) {
            appender.format = format;
        }
    }

    static void setOwn(Level level) {
        context().getLogger(OWN).setLevel(level);
    }

    static void setLibraries(Level level) {
        setLibraries(context(), level);
    }

    private static void setLibraries(LoggerContext context, Level level) {
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(level);
        // Jetty's debug lines hold whole requests, tokens included.
        context.getLogger("org.eclipse.jetty").setLevel(level.isGreaterOrEqual(Level.INFO) ? level : Level.INFO);
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }
}
