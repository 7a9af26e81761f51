package dev.tailwatch.intake;

import dev.tailwatch.claim.ClaimLimits;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The portfolios this instance has met, to refuse claims that would open one too many. */
public final class KnownPortfolios {
    private final Set<String> names = ConcurrentHashMap.newKeySet();

    /** Notes a portfolio that already has stored claims. */
    public void add(String portfolio) {
        names.add(portfolio);
    }

    void admit(String portfolio) {
        if (!names.contains(portfolio)) {
            ClaimLimits.checkRoomForPortfolio(names.size());
            names.add(portfolio);
        }
    }
}
