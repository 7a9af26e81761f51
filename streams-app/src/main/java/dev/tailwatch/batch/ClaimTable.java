package dev.tailwatch.batch;

import com.google.common.base.Throwables;
import dev.tailwatch.assessment.Failure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.PaymentAccount;
import dev.tailwatch.ledger.Retention;
import dev.tailwatch.ledger.stored.HeldClaims;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The claim ledger in memory: give it updates in order of arrival, then ask for books or assessments. */
public final class ClaimTable implements HeldClaims {
    private final Rows rows = new Rows();
    private final FailureLog log = new FailureLog();
    /** For each claim that has had a payment with a transaction id, its payments. */
    private final Map<ClaimId, Account> payments = new HashMap<>();

    private final Map<String, Boolean> datedByPortfolio = new HashMap<>();

    private static final class Account extends PaymentAccount {
        final Map<String, ClaimUpdate> byTransaction = new HashMap<>(4);
        private final Map<String, Subtotal> subtotals = new HashMap<>();

        @Override
        protected Collection<ClaimUpdate> payments() {
            return byTransaction.values();
        }

        @Override
        protected @Nullable ClaimUpdate payment(String transaction) {
            return byTransaction.get(transaction);
        }

        @Override
        protected @Nullable Subtotal subtotal(String name) {
            return subtotals.get(name);
        }

        @Override
        protected void keep(String name, Subtotal subtotal) {
            subtotals.put(name, subtotal);
        }
    }

    public static ClaimTable of(Iterable<Claim> claims) {
        ClaimTable table = new ClaimTable();
        claims.forEach(claim -> table.apply(ClaimUpdate.of(claim, null)));
        return table;
    }

    /**
     * Applies an update as the monitor's ledger would.
     *
     * @return the claim before and after, or null if the update is a repeat or stale
     * @throws InvalidClaimException if it would open one portfolio too many, or mix dated and undated claims
     */
    public @Nullable ClaimChange apply(ClaimUpdate update) {
        if (update.claim() != null) {
            admit(update.claim());
        }
        int known = rows.size();
        int row = rows.rowOf(update.id());
        ClaimUpdate current = row < known ? rows.get(row) : null;
        boolean paid = update.transactionId() != null || (!payments.isEmpty() && payments.containsKey(update.id()));
        ClaimUpdate next = paid ? pay(update, current) : winner(update, current);
        if (next == null) {
            return null;
        }
        rows.set(row, next);
        return new ClaimChange(current == null ? null : current.claim(), next.claim());
    }

    private static @Nullable ClaimUpdate winner(ClaimUpdate update, @Nullable ClaimUpdate current) {
        return current == null ? update : update.superseding(current);
    }

    /** The claim's new total. An update with no transaction id is its opening balance, even one that came before. */
    private @Nullable ClaimUpdate pay(ClaimUpdate payment, @Nullable ClaimUpdate total) {
        Account own = payments.computeIfAbsent(payment.id(), id -> new Account());
        if (own.byTransaction.isEmpty() && total != null) {
            own.byTransaction.put(ClaimUpdate.WHOLE_CLAIM, total);
        }
        ClaimUpdate winner = winner(payment, own.payment(payment.transaction()));
        if (winner == null) {
            return null;
        }
        own.byTransaction.put(payment.transaction(), winner);
        own.changed(payment.transaction());
        return new ClaimUpdate(payment.id(), null, own.total());
    }

    @Override
    public void forEachClaim(BiConsumer<Claim, @Nullable Long> visitor) {
        for (int row = 0; row < rows.size(); row++) {
            ClaimUpdate state = rows.get(row);
            if (state.claim() != null) {
                visitor.accept(state.claim(), state.version());
            }
        }
    }

    /** The state of a claim, which may be a withdrawal; null if it is not known. */
    public @Nullable ClaimUpdate get(ClaimId id) {
        int row = rows.find(id);
        return row < 0 ? null : rows.get(row);
    }

    /** A claim with no payments yet is its own opening balance. */
    @Override
    public List<ClaimUpdate> parts(ClaimId id) {
        Account own = payments.get(id);
        return own == null ? Stream.ofNullable(get(id)).toList() : List.copyOf(own.payments());
    }

    @Override
    public @Nullable ClaimUpdate counterpart(ClaimUpdate update) {
        Account own = payments.get(update.id());
        if (own != null) {
            return own.payment(update.transaction());
        }
        return update.transaction().equals(ClaimUpdate.WHOLE_CLAIM) ? get(update.id()) : null;
    }

    @Override
    public void forEachPayment(Consumer<ClaimUpdate> visitor) {
        payments.values()
                .forEach(own ->
                        own.payments().stream().filter(ClaimUpdate::isPayment).forEach(visitor));
    }

    /** The number of claims seen, withdrawn ones included. */
    public int size() {
        return rows.size();
    }

    /** How many claims were seen before this one, which must have been applied. */
    public int placeOf(ClaimId id) {
        return rows.rowOf(id);
    }

    private void admit(Claim claim) {
        boolean dated = claim.occurred().precision() != LossDate.Precision.NONE;
        Boolean others = datedByPortfolio.get(claim.portfolio());
        if (others == null) {
            ClaimLimits.checkRoomForPortfolio(datedByPortfolio.size());
            datedByPortfolio.put(claim.portfolio(), dated);
        } else if (others != dated) {
            throw new InvalidClaimException(
                    "Claims with and without a loss date cannot share a portfolio. Give every file a date column.");
        }
    }

    /** A book for each portfolio that has a claim, by name. Later updates make the books stale. */
    public List<Book> books(Settings settings, LocalDate today) {
        TableStudies studies = new TableStudies(rows, settings, today, log);
        return studies.portfolios().stream().map(studies::book).toList();
    }

    /** The book of one portfolio, which is empty if it has no claim. Later updates make it stale. */
    public Book book(String portfolio, Retention retention) {
        return TableBook.of(portfolio, rows, rows.byPortfolio().getOrDefault(portfolio, new int[0]), retention);
    }

    /** Opens a study of each portfolio in turn, by name, then of each group, and collects what {@code read} takes from it. */
    public <T> List<T> study(Settings settings, LocalDate today, Function<Study, T> read) {
        return study(settings, today, read, (name, failure) -> {
            Throwables.throwIfUnchecked(failure.cause());
            throw new IllegalStateException(failure.cause());
        });
    }

    /** The same, but one portfolio's failure stops no other: {@code instead} is given its name and the failure. */
    public <T> List<T> study(
            Settings settings, LocalDate today, Function<Study, T> read, BiFunction<String, Failure, T> instead) {
        List<T> results = new ArrayList<>();
        new TableStudies(rows, settings, today, log).run(1, read, instead, results::add);
        return results;
    }

    /** As {@link #study}, but {@code read} runs on all cores. Its results go to {@code sink} in order, on this thread. */
    public <T> void studyOnAllCores(
            Settings settings,
            LocalDate today,
            Function<Study, T> read,
            BiFunction<String, Failure, T> instead,
            Consumer<T> sink) {
        new TableStudies(rows, settings, today, log)
                .run(Runtime.getRuntime().availableProcessors(), read, instead, sink);
    }
}
