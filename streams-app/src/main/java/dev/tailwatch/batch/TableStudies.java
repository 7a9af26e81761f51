package dev.tailwatch.batch;

import com.google.common.base.Throwables;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Failure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.book.Book;
import dev.tailwatch.ledger.Retention;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** Studies the portfolios of a table. A book is built only while it is studied, since thousands would fill the heap. */
final class TableStudies {
    private static final int WAITING_FOR_A_THREAD = 8;

    private final Rows rows;
    private final Settings settings;
    private final LocalDate today;
    private final FailureLog log;
    private final SortedMap<String, int[]> rowsByPortfolio;

    TableStudies(Rows rows, Settings settings, LocalDate today, FailureLog log) {
        this.log = log;
        this.rows = rows;
        this.settings = settings;
        this.today = today;
        rowsByPortfolio = rows.byPortfolio();
    }

    Set<String> portfolios() {
        return rowsByPortfolio.keySet();
    }

    Book book(String portfolio) {
        return TableBook.of(
                portfolio,
                rows,
                rowsByPortfolio.getOrDefault(portfolio, new int[0]),
                Retention.of(settings.of(portfolio), today));
    }

    /** {@code instead} answers for a portfolio that cannot be opened, or on which {@code read} fails. */
    <T> void run(int threads, Function<Study, T> read, BiFunction<String, Failure, T> instead, Consumer<T> sink) {
        Set<String> groups =
                portfolios().isEmpty() ? Set.of() : settings.groups().names();
        List<Experience> peers = portfolios().stream()
                .filter(name -> !settings.of(name).volumes().isEmpty())
                .flatMap(name -> Experience.of(book(name), settings.of(name), today).stream())
                .toList();
        Map<String, Member> members = new ConcurrentHashMap<>();
        Function<String, T> assess = name -> Failure.catching(
                "the assessment",
                () -> {
                    try (Study study = groups.contains(name)
                            ? Study.ofGroup(book(name), settings.of(name), members, today)
                            : new Study(book(name), settings.of(name), peers, today)) {
                        // Before the reading, so that it shows a failure here, and after, so that groups hear of one
                        // there.
                        Optional<Experience> told = study.experience(false);
                        int known = study.failures().size();
                        T result = read.apply(study);
                        (study.failures().size() > known ? study.experience(false) : told)
                                .map(Experience::member)
                                .ifPresent(member -> members.put(name, member));
                        log.once(name, study.failures());
                        return result;
                    }
                },
                failure -> {
                    log.once(name, List.of(failure));
                    return instead.apply(name, failure);
                });
        inOrder(portfolios().stream().filter(name -> !groups.contains(name)).toList(), threads, assess, sink);
        inOrder(List.copyOf(groups), 1, assess, sink);
    }

    private static <T> void inOrder(List<String> names, int threads, Function<String, T> work, Consumer<T> sink) {
        if (threads == 1 || names.size() <= 1) {
            names.forEach(name -> sink.accept(work.apply(name)));
            return;
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            Deque<CompletableFuture<T>> started = new ArrayDeque<>();
            for (Iterator<String> left = names.iterator(); left.hasNext() || !started.isEmpty(); ) {
                if (left.hasNext() && started.size() < WAITING_FOR_A_THREAD * threads) {
                    String name = left.next();
                    started.add(CompletableFuture.supplyAsync(() -> work.apply(name), pool));
                } else {
                    sink.accept(started.remove().join());
                }
            }
        } catch (CompletionException e) {
            // Callers tell a full heap and a refusal by their types.
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
            throw e;
        } finally {
            pool.shutdownNow();
        }
    }
}
