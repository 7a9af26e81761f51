package dev.tailwatch.cli;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.intake.ClaimSender;
import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.simulate.DemoBook;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tailwatch demo}. */
@Command(
        name = "demo",
        description =
                "Runs a broker, the monitor and its dashboard on a simulated insurer that a storm strikes, or on FILE. Nothing is kept afterwards.")
final class DemoCommand implements Callable<Integer> {
    private static final Duration LIVE_DAY = Duration.ofMillis(150);
    private static final Duration GLANCE = Duration.ofMillis(200);

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Keeps the demo's data here, where `serve` can open it.")
    private @Nullable Path dataDirectory;

    @Mixin
    private PortOptions ports = new PortOptions();

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Mixin
    LogOptions log = new LogOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() throws IOException {
        Settings chosen = settings.loadOr(DemoBook.SETTINGS);
        PrintWriter err = spec.commandLine().getErr();
        StopRequest stop = new StopRequest();
        Path data = dataDirectory != null ? dataDirectory : Files.createTempDirectory("tailwatch-demo");
        try (Monitor monitor = new Monitor(chosen, ports.monitor(null, data));
                DemoConsole console =
                        new DemoConsole(monitor, spec.commandLine().getOut());
                ClaimSender sender = new ClaimSender(monitor.cluster())) {
            PortOptions.announce(monitor, err);
            play(sender, console, pause -> stop.staysAwayFor(pause, monitor), err);
            stop.await(monitor);
        } finally {
            if (dataDirectory == null) {
                Utils.delete(data.toFile());
            }
        }
        return 0;
    }

    private static void play(
            ClaimSender sender, DemoConsole console, Predicate<Duration> goesOnAfter, PrintWriter err) {
        DemoBook book = new DemoBook(Days.today());
        List<Claim> history = book.history();
        err.printf(Locale.ROOT, "Loading nine years of simulated history, %,d claims.%n", history.size());
        history.forEach(claim -> sender.send(ClaimUpdate.of(claim, null)));
        if (!settles(console, history.size(), goesOnAfter)) {
            return;
        }
        console.printHeadlines();
        err.println("The tenth year now plays out, a week each second. A storm is on its way.");
        for (int day = 0; day < DemoBook.LIVE_DAYS && goesOnAfter.test(LIVE_DAY); day++) {
            book.liveDay(day).forEach(claim -> sender.send(ClaimUpdate.of(claim, null)));
        }
    }

    private static boolean settles(DemoConsole console, long events, Predicate<Duration> goesOnAfter) {
        while (goesOnAfter.test(GLANCE)) {
            if (console.hasCaughtUpWith(events)) {
                return true;
            }
        }
        return false;
    }
}
