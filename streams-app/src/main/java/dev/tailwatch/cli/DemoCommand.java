package dev.tailwatch.cli;

import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.intake.file.ClaimFile;
import dev.tailwatch.intake.file.ReadReport;
import dev.tailwatch.intake.load.ClaimSender;
import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.simulate.DemoBook;
import dev.tailwatch.wire.disk.Scratch;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code tailwatch demo}. */
@Command(
        name = "demo",
        description =
                "Runs a broker, the monitor and its dashboard on a simulated insurer that a storm strikes, or on FILE. Without --data-dir, nothing is kept.")
final class DemoCommand implements Callable<Integer> {
    private static final Duration LIVE_DAY = Duration.ofMillis(250);
    private static final Duration LOOK_EVERY = Duration.ofMillis(200);

    private static final int REPLAYED_CLAIMS = 2_500;
    private static final Duration REPLAY_PAUSE = Duration.ofMillis(2);

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A file of claims to stream instead of the simulated ones.")
    private @Nullable Path path;

    @Mixin
    private FileOptions fileOptions = new FileOptions().requiringDates();

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description =
                    "Keeps the demo's data here, where `serve` can open it. The simulated insurer's settings are kept too, as demo.yaml.")
    private @Nullable Path dataDirectory;

    @Mixin
    private PortOptions ports = new PortOptions();

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Mixin
    LogOptions log = new LogOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    /** Feeds a started monitor, for as long as the demo goes on after each pause. */
    private interface Feed {
        void play(ClaimSender sender, DemoConsole console, Predicate<Duration> goesOnAfter) throws IOException;
    }

    @Override
    public Integer call() throws IOException {
        Scratch.holdLibraries();
        if (path == null) {
            DemoBook book = new DemoBook(Days.today());
            run(settings.loadOr(book.settings()), (sender, console, goesOnAfter) -> {
                if (dataDirectory != null && !settings.namesFile()) {
                    DemoSettings.keep(book.settings(), dataDirectory);
                }
                simulate(book, sender, console, goesOnAfter);
            });
            return 0;
        }
        Settings chosen = settings.load();
        try (ClaimFile file = fileOptions.under(chosen).open(path, Days.today())) {
            ReadReport report = fileOptions.read(file, new ClaimTable()::apply);
            run(chosen, (sender, console, goesOnAfter) -> replay(file, sender, console, goesOnAfter));
            return report.rejected() > 0 ? 1 : 0;
        }
    }

    private void run(Settings chosen, Feed feed) throws IOException {
        StopRequest stop = new StopRequest();
        Path data = dataDirectory != null ? dataDirectory : Files.createTempDirectory(Scratch.folder(), "demo-");
        try (Monitor monitor = new Monitor(chosen, ports.monitor(null, data));
                ClaimSender sender = new ClaimSender(monitor.cluster())) {
            DemoConsole console =
                    new DemoConsole(monitor, chosen, spec.commandLine().getOut());
            PortOptions.announce(monitor, spec.commandLine().getErr());
            feed.play(sender, console, pause -> stop.staysAwayFor(pause, monitor));
            stop.await(monitor);
        }
    }

    /** The first claims go slowly enough for the dashboard's history to show the figures taking shape. */
    private static void replay(
            ClaimFile file, ClaimSender sender, DemoConsole console, Predicate<Duration> goesOnAfter) {
        AtomicLong sent = new AtomicLong();
        file.read(update -> {
            if (sent.incrementAndGet() > REPLAYED_CLAIMS || goesOnAfter.test(REPLAY_PAUSE)) {
                sender.send(update);
            }
        });
        if (settles(console, sent.get(), goesOnAfter)) {
            console.printTables();
        }
    }

    private void simulate(DemoBook book, ClaimSender sender, DemoConsole console, Predicate<Duration> goesOnAfter) {
        PrintWriter err = spec.commandLine().getErr();
        List<Claim> history = book.history();
        err.printf(Locale.ROOT, "Loading ten years of simulated history, %,d claims.%n", history.size());
        history.forEach(claim -> sender.send(ClaimUpdate.of(claim, null)));
        if (!settles(console, history.size(), goesOnAfter)) {
            return;
        }
        console.printHeadlines();
        err.println("The last five months now play out, four days each second. A storm is on its way.");
        long sent = history.size();
        for (int day = 0; day < DemoBook.LIVE_DAYS && goesOnAfter.test(LIVE_DAY); day++) {
            if (day == DemoBook.STORM_DAY) {
                err.println("The storm strikes the property book. Its claims will be reported over the next weeks.");
            }
            List<Claim> reported = book.liveDay(day);
            reported.forEach(claim -> sender.send(ClaimUpdate.of(claim, null)));
            sent += reported.size();
        }
        if (settles(console, sent, goesOnAfter)) {
            console.printHeadlines();
            err.println(
                    "The storm has put the company's own funds in doubt. On its page, try the figure that the doubt gives.");
        }
    }

    private static boolean settles(DemoConsole console, long events, Predicate<Duration> goesOnAfter) {
        while (goesOnAfter.test(LOOK_EVERY)) {
            if (console.hasCaughtUpWith(events)) {
                return true;
            }
        }
        return false;
    }
}
