package dev.tailwatch.claim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One claim's payments, with subtotals so that no payment has the others read again. A subclass says where they are kept.
 *
 * <p>Payments fill pages in order of arrival. Each full page has a subtotal, as has each pair of pages, each pair of
 * pairs, and so on up to one for all. The total is that one plus the payments of the open page. A claim has no
 * subtotals until it fills a page, and if they are missing they are made from the payments.
 */
public abstract class PaymentAccount {
    public static final int PAYMENTS_A_PAGE = 16;

    /** The name of the open page. Without it, no other subtotal of the claim is read. */
    public static final String OPEN_PAGE = "open";

    /**
     * What is kept under one name: a page, the sum of several, or only the number of the page that a payment is on.
     *
     * @param page counts from 0, so that of the open page is the number of full ones
     */
    public record Subtotal(int page, List<String> transactions, PaymentSum sum) {}

    /** The winning version of every payment. */
    protected abstract Collection<ClaimUpdate> payments();

    protected abstract @Nullable ClaimUpdate payment(String transaction);

    protected abstract @Nullable Subtotal subtotal(String name);

    protected abstract void keep(String name, Subtotal subtotal);

    /** Must be called after each payment that is added, changed or removed. */
    public final void changed(String transaction) {
        Subtotal open = subtotal(OPEN_PAGE);
        if (open == null || open.transactions.contains(transaction)) {
            return;
        }
        // A place may be left over from a claim of the same id that was forgotten, so its page must agree.
        Subtotal place = subtotal(placeOf(transaction));
        Subtotal page = place == null || place.page >= open.page ? null : subtotal(nameOf(0, place.page));
        if (page != null && page.transactions.contains(transaction)) {
            addUp(page.page, page.transactions, open.page);
        } else {
            List<String> longer = new ArrayList<>(open.transactions);
            longer.add(transaction);
            fill(open.page, longer);
        }
    }

    /** Exactly {@link Payments#sum} of all the payments. */
    public final @Nullable Claim total() {
        Subtotal open = subtotal(OPEN_PAGE);
        if (open == null) {
            Collection<ClaimUpdate> all = payments();
            if (all.size() < PAYMENTS_A_PAGE) {
                return Payments.sum(all);
            }
            open = fill(0, all.stream().map(ClaimUpdate::transaction).toList());
        }
        return sumAt(levels(open.page), 0).plus(sumOf(open.transactions)).claim();
    }

    /** Puts payments on the pages from this one on, and returns the page that is left open. */
    private Subtotal fill(int firstPage, List<String> transactions) {
        int page = firstPage;
        int from = 0;
        for (; from + PAYMENTS_A_PAGE <= transactions.size(); from += PAYMENTS_A_PAGE, page++) {
            List<String> full = List.copyOf(transactions.subList(from, from + PAYMENTS_A_PAGE));
            Subtotal place = new Subtotal(page, List.of(), PaymentSum.NONE);
            full.forEach(transaction -> keep(placeOf(transaction), place));
            addUp(page, full, page + 1);
        }
        Subtotal open =
                new Subtotal(page, List.copyOf(transactions.subList(from, transactions.size())), PaymentSum.NONE);
        keep(OPEN_PAGE, open);
        return open;
    }

    /** Adds up one full page, and then each subtotal that holds it. */
    private void addUp(int page, List<String> transactions, int fullPages) {
        PaymentSum sum = sumOf(transactions);
        keep(nameOf(0, page), new Subtotal(page, transactions, sum));
        for (int level = 0; level < levels(fullPages); level++) {
            int neighbour = (page >> level) ^ 1;
            sum = neighbour << level < fullPages ? sum.plus(sumAt(level, neighbour)) : sum;
            keep(nameOf(level + 1, page >> (level + 1)), new Subtotal(0, List.of(), sum));
        }
    }

    private PaymentSum sumOf(List<String> transactions) {
        List<ClaimUpdate> found = new ArrayList<>();
        for (String transaction : transactions) {
            ClaimUpdate payment = payment(transaction);
            if (payment != null) {
                found.add(payment);
            }
        }
        return PaymentSum.of(found);
    }

    private PaymentSum sumAt(int level, int index) {
        return requireNonNull(subtotal(nameOf(level, index))).sum;
    }

    /** How often so many pages must be paired to leave one. */
    private static int levels(int pages) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(pages - 1);
    }

    // These names are stored, so they never change.

    private static String nameOf(int level, int index) {
        return level + "/" + index;
    }

    private static String placeOf(String transaction) {
        return "@" + transaction;
    }
}
