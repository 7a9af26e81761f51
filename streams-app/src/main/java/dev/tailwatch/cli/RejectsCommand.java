package dev.tailwatch.cli;

import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.Reject;
import dev.tailwatch.intake.RejectLog;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code tailwatch rejects}. */
@Command(
        name = "rejects",
        description = "Counts the events that the monitor rejected, by cause, or sends them in again after a fix.")
final class RejectsCommand implements Callable<Integer> {
    /** What differs between rejects of one kind: the quoted value, and numbers. */
    private static final Pattern PARTICULARS = Pattern.compile("\".*\"|\\(.*\\)|-?\\d[\\d.E-]*");

    private static final int MOST_KINDS = 1_000;

    private record Kind(long count, Reject latest) {}

    @Option(
            names = "--replay",
            description = "Sends the rejects to the claims topic again, and takes them off the list.")
    private boolean replay;

    @Option(names = "--dismiss", description = "Takes the rejects off the list without sending them.")
    private boolean dismiss;

    @Option(names = "--all", description = "Also counts the rejects that were replayed or dismissed.")
    private boolean all;

    @Mixin
    private BrokerOptions broker = new BrokerOptions();

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    private final Map<String, Kind> kinds = new LinkedHashMap<>();
    private long total;
    private long truncated;

    @Override
    public Integer call() {
        if (replay ? dismiss || all : dismiss && all) {
            throw new ParameterException(spec.commandLine(), "Give only one of --replay, --dismiss and --all.");
        }
        RejectLog log = new RejectLog(broker.cluster(settings.load()));
        if (replay) {
            log.replay(this::count);
        } else if (dismiss) {
            log.dismiss(this::count);
        } else {
            log.read(all, this::count);
        }
        print(spec.commandLine().getOut());
        if (replay && truncated > 0) {
            spec.commandLine()
                    .getErr()
                    .println("tailwatch: " + truncated + " over the size limit were not kept whole, so they were not"
                            + " sent. Have their producer send them smaller.");
            return ExitCode.SOFTWARE;
        }
        return ExitCode.OK;
    }

    private void count(Reject reject) {
        total++;
        truncated += reject.truncated() ? 1 : 0;
        String kind = PARTICULARS.matcher(reject.cause()).replaceAll("");
        if (kinds.size() < MOST_KINDS || kinds.containsKey(kind)) {
            kinds.merge(kind, new Kind(1, reject), (before, one) -> new Kind(before.count() + 1, reject));
        }
    }

    private void print(PrintWriter out) {
        if (total > 0) {
            out.printf("%9s  %-18s  %s%n", "Count", "Latest", "Cause of the latest");
        }
        kinds.values().stream()
                .sorted(Comparator.comparingLong(Kind::count).reversed())
                .forEach(kind -> out.printf(
                        Locale.ROOT,
                        "%,9d  %-18s  %s%n",
                        kind.count(),
                        Text.oneLine(kind.latest().topic()) + "/"
                                + kind.latest().partition() + "/"
                                + kind.latest().offset(),
                        Text.oneLine(kind.latest().cause())));
        String summary = replay
                ? "Sent %,d again. Any that still fail will be listed anew.%n"
                : dismiss ? "Dismissed %,d.%n" : all ? "%,d in all.%n" : "%,d open.%n";
        out.printf(Locale.ROOT, summary, replay ? total - truncated : total);
    }
}
