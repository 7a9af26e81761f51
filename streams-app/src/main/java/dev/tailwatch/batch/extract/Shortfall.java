package dev.tailwatch.batch.extract;

import static dev.tailwatch.claim.Text.count;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.file.RefusedFileException;
import dev.tailwatch.ledger.stored.HeldClaims;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What an extract lacks of the claims that are held for its sources and portfolios, and what is done about it. */
public final class Shortfall {
    /** Withdrawing more than this share of a portfolio needs confirming, unless it is only a few claims. */
    private static final double MUCH = 0.2;

    private static final int FEW = 10;
    /** Withdrawing more than this share always does. */
    private static final double MOST = 0.5;

    private static final int LISTED = 10;
    private static final Comparator<Claim> BY_AMOUNT = Comparator.comparingDouble(Claim::amount);

    private static final class Count {
        private final DatesAndAmounts lackingClaims = new DatesAndAmounts();
        private long held;
        private long lacking;
        private double replacedAmount;
    }

    private final Extract extract;
    private final HeldClaims held;
    private final LoadMode mode;
    private final Map<Extract.Scope, Count> counts = new LinkedHashMap<>();
    private final PriorityQueue<Claim> largest = new PriorityQueue<>(BY_AMOUNT);
    private long claims;
    private double amount;
    private long payments;
    private long underTotals;
    private double amountUnderTotals;

    /** Compares them. The held claims must not change while this is in use. */
    public Shortfall(Extract extract, HeldClaims held, LoadMode mode) {
        this.extract = extract;
        this.held = held;
        this.mode = mode;
        held.forEachClaim((claim, version) -> {
            if (extract.speaksOf(claim)) {
                tally(claim);
            }
            if (mode.replace() && extract.hasClaim(claim.id())) {
                payments += lapsesOf(claim).size();
            }
        });
        held.forEachPayment(payment -> {
            if (liesUnderTotal(payment, extract)) {
                underTotals++;
                amountUnderTotals += Objects.requireNonNull(payment.claim()).amount();
            }
        });
    }

    /** A total is taken for an opening balance, so a held payment that it includes would count twice. */
    static boolean liesUnderTotal(ClaimUpdate held, Extract extract) {
        return held.isPayment() && extract.hasOnlyTotal(held.id());
    }

    private void tally(Claim claim) {
        Extract.Scope scope = Extract.Scope.of(claim);
        Count count = counts.computeIfAbsent(scope, any -> new Count());
        count.held++;
        if (extract.hasClaim(claim.id()) || extract.unnumbered().containsKey(scope)) {
            count.replacedAmount += Math.max(0, claim.amount());
        }
        if (!extract.hasClaim(claim.id()) && !extract.hasRejected(claim.id())) {
            count.lacking++;
            if (extract.unnumbered().containsKey(scope)) {
                count.lackingClaims.add(claim);
            }
            claims++;
            amount += Math.max(0, claim.amount());
            largest.add(claim);
            if (largest.size() > LISTED) {
                largest.remove();
            }
        }
    }

    /** Payments lapse one by one, since the withdrawal of their whole claim would outlast any that return. */
    private List<ClaimUpdate> lapsesOf(Claim claim) {
        boolean present = extract.hasClaim(claim.id());
        if (extract.hasRejected(claim.id()) || !(present || extract.speaksOf(claim))) {
            return List.of();
        }
        List<ClaimUpdate> parts = held.parts(claim.id());
        if (parts.isEmpty()) {
            return present ? List.of() : List.of(ClaimUpdate.of(claim, null).lapse());
        }
        return parts.stream()
                .filter(part -> part.claim() != null && !extract.hasPart(part))
                .map(ClaimUpdate::lapse)
                .toList();
    }

    /** The number of claims that the load withdraws, or in a dry run would. */
    public long withdrawn() {
        return withdraws() ? claims : 0;
    }

    private boolean withdraws() {
        return mode.replace() && !extract.hasUnknownRejects();
    }

    /** The withdrawals to apply after the extract's own rows. */
    public void forEachLapse(Consumer<ClaimUpdate> sink) {
        if (withdraws() && claims + payments > 0) {
            held.forEachClaim((claim, version) -> lapsesOf(claim).forEach(sink));
        }
    }

    /**
     * Stops a load that may not go ahead.
     *
     * @throws RefusedFileException if it would count claims twice
     * @throws UnconfirmedException if it would withdraw much, unless it is a dry run
     */
    public void check() {
        if (mode.replace()
                && claims > 0
                && extract.hasUnknownRejects()
                && !extract.unnumbered().isEmpty()) {
            throw new RefusedFileException("The file has rejected rows and no claim ids, so --replace cannot tell which"
                    + " claims those rows were. Mend or remove them: --dry-run without --replace lists them.");
        }
        String much = muchWithdrawn();
        if (much != null && !mode.dryRun()) {
            throw new UnconfirmedException(much);
        }
    }

