package dev.tailwatch.cli;

import dev.tailwatch.claim.Text;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Shows how far long work has come, on a terminal only, and leaves no trace. */
final class ProgressBar implements DoubleConsumer {
    private static final long QUIET = Duration.ofMillis(700).toNanos();
    private static final long BETWEEN_FRAMES = Duration.ofMillis(100).toNanos();
    private static final int WIDTH = 30;
    private static final int LONGEST_LABEL = 36;

    private @Nullable PrintWriter err;
    private String label = "";
    private long nextFrame;
    private int drawn;

    /** Wipes the bar when it is closed. */
    interface Shown extends AutoCloseable {
        @Override
        void close();
    }

    Shown showing(String work, PrintWriter to) {
        err = isTerminal() ? to : null;
        label = Text.oneLine(work.substring(Math.max(0, work.length() - LONGEST_LABEL)));
        nextFrame = System.nanoTime() + QUIET;
        return () -> {
            if (drawn > 0) {
                to.append('\r').append(" ".repeat(drawn)).append('\r').flush();
            }
            drawn = 0;
            err = null;
        };
    }

    @Override
    public void accept(double fraction) {
        if (err == null || System.nanoTime() - nextFrame < 0) {
            return;
        }
        nextFrame = System.nanoTime() + BETWEEN_FRAMES;
        double done = Math.min(1, fraction);
        int filled = (int) (done * WIDTH);
        String bar =
                "%s [%s%s] %3d%%".formatted(label, "#".repeat(filled), " ".repeat(WIDTH - filled), (int) (done * 100));
        drawn = bar.length();
        err.append('\r').append(bar).flush();
    }

    /** Java's console says nothing of standard error, so it is asked only where the system does not tell. */
    private static boolean isTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException notLinux) {
            return hasConsole();
        }
    }

    // From Java 22 to 24 there is a console even when output is redirected, and only isTerminal says so.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }
}
