package dev.tailwatch.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.batch.extract.LoadMode;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.intake.feed.Currencies;
import dev.tailwatch.intake.file.ClaimFile;
import dev.tailwatch.report.AssessmentTable;
import dev.tailwatch.report.FileAccounts;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.page.HtmlReport;
import dev.tailwatch.wire.codec.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "analyze", description = "Assesses the claims in files, with no broker.")
final class AnalyzeCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "CSV, JSON, Excel, Parquet or Avro; - is standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--json", description = "Prints an array of assessments in place of the table.")
    private boolean json;

    @Option(names = "--diagnostics", description = "With --json, adds the data of the diagnostic plots.")
    private boolean diagnostics;

    @Mixin
    private final ReportOption report = new ReportOption();

    @Mixin
    private final SettingsOptions settingsOptions = new SettingsOptions();

    @Mixin
    private final FileOptions fileOptions = new FileOptions();

    @Mixin
    private final ExtractOptions extractOptions = new ExtractOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    private final FileAccounts accounts = new FileAccounts();

    @Override
    public Integer call() throws IOException {
        if (diagnostics && !json) {
            throw new ParameterException(spec.commandLine(), "--diagnostics needs --json.");
        }
        report.check();
        Settings settings = settingsOptions.load();
        RuleCheck.checkAll(settings);
        LocalDate today = Days.today();
        PrintWriter err = spec.commandLine().getErr();

        Currencies currencies = Currencies.of(settings);
        UnaryOperator<ClaimUpdate> admitted = update -> settings.groups().admit(currencies.inBase(update));
        fileOptions.under(settings);
        LoadMode mode = extractOptions.mode();
        FileSequence sequence = new FileSequence(currencies, mode);
        for (Path path : files) {
            try (ClaimFile file = fileOptions.open(path, today)) {
                sequence.add(
                                file,
                                sink -> fileOptions.check(file, update -> sink.accept(admitted.apply(update))),
                                sink -> accounts.add(fileOptions.read(file, update -> {
                                    sink.accept(admitted.apply(update));
                                    accounts.mend(update);
                                })))
                        .lines()
                        .forEach(err::println);
            }
        }
        long rejected = accounts.accounts().stream()
                .mapToLong(FileAccounts.Account::rejected)
                .sum();
        if (mode.dryRun()) {
            spec.commandLine().getOut().println("This was a dry run, so nothing was assessed.");
            return rejected > 0 ? ExitCode.SOFTWARE : ExitCode.OK;
        }
        if (print(sequence.table(), settings, today) == 0) {
            err.println("tailwatch: There are no claims to assess.");
            return ExitCode.SOFTWARE;
        }
        if (!json) {
            spec.commandLine().getOut().println();
            accounts.lines().forEach(spec.commandLine().getOut()::println);
        }
        report.write(files, accounts, err);
        return rejected > 0 ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    /** Prints each assessment as it is made, since thousands would fill the heap. Returns their number. */
    private int print(ClaimTable table, Settings settings, LocalDate today) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        if (!json) {
            return assess(
                    table,
                    settings,
                    today,
                    (assessment, plots) -> AssessmentTable.of(
                            assessment, settings.of(assessment.portfolio()).rules()),
                    (text, number) -> out.append(number == 0 ? "" : "\n").append(text));
        }
        try (SequenceWriter array = Json.MAPPER
                .writerWithDefaultPrettyPrinter()
                .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .writeValuesAsArray(out)) {
            return assess(table, settings, today, this::asJson, (assessment, number) -> write(array, assessment));
        } finally {
            out.println();
        }
    }

    private record Assessed<T>(T output, Optional<HtmlReport.Portfolio> page) {}

    private <T> int assess(
            ClaimTable table,
            Settings settings,
            LocalDate today,
            BiFunction<Assessment, Map<String, Object>, T> output,
            ObjIntConsumer<T> print) {
        AtomicInteger printed = new AtomicInteger();
        table.studyOnAllCores(
                settings,
                today,
                study -> {
                    accounts.doubted(study);
                    // The plots come first, so that the assessment shows a failure in one.
                    Map<String, Object> plots = diagnostics || report.isWanted() ? study.diagnostics() : Map.of();
                    return assessed(study.assessment(), plots, settings, output);
                },
                (name, failure) -> assessed(Assessment.failed(name, failure.what()), Map.of(), settings, output),
                assessed -> {
                    print.accept(assessed.output(), printed.getAndIncrement());
                    assessed.page().ifPresent(report::add);
                });
        return printed.get();
    }

    private <T> Assessed<T> assessed(
            Assessment assessment,
            Map<String, Object> plots,
            Settings settings,
            BiFunction<Assessment, Map<String, Object>, T> output) {
        return new Assessed<>(
                output.apply(assessment, plots),
                report.isWanted()
                        ? Optional.of(HtmlReport.Portfolio.of(assessment, settings.of(assessment.portfolio()), plots))
                        : Optional.empty());
    }

    private static void write(SequenceWriter array, Object assessment) {
        try {
            array.write(assessment);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Object asJson(Assessment figures, Map<String, Object> plots) {
        if (!diagnostics && !accounts.showMoreThanAssessments()) {
            return figures;
        }
        ObjectNode assessment = Json.MAPPER.valueToTree(figures);
        if (accounts.showMoreThanAssessments()) {
            assessment.putPOJO("files", accounts.accounts());
        }
        return diagnostics ? assessment.putPOJO("diagnostics", plots) : assessment;
    }
}