    private @Nullable String muchWithdrawn() {
        if (!withdraws() || mode.confirmed()) {
            return null;
        }
        for (Map.Entry<Extract.Scope, Count> entry : counts.entrySet()) {
            Count count = entry.getValue();
            DatesAndAmounts rows = extract.unnumbered().get(entry.getKey());
            long gone = count.lacking - (rows == null ? 0 : rows.resembling(count.lackingClaims));
            if (gone > MOST * count.held || (gone > MUCH * count.held && gone > FEW)) {
                return "The load would withdraw %s of the %s of %s. Check that the file is whole, and if so add --confirm."
                        .formatted(
                                count(gone),
                                count(count.held, "claim"),
                                Text.quoted(entry.getKey().portfolio()));
            }
        }
        return null;
    }

    /** What to add to the report. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<Claim> listed = largest.stream().sorted(BY_AMOUNT.reversed()).toList();
        if (claims > 0) {
            String lacking = count(claims, "claim") + " of " + money(amount) + " in all";
            lines.add(withdraws() ? withdrawal(lacking) : warning(lacking, listed.get(0)));
        }
        if (withdraws() && extract.unnumbered().isEmpty()) {
            listed.forEach(claim -> lines.add("  " + described(claim)));
            if (claims > listed.size()) {
                lines.add("  and " + count(claims - listed.size(), "smaller claim"));
            }
        }
        if (withdraws() && payments > 0) {
            lines.add(withdrawing() + count(payments, "payment") + " that the file lacks, of claims that it has.");
        }
        if (!withdraws() && underTotals > 0) {
            lines.add("Warning: rows with no transaction id are opening balances, and their claims already have "
                    + count(underTotals, "payment") + " of " + money(amountUnderTotals)
                    + " in all. If the rows are whole amounts, as in an export, that much counts twice. --replace"
                    + " withdraws those payments, and also the claims that the file lacks.");
        }
        if (!mode.replace()
                && 2 * repeats()
                        > extract.unnumbered().values().stream()
                                .mapToLong(DatesAndAmounts::size)
                                .sum()) {
            lines.add("Warning: the file has no claim ids, and most of its rows (" + count(repeats())
                    + ") repeat the date and amount of an earlier claim, so they count twice. Load it with --replace.");
        }
        String much = muchWithdrawn();
        if (much != null) {
            lines.add("Warning: " + much);
        }
        if (mode.replace()) {
            lines.addAll(falls());
        }
        return lines.stream().map(line -> "  " + Text.oneLine(line)).toList();
    }

    /** An extract in another unit, or with its reserves left out, has every claim and yet lacks much of the money. */
    private List<String> falls() {
        return counts.entrySet().stream()
                .filter(entry -> entry.getValue().replacedAmount > 0
                        && extract.total(entry.getKey()) < (1 - MUCH) * entry.getValue().replacedAmount)
                .limit(LISTED)
                .map(entry ->
                        "Warning: the rows of %s come to %s, and the claims that they replace to %s. Check the unit and the column of the amount."
                                .formatted(
                                        Text.quoted(entry.getKey().portfolio()),
                                        money(extract.total(entry.getKey())),
                                        money(entry.getValue().replacedAmount)))
                .toList();
    }

    private String withdrawal(String lacking) {
        return withdrawing()
                + lacking
                + (extract.unnumbered().isEmpty()
                        ? ", which the file lacks:"
                        : ". The file has no ids, so its rows take their place; " + count(repeats())
                                + " have the same date and amount.");
    }

    private String withdrawing() {
        return mode.dryRun() ? "Would withdraw " : "Withdrew ";
    }

    private String warning(String lacking, Claim largestClaim) {
        return "Warning: the file lacks " + lacking + " that its source and portfolios had before. The largest is "
                + described(largestClaim) + ". They still count"
                + (mode.replace()
                        ? ", because a rejected row has no readable id and may be one of them. Mend it, and load the file again."
                        : ". If the file is a whole extract, --replace withdraws them.");
    }

    private long repeats() {
        long repeats = 0;
        for (Map.Entry<Extract.Scope, DatesAndAmounts> rows :
                extract.unnumbered().entrySet()) {
            Count count = counts.get(rows.getKey());
            repeats += count == null ? 0 : rows.getValue().repeating(count.lackingClaims);
        }
        return repeats;
    }

    private static String described(Claim claim) {
        return Text.quoted(claim.id().id()) + " in " + Text.quoted(claim.portfolio()) + ", " + money(claim.amount());
    }

    private static String money(double amount) {
        return new DecimalFormat("#,##0.##", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(amount);
    }
}
